;;; Small functions and macros for writing programs, and programs that write programs.

(defun evq (x) x)
(defun fgetd (name) (getd name))

;; A list of the ELEMENTS, without the NILs that end it.
(defun nlist elements (dreverse (some (dreverse elements) #'evq)))

;; As SELECTQ, but the keys are evaluated.
(define-interlisp-macro select (key . clauses)
  `((lambda ($$key)
      (cond ,@(map-list (clause (ldiff clauses (last clauses)))
                (cons (cons 'or (map-list (form (or (mklist (car clause)) '(nil)))
                                  `(eq $$key ,form)))
                      (or (cdr clause) '(nil))))
            (t ,(car (last clauses)))))
    ,key))

(defvar *scratch-list* nil)

(defun addtoscratchlist (x) (queue-add *scratch-list* x) x)

(define-interlisp-macro scratchlist (scratch . forms)
  `(prog ((*scratch-list* (list nil))) (progn ,@forms) (return (car *scratch-list*))))

;; A form that builds TEMPLATE, in which a comma precedes a form, and ,@ one to splice in.
(defun bquote-form (template)
  (cond ((nlistp template) (list 'quote template))
        ((eq (car template) '|,|) `(cons ,(cadr template) ,(bquote-form (cddr template))))
        ((memb (car template) '(|,@| |,.| |,!|))
         `(append ,(cadr template) ,(bquote-form (cddr template))))
        (t `(cons ,(bquote-form (car template)) ,(bquote-form (cdr template))))))

(define-interlisp-macro bquote (template) (bquote-form template))

(define-interlisp-macro add1var (variable) `(setq ,variable (add1 ,variable)))
(define-interlisp-macro sub1var (variable) `(setq ,variable (sub1 ,variable)))

(define-interlisp-macro blkapply arguments (cons 'apply arguments))
(define-interlisp-macro blkapply* arguments (cons 'apply* arguments))

;; Each is a variable, or a list of one and the form for its value.
(defnlambda constants variables
  (dolist (variable variables)
    (when (listp variable) (settopval (car variable) (eval (cadr variable))))))

;; Pairs of predicates, each true where the other is false.
(defconstant +opposites+
  '((eq . neq) (listp . nlistp) (igreaterp . ileq) (ilessp . igeq) (greaterp . leq) (lessp . geq)
    (some . notany) (every . notevery) (and . or)))

(defun opposite-function (name)
  (for-any (pair +opposites+)
    (cond ((eq name (car pair)) (cdr pair)) ((eq name (cdr pair)) (car pair)))))

;; A form that is true when FORM is false.
(defun negate (form)
  (destructure (head . arguments) form
    (cond ((null form) t)
          ((or (eq form t) (not (or (listp form) (litatom form)))) nil)
          ((memb head '(not null)) (car arguments))
          ((memb head '(and or)) (cons (opposite-function head) (mapcar arguments #'negate)))
          ((opposite-function head) (cons (opposite-function head) arguments))
          (t (list 'not form)))))
