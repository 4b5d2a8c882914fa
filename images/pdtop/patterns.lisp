;;; The pattern language: its special tokens, and MATCH, which interprets a pattern.

(defun complain (control . arguments)
  (error (apply #'format-string (cons control arguments))))

;; TEST is a function of the token's arguments and one element of the item. If GREEDY, it is given
;; instead the rest of the pattern and the rest of the item, and settles both.
(defrecord token test greedy least-arguments)

(defmacro define-token (name least-arguments parameters . body)
  `(putprop ',name 'pattern-token
            (make-token (lambda ,parameters ,@body) ,(and (cddr parameters) t) ,least-arguments)))

;; The token that PIECE, a part of a pattern, starts with.
(definline piece-token (piece) (getprop (car piece) 'pattern-token))

(definline argument-value (form)
  (if (eq (car form) 'quote) (cadr form) (eval form)))

(defun variable-named-by (form)
  (let ((name (argument-value form)))
    (if (and name (litatom name) (neq name t))
        name
        (complain "~s is not the name of a variable" name))))

;; Sets the variable that the first of ARGUMENTS names, if there is one. Always true.
(defun assign (arguments value)
  (when arguments (set (variable-named-by (car arguments)) value))
  t)

;; The list that FORM yields, or that is the value of the name that it yields.
(defun members-named-by (form)
  (let* ((class (argument-value form))
         (members (if (and class (litatom class)) (eval class) class)))
    (if (or (listp members) (null members))
        members
        (complain "~s is not a list" class))))

(define-token *atom* 0 (arguments element) (and (nlistp element) (assign arguments element)))
(define-token *list* 0 (arguments element) (and (listp element) (assign arguments element)))
(define-token *any* 0 (arguments element) (assign arguments element))
(define-token *rest* 0 (arguments pattern tail) (assign arguments tail))

(define-token *eval* 1 (arguments element)
  (equal (eval (variable-named-by (car arguments))) element))

(define-token *class* 1 (arguments element)
  (and (member element (members-named-by (car arguments))) (assign (cdr arguments) element)))

(define-token *fn* 1 (arguments pattern tail)
  (let ((value (apply (argument-value (car arguments))
                      (list* pattern tail (take-first 1 (cddr arguments))))))
    (when (cadr arguments) (assign (cdr arguments) value))
    value))

(defun list* (first second rest) (cons first (cons second rest)))

;; Matches the elements of PATTERN, in turn, with those of TAIL.
(defun match-elements (pattern tail)
  (while (listp pattern)
    (let* ((piece (pop pattern)) (token (piece-token piece)))
      (when (and token (token-greedy token))
        (return-from match-elements (and (funcall (token-test token) (cdr piece) pattern tail) t)))
      (unless (and (listp tail) (match-piece piece (pop tail)))
        (return-from match-elements nil))))
  (equal pattern tail))

(defun match-piece (piece element)
  (let ((token (piece-token piece)))
    (cond (token (funcall (token-test token) (cdr piece) element))
          ((listp piece) (and (or (listp element) (null element)) (match-elements piece element)))
          (t (equal piece element)))))

(defun match (pattern item) (match-elements (list pattern) (list item)))

(defun among-choices-p (element choices)
  (for-any (choice (members-named-by choices)) (match choice element)))

;; For *FN*: the next element matches one of CHOICES. The value is a list of that element.
(defun either (pattern tail choices)
  (and (listp tail) (among-choices-p (car tail) choices) (match pattern (cdr tail))
       (list (car tail))))

;; For *FN*: the next element matches none of CHOICES.
(defun notmatch (pattern tail choices)
  (and (listp tail) (not (among-choices-p (car tail) choices)) (match pattern (cdr tail))))
