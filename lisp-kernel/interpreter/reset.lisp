;;; RESETLST and its family: changes that are undone however their form is left.

(defvar resetstate nil)
(defvar oldvalue nil)

;; The innermost RESETLST's, newest first: each a call to make, and the value for OLDVALUE.
(defvar *restorations* nil)

(defun restore-all (transfer)
  (let ((resetstate (and transfer (failure-p (transfer-value transfer)) 'error)))
    (while *restorations*
      (destructure (call . value) (pop *restorations*)
        (let ((oldvalue value))
          (if (listp call) (apply (car call) (cdr call)) (apply* call value)))))))

(defun call-resetlst (body)
  (let ((*restorations* nil))
    (call-protected body (code-of restore-all))))

(defun save-restoration (value call)
  (when call (push (cons call value) *restorations*))
  nil)

(defun save-and-set (variable value)
  (save-restoration (getatomval variable) (list 'set variable (getatomval variable)))
  (set variable value)
  nil)

;; The function that FORM calls, which undoes it if given its value.
(defun undoing-function (form)
  (if (eq (car form) 'setq) (undoing-function (third form)) (car form)))

(define-interlisp-macro resetlst forms `(call-resetlst (function (lambda nil ,@forms))))

(define-interlisp-macro resetsave (change . restoration)
  (cond ((and change (litatom change)) `(save-and-set ',change ,(car restoration)))
        (restoration `(save-restoration ,change ,(car restoration)))
        (t `(save-restoration ,change ',(undoing-function change)))))

(define-interlisp-macro resetform (change . forms)
  `(resetlst ((lambda (oldvalue) (save-restoration oldvalue ',(undoing-function change)) ,@forms)
              ,change)))

(define-interlisp-macro resetvar (variable value . forms)
  `(resetlst (resetsave ,variable ,value) ,@forms))

(define-interlisp-macro resetvars (bindings . items)
  `(prog ,bindings (declare (specvars ,@(bound-variables bindings))) ,@items))

(define-interlisp-macro resettopvals (bindings . forms)
  `(resetlst ,@(map-list (binding bindings) `(resetsave ,@(mklist binding))) ,@forms))
