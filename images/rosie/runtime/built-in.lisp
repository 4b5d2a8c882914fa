;;; Defining the library's rulesets in system Lisp. Each macro takes the words of a header, whose
;;; parameters become variables.

;; LEADERS are the variables that come before the header's own.
(defun built-in-definition (opening words leaders body)
  (let* ((header (words-tree '<header> (append opening words)))
         (key (header-ruleset-key header)))
    `(progn (defun ,key (,@leaders ,@(header-parameters header)) ,@body)
            (link-ruleset ',key nil))))

(defmacro define-procedure (words . body) (built-in-definition '(to) words nil body))

(defmacro define-predicate (words . body)
  (built-in-definition '(to decide) words nil `((if (progn ,@body) 'true 'false))))

(defmacro define-generator (words . body)
  (built-in-definition '(to generate) words '(%consumer) `((block %generator ,@body nil))))

(defmacro produce (element)
  `(let ((%enough (funcall %consumer ,element)))
     (when %enough (return-from %generator %enough))))

(defmacro define-value (words . body)
  (built-in-definition '(to generate) words '(%consumer)
                       `((let ((%value (progn ,@body)))
                           (and %value (funcall %consumer %value))))))
