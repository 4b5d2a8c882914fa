;;; Raising and catching Interlisp's numbered errors.

(defvar *error-hook* nil)

;; Entries (number form...), with which an Interlisp program takes errors of one kind in hand.
(defvar errortypelst nil)

;; The latest error, as ERRORN gives it.
(defvar *last-error* (list +called-error+ nil))

;; What an error throws.
(defrecord failure number culprit)

(defconstant +error-names+
  '("JSYS ERROR" "UNDEFINED FUNCTION" "STACK OVERFLOW" "ILLEGAL RETURN" "ARG NOT LIST" "UNUSED"
    "ATTEMPT TO SET NIL OR T" "ATTEMPT TO RPLAC NIL" "UNDEFINED OR ILLEGAL GO" "FILE WON'T OPEN"
    "NON-NUMERIC ARG" "ATOM TOO LONG" "ATOM HASH TABLE FULL" "FILE NOT OPEN" "ARG NOT LITATOM"
    "TOO MANY FILES OPEN" "END OF FILE" "ERROR" "BREAK" "ILLEGAL STACK ARG" "FAULT IN EVAL"
    "ARRAYS FULL" "FILE SYSTEM RESOURCES EXCEEDED" "FILE NOT FOUND" "BAD SYSOUT FILE"
    "UNUSUAL CDR ARG LIST" "HASH TABLE FULL" "ILLEGAL ARG" "ARG NOT ARRAY"
    "ILLEGAL OR IMPOSSIBLE BLOCK" "STACK PTR HAS BEEN RELEASED" "STORAGE FULL"
    "ATTEMPT TO USE ITEM OF INCORRECT TYPE" "ILLEGAL DATA TYPE NUMBER" "DATA TYPES FULL"
    "ATTEMPT TO BIND NIL OR T" "TOO MANY USER INTERRUPT CHARACTERS" "READ-MACRO CONTEXT ERROR"
    "ILLEGAL READTABLE" "ILLEGAL TERMINAL TABLE" "SWAPBLOCK TOO BIG FOR BUFFER"
    "PROTECTION VIOLATION" "BAD FILE NAME" "USER BREAK" "UNBOUND ATOM" "UNDEFINED CAR OF FORM"
    "UNDEFINED FUNCTION" "CONTROL-E"))

(defun errorstring (number) (car (nth +error-names+ (add1 number))))

;; Prints an error with nothing but the core, after the place in the source that is being loaded.
(defun print-plainly (number culprit)
  (when (stringp *source-file*) (%print-place))
  (%print (if (eq number +called-error+)
              (list (car culprit) (cdr culprit))
              (list (errorstring number) culprit))))

;; Leaves the innermost CATCH-ERROR or ERRORSET, without asking the hook.
(defun throw-error (number culprit)
  (let ((frame (find-catch '%error)))
    (when frame (unwind-to frame (make-failure number culprit))))
  (print-plainly number culprit)
  (%print (cons 'in (compiled-callers)))
  (exit-lisp 1))

;; Returns only if the hook gives a list of the value to go on with.
(defun offer-error (number culprit)
  (setq *last-error* (list number culprit))
  (when (and errortypelst (assoc number errortypelst)) (handle-error-type number culprit))
  (let ((answer (and *error-hook* (funcall *error-hook* number culprit))))
    (if (listp answer) (car answer) (throw-error number culprit))))

;; The tag of the frame that is made for a call. A compiled function that makes its own notes the
;; last of its BINDINGS.
(defrecord call-frame name definition arguments bindings)

;; A value from the hook becomes that of the innermost call that the interpreter made.
(defun raise-error (number culprit)
  (let ((value (offer-error number culprit)))
    (do-catch-frames (frame)
      (when (call-frame-p (catch-tag frame)) (unwind-to frame value)))
    (throw-error number culprit)))

(set-definition 'lisp-error (%word 'raise-error +definition+))

(defun error (message culprit no-break)
  (if no-break
      (throw-error +called-error+ (cons message culprit))
      (lisp-error +called-error+ (cons message culprit))))

(defun call-guarded (body)
  (let ((*error-hook* nil))
    (%catch '%error body)))

(defmacro catch-error ((number culprit) form . handler)
  `(let ((%outcome (call-guarded (lambda (%a %b) ,form))))
     (if (failure-p %outcome)
         (let ((,(or number '%number) (failure-number %outcome))
               (,(or culprit '%culprit) (failure-culprit %outcome)))
           ,@handler)
         %outcome)))
