;;; A break: a top level in the midst of a computation, entered by BREAK1 or after an error.

(defvar brkexp nil)                     ; what OK evaluates, to go on with its value
(defvar brkfn nil)
(defvar brkcoms nil)                    ; commands that are taken before any from the terminal
(defvar brkfile t)
(defvar breakmacros nil)
(defvar !value nil)
(defvar lastpos nil)                    ; the call that BT, ?= and the like look at

;; NIL for no breaks on errors, and BREAK! for one on every error.
(defvar helpflag t)
;; How many of the user's functions must be running for an error to cause a break.
(defvar helpdepth 1)

(defvar *break-evaluated* nil)
(defvar *break-origin* nil)             ; the first LASTPOS
(defvar *trace-depth* 0)
(defvar *break-commands* (make-eq-table))

(defconstant +trace-indent+ 3)

;; A command that TAKES-LINE is given the rest of the line, or the next of BRKCOMS.
(defrecord break-command action takes-line)

(defmacro define-break-command (name parameters . body)
  `(table-put *break-commands* ',name
              (make-break-command (lambda ,parameters ,@body) ,(and parameters t))))

(defun break-margin ()
  (spaces (iremainder (* +trace-indent+ *trace-depth*) (/ (linelength) 2)) brkfile))

(defun print-setting (name value)
  (break-margin)
  (prin2 name brkfile t)
  (prin1 " = " brkfile)
  (print value brkfile t))

(defun announce-break ()
  (fresh-line *terminal*)
  (print (append (mklist brkfn) '(|broken|)) t t))

(defun run-break-commands ()
  (while brkcoms
    (let* ((word (pop brkcoms))
           (command (table-get *break-commands* word)))
      (cond (command (funcall (break-command-action command)
                              (and (break-command-takes-line command)
                                   (if (eq word 'return) (list (pop brkcoms)) (pop brkcoms)))))
            ((assoc word breakmacros)
             (setq brkcoms (append (cdr (assoc word breakmacros)) brkcoms)))
            (t (eval word))))))

(defun run-break-line (line)
  (let ((command (table-get *break-commands* (car line)))
        (brkfile t))
    (cond (command (funcall (break-command-action command) (cdr line)))
          ((assoc (car line) breakmacros) (setq brkcoms (list (car line))) (run-break-commands))
          (t (run-lisp-line line)))))

(defun converse-in-break ()
  (let ((*error-hook* #'break-on-error) (*history* *lisp-history*) (*output* *terminal*)
        (*trace-depth* 0))
    (loop (unless (executive-step ":" #'read-lisp-line #'run-break-line nil)
            (announce-break)))))

;; An error in BRKCOMS leaves the user in the break, if there is a user and nothing awaits the
;; error.
(defun run-break (announced)
  (cond ((null brkcoms))
        ((or *errorset* (null *error-hook*)) (run-break-commands))
        ((not (guarded-call #'run-break-commands 'loud)) (setq announced nil)))
  (setq brkcoms nil)
  (unless announced (announce-break))
  (converse-in-break))

;; The place of the innermost call that is not of PROG, BREAK1 or the like.
(defun innermost-function ()
  (let ((place (call-at-or-outside *catch*)))
    (while (let ((call (place-call place)))
             (and call (not (user-call-p call)) (quoting-p (call-frame-definition call))))
      (setq place (caller-of place)))
    place))

;; The value of the break. Leaving it with ^ is an error.
(defun enter-break (expression name commands)
  (let* ((brkexp expression) (brkfn name) (brkcoms commands) (!value 'nobind)
         (*break-evaluated* nil) (*break-origin* (pointer-to (innermost-function)))
         (lastpos *break-origin*)
         (tracing (eq (car commands) 'trace)))
    (cond (tracing (pop brkcoms) (announce-trace))
          (t (announce-break)))
    (car (or (catch 'leave-break (run-break (not tracing))) (error!)))))

(defun announce-trace ()
  (terpri brkfile)
  (break-margin)
  (prin2 brkfn brkfile t)
  (prin1 ":" brkfile)
  (terpri brkfile))

(defnlambda break1 (expression condition name commands)
  (if (eval condition) (enter-break expression name commands) (eval expression)))

(defun help (message subject)
  (errormess1 (or message "Help!") subject)
  (enter-break '(error "Use RETURN to give HELP a value.") 'help nil))

(defun shouldnt (message) (help "Shouldn't happen!" message))

;;; Leaving

(defun evaluate-break ()
  (setq !value (let ((*trace-depth* (1+ *trace-depth*))) (eval brkexp)))
  (setq *break-evaluated* t))

;; Evaluates as if the function were not broken, so that its recursive calls run on.
(defun evaluate-unbroken ()
  (let ((name (if (listp brkfn) (car brkfn) brkfn)))
    (without-break name #'evaluate-break)))

(defun leave-break (value report)
  (case report
    (value (print-setting brkfn value))
    (name (print brkfn t t)))
  (throw 'leave-break (list value)))

(defun finish-break (evaluate report)
  (unless *break-evaluated* (funcall evaluate))
  (leave-break !value report))

(define-break-command go () (finish-break #'evaluate-break 'value))
(define-break-command !go () (finish-break #'evaluate-unbroken 'value))
(define-break-command ok () (finish-break #'evaluate-break 'name))
(define-break-command !ok () (finish-break #'evaluate-unbroken 'name))
(define-break-command return (line) (leave-break (line-value (or line '(nil))) 'value))
(define-break-command ^ () (throw 'leave-break nil))
(define-break-command ^^ () (reset))

(defun report-evaluation ()
  (unless brkcoms (write-format *terminal* "~s evaluated\n" brkfn)))

(define-break-command eval () (evaluate-break) (report-evaluation))
(define-break-command !eval () (evaluate-unbroken) (report-evaluation))
(define-break-command ub () (print (unbreak0 (if (listp brkfn) (car brkfn) brkfn)) t t))

;; After an unbound atom: gives it a value, and goes on.
(define-break-command = (line)
  (unless (and brkexp (litatom brkexp)) (history-fail '=))
  (leave-break (saveset brkexp (line-value line)) 'name))

;; After an unbound atom or an undefined function: corrects the program, and goes on.
(define-break-command -> (line)
  (let* ((name (interpreted-caller))
         (definition (plain-definition name)))
    (cond ((null line) (history-fail '->))
          ((listp brkexp) (/rplnode brkexp (car line) (append (cdr line) (cdr brkexp))))
          ((and (listp definition) (edit-replace-all (car line) brkexp (cddr definition)))
           (setq brkexp (car line)))
          (t (history-fail '->)))
    (forget-translations)
    (when name (markaschanged name 'fns))
    (finish-break #'evaluate-break 'name)))
