;;; Runs the translation of a rule that has no loop. Such a rule runs once, so compiling it would
;;; cost far more than it saved, and would use up room for code. An environment is an alist.

(defun evaluate-forms (forms environment)
  (while (cdr forms)
    (evaluate-translation (pop forms) environment))
  (evaluate-translation (car forms) environment))

(defun evaluate-let (bindings body environment)
  (evaluate-forms body
                  (nconc (map-list (binding bindings)
                           (cons (car binding) (evaluate-translation (second binding) environment)))
                         environment)))

(defun evaluate-lambda (parameters body environment)
  (lambda (argument)
    (evaluate-forms body (cons (cons (car parameters) argument) environment))))

(defun evaluate-call (function arguments environment)
  (let ((values (map-list (argument arguments) (evaluate-translation argument environment))))
    (if (getd function) (apply function values) (lisp-error +illegal-arg+ function))))

(defun evaluate-translation (form environment)
  (destructure (head . parts) form
    (case head
      ((nil) (if (and form (litatom form) (neq form t)) (cdr (assoc form environment)) form))
      (quote (car parts))
      (progn (evaluate-forms parts environment))
      (or (for-any (part parts) (evaluate-translation part environment)))
      (and (let ((value t))
             (for-all (part parts) (setq value (evaluate-translation part environment)))
             value))
      (if (evaluate-translation (if (evaluate-translation (car parts) environment)
                                    (second parts)
                                    (third parts))
                                environment))
      (let (evaluate-let (car parts) (cdr parts) environment))
      (setq (setf (cdr (assoc (car parts) environment))
                  (evaluate-translation (second parts) environment)))
      (lambda (evaluate-lambda (car parts) (cdr parts) environment))
      (t (evaluate-call head parts environment)))))
