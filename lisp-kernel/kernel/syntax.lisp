;;; System Lisp's conditionals, bindings and short names. A macro's own variables begin with %, and
;;; are bound only round forms that cannot mean them.

(defmacro lambda definition `(function (lambda ,@definition)))
(defmacro if (test then . else) `(cond (,test ,then) (t (progn ,@else))))
(defmacro when (test . body) `(cond (,test (progn ,@body))))
(defmacro unless (test . body) `(cond (,test nil) (t (progn ,@body))))
(defmacro block (name . body) `(%block ,name ,@body))
(defmacro return-from (name value) `(%return ,name ,value))
(defmacro unchecked body `(%unchecked ,@body))

(defmacro let* (bindings . body)
  (if (cdr bindings)
      `(let (,(car bindings)) (let* ,(cdr bindings) ,@body))
      `(let ,bindings ,@body)))

(defmacro destructure (pattern list . body)
  `(let ((%whole ,list))
     ,(binding-form (pattern-bindings pattern '%whole nil) body)))

;; A test of whether %KEY is KEYS, or among them.
(defun key-test (keys)
  (cond ((listp keys) (cons 'or (key-tests keys)))
        ((eq (variable-kind keys) 'constant) `(eq %key ,keys))
        (t `(eq %key ',keys))))

(defun key-tests (keys)
  (when keys (cons (key-test (car keys)) (key-tests (cdr keys)))))

(defun case-clauses (clauses)
  (when clauses
    (destructure (keys . body) (car clauses)
      (cons `(,(or (eq keys t) (key-test keys)) (progn ,@body))
            (case-clauses (cdr clauses))))))

(defmacro case (key . clauses)
  `(let ((%key ,key)) (cond ,@(case-clauses clauses))))

;; Takes pairs of name and value.
(defmacro define-constants pairs
  (when pairs
    `(progn (defconstant ,(car pairs) ,(car (cdr pairs)))
            (define-constants ,@(cdr (cdr pairs))))))

;; Takes pairs: a name of system Lisp, and the function that it stands for.
(defmacro define-synonyms (name function . others)
  (when name
    `(progn (defmacro ,name arguments (cons ',function arguments))
            (putprop ',name 'source-synonym ',function)
            (define-synonyms ,@others))))

;; A call of OPERATION, which takes two arguments, on all of ARGUMENTS from left to right.
(defun folded-call (operation arguments)
  (if (cdr arguments)
      (folded-call operation
                   (cons (list operation (car arguments) (car (cdr arguments)))
                         (cdr (cdr arguments))))
      (car arguments)))

(defmacro + terms (if terms (folded-call '%plus terms) 0))
(defmacro * factors (if factors (folded-call '%times factors) 1))
(defmacro - terms (folded-call '%difference (if (cdr terms) terms (cons 0 terms))))
(defmacro / factors (folded-call '%quotient factors))
(defmacro 1+ (n) `(%plus ,n 1))
(defmacro 1- (n) `(%difference ,n 1))
