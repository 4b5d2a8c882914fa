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
  (let ((*error-hook* #'break-on-error) (*history* *lisp-history*) (*output* *terminal*))
    (loop (executive-step ":" #'read-lisp-line #'run-break-line nil))))

;; An error in BRKCOMS leaves the user in the break, if there is a user and nothing awaits the
;; error.
(defun run-break (announced)
  (cond ((null brkcoms))
        ((or *errorset* (null *error-hook*)) (run-break-commands))
        ((not (guarded-call #'run-break-commands 'loud)) (setq announced nil)))
  (setq brkcoms nil)
  (unless announced (announce-break))
  (converse-in-break))

;; The value of the break. Leaving it with ^ is an error.
(defun enter-break (expression name commands)
  (let* ((brkexp expression) (brkfn name) (brkcoms commands) (!value 'nobind)
         (*break-evaluated* nil) (*break-origin* (pointer-to (call-at-or-outside *catch*)))
         (lastpos *break-origin*)
         (tracing (eq (car commands) 'trace)))
    (cond (tracing (pop brkcoms) (announce-trace))
          (t (terpri t) (announce-break)))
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

;;; Looking at the stack

;; The innermost of the user's interpreted functions, from LASTPOS outward.
(defun interpreted-caller ()
  (car (searchpdl (lambda (name position) (listp (plain-definition name))) lastpos)))

(defun call-settings (position)
  (let ((call (place-call (stack-place position))))
    (cond ((null call) nil)
          ((and (compiled-p (call-frame-definition call)) (nospread-p (call-frame-definition call)))
           (let ((number 0))
             (map-list (value (call-frame-arguments call))
               (cons (mkatom (string-append "*arg" (incf number))) value))))
          (t (map-list (name (variables position)) (cons name (stkarg name position)))))))

(define-break-command ?= (forms)
  (dolist (setting (if forms
                       (map-list (form (remove-eq nil forms))
                         (if (fixp form)
                             (cons (stkargname form lastpos) (stkarg form lastpos))
                             (cons form (stkeval lastpos form))))
                       (call-settings lastpos)))
    (print-setting (car setting) (cdr setting))))

;; The user's compiled functions that are running inside the innermost call that has a frame.
(defun frameless-callers ()
  (let ((names (filter-list (name (compiled-callers))
                 (and (ccodep name) (not (system-code-p (getd name)))))))
    (ldiff names (or (memb (stkname *break-origin*) names) names))))

;; Lists the calls from POSITION outward, but those whose names SKIP accepts.
(defun backtrace-from (position skip with-variables)
  (mapdl (lambda (name place)
           (unless (and skip (apply* skip name))
             (when with-variables
               (let ((*trace-depth* 1))
                 (dolist (setting (call-settings place))
                   (print-setting (car setting) (cdr setting)))))
             (print name brkfile t)))
         position)
  (print '**top** brkfile t))

(defun baktrace (position end skip flags)
  (backtrace-from position (car skip) (and flags (neq flags 0)))
  t)

(define-break-command bt (line)
  (when (eq lastpos *break-origin*)
    (dolist (name (frameless-callers)) (print name brkfile t)))
  (backtrace-from lastpos (car line) nil))

(define-break-command btv (line) (backtrace-from lastpos (car line) t))
(define-break-command args () (print (variables lastpos) t t))

;; Each name is the next call of that function outward, and a negative number so many calls.
(defun position-after (position words)
  (let ((fresh t))
    (while words
      (let ((word (pop words)) (times 1))
        (when (eq (car words) '/) (setq times (cadr words)) (setq words (cddr words)))
        (setq position (or (if (fixp word)
                               (stknth word position)
                               (stkpos word times (if fresh position (stknth -1 position))))
                           (progn (print (list word '|not| '|found|) t t) (error!))))
        (setq fresh nil)))
    position))

(define-break-command @ (words)
  (setq lastpos (if (eq (car words) '@)
                    (position-after (stknth -1 lastpos) (cdr words))
                    (position-after *break-origin* words)))
  (print (stkname lastpos) t t))

;; Calls the function at LASTPOS afresh, with the present definition.
(define-break-command revert (words)
  (let* ((position (if words (position-after *break-origin* words) lastpos))
         (call (stack-call position)))
    (retapply position (call-frame-name call) (call-frame-arguments call))))

(define-break-command in? () (print (or (interpreted-caller) (history-fail 'in?)) t t))

;; Edits the function that is running, at the form that failed if that can be found.
(define-break-command edit ()
  (let ((name (or (interpreted-caller) (history-fail 'edit))))
    (write-format *terminal* "in ~s...\n" name)
    (edit-function name `((orr ((f= ,brkexp t)) ((f ,brkfn t)) nil) p |TTY:|))
    (print name t t)))

(define-break-command ? () (print (table-keys *break-commands*) t t))

;;; Breaks on errors

;; The calls that are running inside the innermost ERRORSET or top level, innermost first.
(defun calls-in-progress ()
  (let ((calls nil))
    (do-catch-frames (frame)
      (cond ((eq (catch-tag frame) '%error) (return nil))
            ((call-frame-p (catch-tag frame)) (push (catch-tag frame) calls))))
    (dreverse calls)))

(defun user-call-p (call) (not (system-code-p (call-frame-definition call))))

(defun break-wanted-p (number culprit calls)
  (cond ((null helpflag) nil)
        ((eq number +user-break+) (and calls (eq culprit +control-b+)))
        ((or (subjectless-p number) (eq *errorset* 'quiet)) nil)
        ((eq helpflag 'break!) (or calls (fault-p number)))
        (t (and (null *errorset*) calls
                (>= (length (filter-list (call calls) (user-call-p call))) helpdepth)))))

(defun fault-p (number)
  (case number ((+unbound-atom+ +undefined-car-of-form+ +undefined-function+) t)))

;; A form that makes CALL again.
(defun repetition-of (call)
  (cons (call-frame-name call)
        (if (quoting-p (call-frame-definition call))
            (call-frame-arguments call)
            (map-list (value (call-frame-arguments call)) (kwote value)))))

(defun report-error-in (number culprit calls)
  (let ((caller (find-first (call calls)
                  (and (user-call-p call) (litatom (call-frame-name call))))))
    (errormess (list number (unless (eq number +user-break+) culprit)))
    (when caller (write-format *terminal* "in ~s\n" (call-frame-name caller)))))

;; The error hook of the top level.
(defun break-on-error (number culprit)
  (let ((calls (and (neq number +stack-overflow+) (calls-in-progress))))
    (cond ((break-wanted-p number culprit calls)
           (report-error-in number culprit calls)
           (discard-terminal-line)
           (list (if (fault-p number)
                     (enter-break *failed-form* culprit nil)
                     (enter-break (repetition-of (car calls))
                                  (place-name (call-at-or-outside *catch*))
                                  nil))))
          ((eq number +user-break+) (abandon-input))
          (t nil))))

;; An interrupt goes back to the innermost top level or break, past any ERRORSET of the program's.
(defun abandon-input ()
  (fresh-line *terminal*)
  (throw 'abandon-input nil))
