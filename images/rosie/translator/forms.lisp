;;; Building the Lisp forms of a translation, and finding the translator of a tree.
;;;
;;; An action's form is nil if the rule is to go on. Any other value leaves: it passes out through
;;; loops and generators alike, and becomes the ruleset's result. So nothing needs a catch.

;; The translator of each kind of tree is a property of that kind. ROLE is the property.
(defmacro define-translator (role kind parameters . body)
  `(putprop ',kind ',role (lambda (%tree) (destructure ,parameters (cdr %tree) ,@body))))

(defun translate-tree (role tree) (funcall (getprop (car tree) role) tree))

(defun quoted (datum)
  (if (or (null datum) (numberp datum) (stringp datum)) datum (list 'quote datum)))

(defun literal-form-p (form)
  (or (null form) (numberp form) (stringp form) (eq (car form) 'quote)))

(defun constant-of (form) (if (listp form) (second form) form))

(defun trivial-form-p (form) (or (litatom form) (literal-form-p form)))

;; Well below the most arguments that a function may be given.
(defconstant +longest-list-call+ 40)

(defun list-form (forms)
  (cond ((for-all (form forms) (literal-form-p form))
         (quoted (map-list (form forms) (constant-of form))))
        ((> (length forms) +longest-list-call+)
         `(nconc (list ,@(take-first +longest-list-call+ forms))
                 ,(list-form (drop-first +longest-list-call+ forms))))
        (t `(list ,@forms))))

(defun conjunction-form (forms)
  (let ((tests (remove-eq t forms)))
    (cond ((null tests) t)
          ((cdr tests) `(and ,@tests))
          (t (car tests)))))

(defun and-form (a b) (conjunction-form (list a b)))

(defun not-form (form) `(not ,form))

(defun negated-form (negated form) (if negated (not-form form) form))

;; The action that evaluates FORM and goes on.
(defun effect-form (form) `(progn ,form nil))

(defun effect-form-p (form)
  (or (null form) (and (eq (car form) 'progn) (null (car (last form))))))

(defun joined-actions (actions)
  (let ((exits nil) (effects nil))
    (dolist (action actions)
      (cond ((effect-form-p action)
             (dolist (form (cdr action)) (when form (push form effects))))
            (t (push (if effects `(progn ,@(reverse effects) ,action) action) exits)
               (setq effects nil))))
    (when effects (push `(progn ,@(reverse effects) nil) exits))
    (if (cdr exits) `(or ,@(reverse exits)) (car exits))))

;;; The compiler's time grows faster than a function's size, so long runs of actions are cut into
;;; functions of about this many list cells.

(defconstant +largest-function+ 2000)

(defun form-size (form)
  (let ((size 1))
    (unless (memb (car form) '(quote call-outlined))
      (dolist (part form)
        (incf size (if (listp part) (form-size part) 1))))
    size))

(defun outlined-form (action) `(call-outlined (lambda nil ,action)))

(defun bounded-form (action)
  (if (> (form-size action) +largest-function+) (outlined-form action) action))

(defun action-batches (actions)
  (let ((batches nil) (size +largest-function+))
    (dolist (action actions (dreverse (map-list (batch batches) (dreverse batch))))
      (when (>= size +largest-function+)
        (push nil batches)
        (setq size 0))
      (push action (car batches))
      (incf size (form-size action)))))

;; The action that does ACTIONS in turn, until one of them leaves.
(defun sequence-form (actions)
  (let ((batches (and (cddr actions) (action-batches actions))))
    (joined-actions (if (cdr batches)
                        (map-list (batch batches) (outlined-form (joined-actions batch)))
                        actions))))

(defun error-form (message) `(rosie-error ,message))
