;;; Forms: what the parser makes of values, premises, actions and commands.
;;;
;;; A form is a list of an operator and its parts, or else a value that stands for itself. Each
;;; operator has a meaning, and a template by which it is decompiled.

;; In TEMPLATE each ~ stands for the next part, and a part that is nil shows as nothing. In place
;; of a string it may be a function of the form and an output.
(defmacro define-form (operator parts template . body)
  (let ((name (join-names 'meaning-of- operator)))
    `(progn (defun ,name (%parts) (destructure ,parts %parts ,@body))
            (putprop ',operator 'rita-meaning ',name)
            (define-phrase ,operator ,template))))

;; A form that has its meaning only as a part of another.
(defmacro define-phrase (operator template)
  `(putprop ',operator 'rita-template ,template))

(definline form-value (form)
  (if (listp form) (funcall (getprop (car form) 'rita-meaning) (cdr form)) form))

;; Calls VISIT on FORM and on each list and record within it.
(defun walk-form (form visit)
  (funcall visit form)
  (dolist (part (listp form)) (walk-form part visit)))

(defun form-is-p (form operator) (and (listp form) (eq (car form) operator)))
