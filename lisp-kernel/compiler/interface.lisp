;;; The ways into the compiler.

;; A macro or a break may call the compiler while it is at work, so all its state starts afresh.
(defun compile-definition (definition name interlisp declarations)
  (let ((*interlisp* interlisp) (*declarations* declarations) (*checked* t)
        (*procedure* nil) (*variables* nil) (*blocks* nil) (*tagbodies* nil))
    (unless (memb (car definition) '(lambda nlambda)) (error "Not a function:" definition))
    (procedure-object (cdr (analyse-function definition (or name 'lambda))))))

(defun compile-object (definition name) (compile-definition definition name nil nil))
(defun compile-source (definition name) (load-object (compile-object definition name)))

(defun interlisp-object (name definition)
  (compile-definition (framed-definition name (declared-translation definition))
                      name t (global-declarations)))

;; The value of a FORM of system Lisp. Definitions and plain calls need no code of their own.
(defun evaluate-source (form)
  (destructure (head . arguments) form
    (cond ((nlistp form) (if (and (bindable-p form) (not (variable-kind form)))
                             (error "Undeclared variable:" form)
                             (if (litatom form) (%word form +value+) form)))
          ((eq head 'quote) (car arguments))
          ((eq head 'progn) (car (last (map-list (argument arguments) (evaluate-source argument)))))
          ((eq head '%named-lambda)
           (destructure (name parameters . body) arguments
             (compile-source `(lambda ,parameters (%block ,name ,@body)) name)))
          ((and (eq head 'function) (listp (car arguments))) (compile-source (car arguments) nil))
          ((getprop head 'source-macro)
           (evaluate-source (funcall (getprop head 'source-macro) arguments)))
          ((plain-function-p head)
           (%apply head (map-list (argument arguments) (evaluate-source argument))))
          (t (funcall (compile-source `(lambda nil ,form) nil))))))

(defun plain-function-p (name)
  (and (litatom name) (%word name +definition+) (not (quoting-p (%word name +definition+)))))
