;;; Control characters that set a variable or raise an error.

(defconstant +most-interrupts+ 12)

;; Pairs of character code and variable, in the order of their channels.
(defvar *interrupt-characters* nil)

(defun enable-interrupts ()
  (let ((index 0))
    (dolist (pair *interrupt-characters*)
      (%set-interrupt (car pair) index (cdr pair))
      (incf index))))

(defun set-interrupt (code variable)
  (let ((pair (assoc code *interrupt-characters*)))
    (cond (pair (setf (cdr pair) variable))
          ((< (length *interrupt-characters*) +most-interrupts+)
           (setq *interrupt-characters* (nconc *interrupt-characters* (list (cons code variable)))))
          (t (lisp-error +too-many-interrupts+ code))))
  (enable-interrupts))

;; The core calls this with the index of a character that has no variable. Its code is the culprit.
(defun interrupt-typed (index)
  (lisp-error +user-break+ (caar (nth *interrupt-characters* (1+ index)))))

(defun allow-interrupt ()
  (when (and *interrupt-pending* (not *interrupts-held*)) (%raise-pending)))

(defmacro without-interrupts body
  `(prog1 (let ((*interrupts-held* t)) ,@body)
     (allow-interrupt)))
