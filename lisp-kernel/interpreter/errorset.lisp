;;; Errors as Interlisp programs see them: ERRORSET, ERRORN and the messages.

;; Whether the innermost ERRORSET is QUIET or LOUD.
(defvar *errorset* nil)

(defvar nlsetqgag t)

(defun errorn () (append *last-error*))
(defun seterrorn (number culprit) (setq *last-error* (list number culprit)) nil)

;; Leaves the innermost ERRORSET with no message.
(defun error! () (throw-error +control-e+ nil))

(defun errorx (error)
  (destructure (number culprit) (or error *last-error*)
    (lisp-error number culprit)))

;; The message and subject of an error, as a pair.
(defun error-parts (number culprit)
  (cond ((neq number +called-error+) (cons (errorstring number) culprit))
        ((and (listp culprit) (not (equal culprit '(nil)))) culprit)
        (t (list (errorstring number)))))

(defun subjectless-p (number)
  (case number ((+called-error+ +stack-overflow+ +storage-full+ +user-break+ +control-e+) t)))

(defun write-subject (subject out)
  (if (stringp subject) (write-plain subject out) (write-lisp subject out)))

;; On one line, for the system's own reports.
(defun error-message (number culprit)
  (destructure (message . subject) (error-parts number (unless (eq number +user-break+) culprit))
    (with-output-to-string (out)
      (write-plain message out)
      (when (or subject (not (subjectless-p number)))
        (write-char #\space out)
        (write-subject subject out)))))

(defun errormess1 (message subject)
  (write-plain message *terminal*)
  (write-char (if (or (atom message) (stringp subject)) #\space #\newline) *terminal*)
  (write-subject subject *terminal*)
  (write-newline *terminal*)
  nil)

(defun write-numbered-error (message culprit)
  (write-format *terminal* "~a\n~s\n" message culprit)
  culprit)

(defun errormess (error)
  (destructure (number culprit) (or error *last-error*)
    (cond ((eq number +control-e+) nil)
          ((and (neq number +called-error+) (subjectless-p number))
           (write-line (errorstring number) *terminal*)
           nil)
          ((neq number +called-error+) (write-numbered-error (errorstring number) culprit))
          ((equal culprit '(nil)) (write-line (errorstring number) *terminal*) nil)
          (t (errormess1 (car culprit) (cdr culprit))))))

;; The short name that an unbound atom or an undefined function is reported under, or NIL.
(defun fault-name (number)
  (case number
    (+unbound-atom+ "u.b.a.")
    ((+undefined-car-of-form+ +undefined-function+) "u.d.f.")))

(defun report-failure (number culprit)
  (if (fault-name number)
      (write-numbered-error (fault-name number) culprit)
      (errormess (list number culprit)))
  nil)

;; A list of the value of (FUNCTION ARGUMENT), or NIL after an error.
(defun call-errorset (loud function argument)
  (let ((outcome (let ((*errorset* (if loud 'loud 'quiet)))
                   (%catch '%error function argument))))
    (cond ((not (failure-p outcome)) (list outcome))
          ((or loud (not nlsetqgag))
           (report-failure (failure-number outcome) (failure-culprit outcome))))))

(defun errorset (form flag)
  (call-errorset (if (eq flag 'internal) (eq *errorset* 'loud) (and flag (neq flag 'nobreak)))
                 (code-of eval) form))

;; The interpreter's calls of these have a frame for ERRORSET too, which RETFROM may name.
(defnlambda ersetq (form) (eval `(errorset ',form t)))
(defnlambda nlsetq (form) (eval `(errorset ',form)))
(define-interlisp-macro ersetq (form) `(call-errorset t (function (lambda nil ,form))))
(define-interlisp-macro nlsetq (form) `(call-errorset nil (function (lambda nil ,form))))
(define-interlisp-macro xnlsetq (form) `(nlsetq ,form))

;; Leaves the outermost ERRORSET or top level.
(defun reset ()
  (let ((outermost nil))
    (do-catch-frames (frame)
      (when (eq (catch-tag frame) '%error) (setq outermost frame)))
    (if outermost (unwind-to outermost (make-failure +control-e+ nil)) (error!))))

;;; ERRORTYPELST

(defvar errormess nil)
(defvar errorpos nil)

;; Makes CALL, the innermost, again with NEW in place of the argument OLD, and returns from it.
(defun retry-call (call old new)
  (when (and call (memb old (call-frame-arguments call)))
    (retapply (make-stackp call) (call-frame-definition call)
              (map-list (argument (call-frame-arguments call))
                (if (eq argument old) new argument)))))

;; Evaluates the forms for the error. A value other than NIL takes the place of the culprit.
(defun handle-error-type (number culprit)
  (let* ((place (call-at-or-outside *catch*))
         (forms (cdr (assoc number errortypelst)))
         (value (let ((errortypelst nil)
                      (errormess (list number culprit))
                      (errorpos (pointer-to place)))
                  (eval-body forms))))
    (when value (retry-call (place-call place) culprit value))))
