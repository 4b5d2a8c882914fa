;;; Interlisp's variables. An atom holds its current value, and the binding stack its earlier ones.

;; An entry of the binding stack is known by the address of its second word.
(define-constants +binding-size+ 2   +first-binding+ (+ +bindings-start+ 2))

(definline binding-atom (binding) (%word binding 0))
(definline outer-value (binding) (%word binding -1))
(definline set-outer-value (binding value) (%set-word binding -1 value))

(definline getatomval (atom) (%word (the-litatom atom) +value+))

(defun set (atom value)
  (if (and (or (null atom) (eq atom t)) (neq atom value))
      (lisp-error +attempt-to-set-nil+ atom)
      (%set-word (the-litatom atom) +value+ value)))

(defun setatomval (atom value) (set atom value))

(definline bind-variable (atom value)
  (if (or (null atom) (eq atom t))
      (lisp-error +attempt-to-bind-nil+ atom)
      (%bind-atom (the-litatom atom) value)))

;; Runs BODY, and then undoes what it bound with BIND-VARIABLE.
(defmacro with-binding-scope body
  `(let ((%mark (%binding-mark)))
     (prog1 (progn ,@body) (%unbind-to %mark))))

;; The first binding of ATOM that is BINDING or was made after it.
(defun binding-from (atom binding)
  (let ((top (%binding-mark)))
    (while (<= binding top)
      (when (eq (binding-atom binding) atom) (return binding))
      (incf binding +binding-size+))))

(defun outermost-binding (atom) (binding-from atom +first-binding+))

;; The value that ATOM has for code that cannot see START or any later binding.
(defun value-before (atom start)
  (let ((binding (binding-from atom start)))
    (if binding (outer-value binding) (getatomval atom))))

(defun set-value-before (atom start value)
  (let ((binding (binding-from atom start)))
    (if binding (set-outer-value binding value) (set atom value))))

(defun boundp (x)
  (and (litatom x) (or (neq (getatomval x) 'nobind) (outermost-binding x)) t))

(defun gettopval (atom) (value-before atom +first-binding+))

(defun settopval (atom value) (set-value-before atom +first-binding+ value))

;; The value of ATOM, whose cell holds NOBIND. A variable may have been bound to just that.
(defun unbound-value (atom)
  (if (outermost-binding atom) 'nobind (offer-error +unbound-atom+ atom)))

;;; The arguments of a nospread LAMBDA

;; Pairs of a variable and its function's arguments, innermost first.
(defvar *nospread-arguments* nil)

(defun nospread-cell (variable n)
  (let ((entry (or (assoc variable *nospread-arguments*) (lisp-error +illegal-arg+ variable))))
    (or (and (igreaterp n 0) (nth (cdr entry) n)) (lisp-error +illegal-arg+ variable))))

(define-interlisp-macro arg (variable n) `(car (nospread-cell ',variable ,n)))
(define-interlisp-macro setarg (variable n value) `(set-car (nospread-cell ',variable ,n) ,value))
