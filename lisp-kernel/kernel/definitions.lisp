;;; The defining forms of system Lisp.

(defun note-name (name)
  (setq *defined-names* (cons name *defined-names*))
  name)

;; What the boot evaluator defined is interpreted, and may be defined again.
(defun define-function (name function)
  (when (compiled-p (%word name +definition+)) (error "Defined twice:" name))
  (set-definition name function)
  (note-name name))

(defun define-macro (name expander)
  (when (compiled-p (getprop name 'source-macro)) (error "Defined twice:" name))
  (putprop name 'source-macro expander)
  (note-name name))

;; A variable keeps the value that it had under the boot evaluator.
(defun define-variable (name value)
  (when (variable-kind name) (error "Defined twice:" name))
  (putprop name 'variable-kind 'dynamic)
  (when (eq (%word name +value+) 'nobind) (setf (%word name +value+) value))
  (note-name name))

(defun define-constant (name value)
  (cond ((null (variable-kind name))
         (putprop name 'variable-kind 'constant)
         (setf (%word name +value+) value)
         (note-name name))
        ((not (equal value (%word name +value+))) (error "Defined twice:" name))))

(defun expander-form (name definition)
  `(%named-lambda ,name ,@(cdr (expander-lambda definition))))

(defmacro defvar (name value) `(define-variable ',name ,value))
(defmacro defconstant (name value) `(define-constant ',name ,value))

(defmacro definline (name . definition)
  `(progn (defun ,name ,@definition) (putprop ',name 'inline ',definition)))

(defmacro defnlambda (name . definition)
  `(define-function ',name (as-nlambda (%named-lambda ,name ,@definition))))

(defun as-nlambda (code)
  (setf (%word code +code-quotes+) 1)
  code)

(defmacro define-interlisp-macro (name . definition)
  `(putprop ',name 'macro-expander ,(expander-form name definition)))

(defmacro defun (name . definition)
  `(define-function ',name (%named-lambda ,name ,@definition)))

;; Last, since the boot evaluator cannot use it.
(defmacro defmacro (name . definition)
  `(define-macro ',name ,(expander-form name definition)))
