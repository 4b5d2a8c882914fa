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

(defun silent-error-p (number culprit)
  (or (eq number +control-e+) (and (eq number +called-error+) (equal culprit '(nil)))))

(defun subjectless-p (number)
  (case number ((+stack-overflow+ +storage-full+ +user-break+ +control-e+) t)))

(defun write-culprit (culprit out)
  (if (stringp culprit) (write-plain culprit out) (write-lisp culprit out)))

;; Writes an error's two parts, with SEPARATOR between them unless the first is an atom.
(defun write-error (number culprit separator out)
  (let* ((called (and (eq number +called-error+) (listp culprit)))
         (message (if called (car culprit) (errorstring number)))
         (subject (if called (cdr culprit) culprit)))
    (write-plain message out)
    (when (or subject (not (or called (subjectless-p number))))
      (write-char (if (atom message) #\space separator) out)
      (write-culprit subject out))))

(defun error-message (number culprit)
  (with-output-to-string (out)
    (write-error number (unless (eq number +user-break+) culprit) #\space out)))

(defun errormess (error)
  (destructure (number culprit) (or error *last-error*)
    (unless (silent-error-p number culprit)
      (fresh-line *terminal*)
      (write-error number culprit #\newline *terminal*)
      (write-newline *terminal*))
    nil))

(defun errormess1 (message subject) (errormess (list +called-error+ (cons message subject))))

;; A list of the value of (FUNCTION ARGUMENT), or NIL after an error.
(defun call-errorset (loud function argument)
  (let ((outcome (let ((*errorset* (if loud 'loud 'quiet)))
                   (%catch '%error function argument))))
    (cond ((not (failure-p outcome)) (list outcome))
          ((or loud (not nlsetqgag))
           (errormess (list (failure-number outcome) (failure-culprit outcome)))))))

(defun errorset (form flag)
  (call-errorset (if (eq flag 'internal) (eq *errorset* 'loud) (and flag (neq flag 'nobreak)))
                 #'eval form))

(defnlambda ersetq (form) (errorset form t))
(defnlambda nlsetq (form) (errorset form nil))
(define-interlisp-macro ersetq (form) `(call-errorset t (function (lambda nil ,form))))
(define-interlisp-macro nlsetq (form) `(call-errorset nil (function (lambda nil ,form))))
(define-interlisp-macro xnlsetq (form) `(nlsetq ,form))

;; Leaves the outermost ERRORSET or top level.
(defun reset ()
  (let ((outermost nil))
    (do-catch-frames (frame)
      (when (eq (catch-tag frame) '%error) (setq outermost frame)))
    (if outermost (unwind-to outermost (make-failure +control-e+ nil)) (error!))))
