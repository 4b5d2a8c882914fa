;;; Walking the forms inside a form, for `with` and DWIMIFY.

(defun map-forms (forms function) (map-tree-level (form forms) (funcall function form) form))

;; As MAP-FORMS, where operators may stand between the forms.
(defun map-body (forms function) (map-forms (or (translate-clisp-forms forms) forms) function))

(defun map-binding-form (form function)
  (destructure (head variables . body) form
    (let ((bindings (if (and (listp variables) (eq head 'prog))
                        (map-list (x variables)
                          (if (listp x) (cons (car x) (map-forms (cdr x) function)) x))
                        variables))
          (*clisp-arithmetic* (declared-arithmetic (own-declarations form)))
          (*layouts* (append (local-layouts (own-declarations form)) *layouts*))
          (*clisp-variables* (append (map-list (x (mklist variables)) (car (mklist x)))
                                     *clisp-variables*)))
      `(,head ,bindings
              ,@(if (eq head 'prog)
                    (map-list (x body) (if (listp x) (funcall function x) x))
                    (map-body body function))))))

(defun map-selectq (form function)
  (let ((default (last form)))
    `(,(car form) ,(funcall function (cadr form))
      ,@(map-list (clause (ldiff (cddr form) default))
          (cons (car clause) (map-body (cdr clause) function)))
      ,@(map-forms default function))))

;; FORM with FUNCTION applied to each form directly inside it, or to its translation if it is CLISP.
(defun map-subforms (form function)
  (let ((head (car form))
        (meaning (and (if (listp form) (forms-follow-p (car form)) (litatom form))
                      (not (clisp-variable-p form))
                      (translate-clisp form))))
    (cond (meaning (funcall function meaning))
          ((nlistp form) form)
          ((listp head) (map-forms form function))
          (t (case head
               ((lambda nlambda prog) (map-binding-form form function))
               (cond (cons head (map-list (clause (cdr form)) (map-body clause function))))
               ((selectq selcharq) (map-selectq form function))
               (setq `(,head ,(cadr form) ,@(map-forms (cddr form) function)))
               (function (if (listp (cadr form))
                             `(,head ,(funcall function (cadr form)) ,@(cddr form))
                             form))
               (t (if (forms-follow-p head) (cons head (map-forms (cdr form) function)) form)))))))

;; Whether the arguments of HEAD are forms.
(defun forms-follow-p (head)
  (and (not (memb head '(lambda nlambda)))
       (or (not (quoting-p (getd head)))
           (memb head '(setq and or progn prog1 return nlsetq ersetq resetlst rptq)))))

(defun translated-form (form) (map-subforms form #'translated-form))

;; A function's own declarations, as (CLISP: FLOATING), follow its arguments or its first comment.
(defun own-declarations (definition)
  (and (or (eq (car definition) 'lambda) (eq (car definition) 'nlambda))
       (assoc '|CLISP:| (take-first 2 (cddr definition)))))

(defun local-layouts (declarations)
  (append-map (declaration declarations)
    (and (getprop (car declaration) 'record-kind) (list (declared-layout declaration)))))

;; DEFINITION, wholly translated if it has declarations, since they are known only here.
(defun declared-translation (definition)
  (if (own-declarations definition) (translated-form definition) definition))

;; The functions whose bodies have been translated in place.
(defvar *declared-functions* (make-eq-table))

;; Makes OLD equal to NEW in its own cells, along which the interpreter is running.
(defun overwrite-cells (old new)
  (setf (car old) (car new))
  (if (and (listp (cdr old)) (listp (cdr new)))
      (overwrite-cells (cdr old) (cdr new))
      (setf (cdr old) (cdr new))))

;; Running its declarations makes the interpreter go on with the function's translation.
(defnlambda |CLISP:| declarations
  (do-catch-frames (frame)
    (when (and (call-frame-p (catch-tag frame)) (listp (call-frame-definition (catch-tag frame))))
      (let ((definition (call-frame-definition (catch-tag frame))))
        (when (and (own-declarations definition) (not (table-get *declared-functions* definition)))
          (table-put *declared-functions* definition t)
          (overwrite-cells definition (translated-form definition)))
        (return nil)))))

;; Replaces the CLISP in a function or a form with its translation.
(defun dwimify (x)
  (let* ((old (if (litatom x) (getd x) x))
         (new (translated-form old)))
    (forget-translations)
    (cond ((and (listp old) (listp new)) (rplnode2 old new) x)
          ((litatom x) x)
          (t new))))

(defnlambda dwimifyfns names (map-list (name names) (dwimify name)))
