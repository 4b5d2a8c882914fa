;;; Reading the objects to add, in short term memory and in ADD. RULE is NIL in the first.

(defun count-ahead-p ()
  (and (ahead-p 'literal) (eq (literal-type (lexeme-value *ahead*)) 'int)))

;; The count that comes next, or 1.
(defun read-count ()
  (let ((count (if (count-ahead-p) (parse-number (literal-text (lexeme-value (advance)))) 1)))
    (cond ((> count 0) count)
          (t (fault "~a count is undefined" (if (eq count 0) "zero" "negative")) 1))))

(defun known-kind (name) (or (find-kind name) (fault "undefined object -> ~a" name)))

(defun known-element (kind name)
  (or (find-element kind name) (fault "~a is not an element of ~a" name (kind-name kind))))

(defun find-named (rule name)
  (find-first (holding (rule-named rule)) (eq (holding-name holding) name)))

(defun value-type (value)
  (if (literal-p value) (literal-type value) (element-type (reference-element value))))

(defun value-description (value)
  (if (literal-p value)
      (literal-text value)
      (format-string "~a.~a" (holding-name (reference-holding value))
                     (element-name (reference-element value)))))

;; Reads NAME.ELEMENT, and returns the two as a pair.
(defun read-dotted (wanted)
  (let ((name (expect 'name wanted)))
    (expect '|.|)
    (cons name (expect-name))))

;; A literal or a reference, or NIL after a fault.
(defun read-value (rule)
  (if (accept 'literal)
      (lexeme-value *behind*)
      (destructure (name . element-name) (read-dotted "a value")
        (cond ((null rule) (fault "free variables are not permitted in stm"))
              ((null (find-named rule name)) (fault "undefined free variable -> ~a" name))
              (t (let* ((holding (find-named rule name))
                        (element (known-element (holding-kind holding) element-name)))
                   (and element (make-reference holding element))))))))

;; The element may follow its object's name and a dot.
(defun read-element-name (kind)
  (let ((name (expect 'name "an element or ')'")))
    (cond ((not (accept '|.|)) name)
          (t (when (and kind (neq name (kind-name kind)))
               (fault "~a is not an element of ~a" name (kind-name kind)))
             (expect-name)))))

;; A pair of element and value.
(defun read-setting (rule kind)
  (let* ((name (read-element-name kind))
         (element (and kind (known-element kind name)))
         (value (progn (expect '=>) (read-value rule))))
    (when (and element value
               (or (neq (element-type element) (value-type value))
                   (eq (value-type value) 'pointer)))
      (fault "types of element (~a) and value (~a) do not match" name (value-description value)))
    (cons element value)))

(defun read-entry (rule)
  (let* ((count (read-count))
         (kind (known-kind (expect 'name "an object")))
         (values nil))
    (when (accept '|(|)
      (while (not (accept '|)|))
        (push (read-setting rule kind) values)))
    (make-addition kind count values)))
