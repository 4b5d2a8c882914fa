;;; The special forms, as the interpreter runs them.

(defnlambda quote (x) x)
(defnlambda * (first-word) first-word)
(defnlambda declare (first-declaration) first-declaration)
(defnlambda progn forms (eval-body forms))
(defnlambda setqq (variable value) (set variable value))
(define-interlisp-macro setqq (variable value) `(setq ,variable ',value))
(define-interlisp-macro setn arguments (cons 'setq arguments))

;; Evaluates FORMS, and returns the value of the first.
(definline eval-first (forms)
  (prog1 (quick-eval (car forms)) (when (cdr forms) (eval-body (cdr forms)))))

(defnlambda setq (variable . forms) (set variable (eval-first forms)))

(defnlambda function (function variables)
  (if variables (make-funarg function variables) function))

(defnlambda cond clauses
  (dolist (clause clauses)
    (when (or (unbound-p (car clause)) (unbound-p (cadr clause)))
      (setq clause (translated-forms clause)))
    (let ((value (quick-eval (car clause))))
      (when value (return (if (cdr clause) (eval-body (cdr clause)) value))))))

(defnlambda and forms
  (let ((value t))
    (dolist (form forms value)
      (unless (setq value (quick-eval form)) (return nil)))))

(defnlambda or forms (for-any (form forms) (quick-eval form)))

(defun select-clause (key clauses)
  (loop (destructure ((keys . body) . others) clauses
          (cond ((nlistp others) (return (eval (car clauses))))
                ((or (eq key keys) (memb key keys)) (return (eval-body body))))
          (setq clauses others))))

(defnlambda selectq (key . clauses) (select-clause (eval key) clauses))

(define-interlisp-macro selectc (key . clauses)
  (let ((default (last clauses)))
    `(selectq ,key ,@(map-list (clause clauses)
                       (if (eq clause (car default))
                           clause
                           (cons (eval (car clause)) (cdr clause)))))))

(define-interlisp-macro constant (form) (list 'quote (eval form)))
(define-interlisp-macro deferredconstant (form) form)
(define-interlisp-macro loadtimeconstant (form) form)

(defun prog2 (first second) second)
(defun nill () nil)
(defun zero () 0)

(define-interlisp-macro rptq (count . forms)
  `(prog ((rptn ,count) %value)
      (declare (specvars rptn))
    %again
      (cond ((igreaterp rptn 0)
             (setq %value (progn ,@forms))
             (setq rptn (sub1 rptn))
             (go %again)))
      (return %value)))

(define-interlisp-macro frptq arguments (cons 'rptq arguments))

(defun rpt (count form) (eval (list 'rptq count form)))

;;; PROG. A GO leaves the statements by their catch frame, with the frame's own tag as the value.

(defrecord prog-frame items destination)

(defun run-statements (items ignored)
  (dolist (item items)
    (when (listp item) (eval-list item))))

(defun run-prog (items)
  (let ((tag (make-prog-frame items items)))
    (loop (let ((outcome (%catch tag (code-of run-statements) (prog-frame-destination tag))))
            (unless (eq outcome tag) (return outcome))))))

(defnlambda prog (bindings . items)
  (let ((values (map-list (binding bindings) (eval-first (cdr binding)))))
    (with-binding-scope
      (dolist (binding bindings)
        (bind-variable (if (listp binding) (car binding) binding) (pop values)))
      (run-prog items))))

(defnlambda go (label)
  (do-catch-frames (frame)
    (let* ((tag (catch-tag frame))
           (destination (and (prog-frame-p tag) (memb label (prog-frame-items tag)))))
      (when destination
        (setf (prog-frame-destination tag) destination)
        (unwind-to frame tag))))
  (lisp-error +illegal-go+ label))

(defun return (value)
  (do-catch-frames (frame)
    (when (prog-frame-p (catch-tag frame)) (unwind-to frame value)))
  (lisp-error +illegal-return+ nil))
