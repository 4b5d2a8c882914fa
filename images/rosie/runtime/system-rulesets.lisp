;;; System rulesets, whose bodies are Interlisp, and the functions that the manual gives them.

;; Elements are shared, and a body is free to change its arguments, so it is given copies.
(defun call-system-body (key body arguments interpret)
  (let ((invocation (enter-ruleset key)))
    (leave-ruleset invocation (funcall interpret (apply body (copy arguments))))))

(defun system-ruleset-function (key body)
  (if (eq (key-role key) '|generator|)
      (lambda (consumer . arguments)
        (each-listed (call-system-body key body arguments #'generated-elements) consumer))
      (lambda arguments (call-system-body key body arguments #'system-conclusion))))

(defun system-conclusion (value)
  (case value (<true> 'true) (<false> 'false)))

(defun normal-words (atom)
  (map-list (word (split-string (string-upcase atom) #\space))
    (or (intern-string word) +nil-word+)))

;; Lisp may spell a name in lower case, put blanks in an atom, or make a list of one word.
(defun normal-element (x)
  (cond ((word-atom-p x) (words-name (normal-words x)))
        ((eq (car x) '|name|) (words-name (append-map (word (cdr x)) (normal-words word))))
        ((tuple-p x) (make-tuple (map-list (member (tuple-members x)) (normal-element member))))
        (t x)))

(defun as-list (x) (if (or (listp x) (null x)) x (list x)))

;; VALUE is one element, or a list of them.
(defun generated-elements (value)
  (map-list (x (if (element-type value) (list value) (as-list value)))
    (let ((element (normal-element x)))
      (unless (element-p element)
        (rosie-error (format-string "SYSTEM GENERATOR returned illegal value: ~s" x)))
      element)))

(defun elttype (element) (element-type element))
(defun getnumberval (number) (number-value number))
(defun list-to-tuple (elements) (make-tuple (append elements nil)))

(defun elttotokens (element)
  (let ((text (if (element-p element) (element-text element) (format-string "~s" element))))
    (if (stringp element)
        (list element)
        (map-list (word (split-string text #\space))
          (or (parse-number word) (intern-string word))))))

(defun abort (message items)
  (rosie-error (join-strings (cons (or message "Aborted")
                                   (map-list (item (as-list items))
                                     (format-string (if (stringp item) "~s" "~a") item)))
                             " ")))
