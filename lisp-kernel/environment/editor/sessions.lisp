;;; Calling the editor: on an expression, a function, a value or a property list.

(defvar *edit-prompt* "*")
(defvar *edit-greeting* "edit")
(defvar *edit-history* (new-history))
(defvar *edit-last-state* nil)          ; how the last session that ended with OK left things

(defrecord edit-state chain marks unfind undo-list)

(defun edit-current-state ()
  (make-edit-state *edit-chain* *edit-marks* *edit-unfind* *edit-undo-list*))

(defun edit-same-top-p (state)
  (and (edit-state-p state) (eq (car (last (edit-state-chain state))) (car (last *edit-chain*)))))

;; Takes up an earlier session on the same expression, behind a block to UNDO.
(defun edit-resume (name)
  (let* ((saved (getprop name 'edit-save))
         (state (find-first (state (list saved *edit-last-state*)) (edit-same-top-p state))))
    (when state
      (setq *edit-marks* (edit-state-marks state))
      (setq *edit-unfind* (edit-sound-chain (edit-state-chain state)))
      (when (edit-state-undo-list state)
        (setq *edit-undo-list* (cons nil (edit-state-undo-list state))))
      (when (eq state saved)
        (setq *edit-chain* *edit-unfind*)
        (setq *edit-unfind* (edit-state-unfind state))))))

(defun edit-run-session (commands)
  (let ((*edit-commands* commands) (*edit-locating* nil))
    (while (listp *edit-commands*)
      (edit-run-undoably (pop *edit-commands*)))))

;; Takes commands from the terminal until one of them leaves.
(defun edit-converse (greeting)
  (write-line greeting *terminal*)
  (let ((*history* *edit-history*))
    (loop (executive-step *edit-prompt* #'read-expressions #'edit-run-session '(undo)))))

;; Runs COMMANDS, or else converses. The value is OK or SAVE; STOP is an error.
(defun edit-until-exit (commands greeting)
  (let ((exit (catch 'edit-exit
                (if commands (edit-run-session commands) (edit-converse greeting))
                'ok)))
    (when (eq exit 'stop) (error!))
    exit))

(define-edit-word ok (throw 'edit-exit 'ok))
(define-edit-word stop (throw 'edit-exit 'stop))
(define-edit-word save (throw 'edit-exit 'save))
(define-edit-word |TTY:| (edit-until-exit nil "tty:"))

(defun editl (chain commands name greeting)
  (let ((*edit-chain* chain) (*edit-last-tail* nil) (*edit-unfind* nil) (*edit-marks* nil)
        (*edit-printed* nil) (*edit-undo-list* nil) (*edit-segment* nil) (*edit-copying* t))
    (edit-resume name)
    (let ((exit (edit-until-exit commands (or greeting *edit-greeting*))))
      (setq *edit-last-state* (edit-current-state))
      (cond ((not (and name (litatom name))) nil)
            ((eq exit 'save) (putprop name 'edit-save *edit-last-state*))
            (t (remprop name 'edit-save)))
      *edit-chain*)))

(defun edite (expression commands name)
  (unless (listp expression) (error expression "not editable."))
  (car (last (editl (list expression) commands name nil))))

;; Edits EXPRESSION, NAME's definition of TYPE, and tells whether it changed.
(defun edit-definition (expression commands name type)
  (let ((*edit-changed* nil))
    (setq lastword name)
    (unwind-protect (edite expression commands name)
      (when *edit-changed*
        (rebuild-wrapping name)
        (markaschanged name type)))
    *edit-changed*))

;; The name that an editing function is given, or else the last one that was used.
(defun edit-subject (arguments)
  (cond ((car arguments))
        (arguments (if (listp arguments) nil arguments))
        (t (write-format *terminal* "=~s\n" lastword) lastword)))

(defun edit-saved-definition (name commands)
  (write-line "prop" *terminal*)
  (when (edit-definition (getprop name 'expr) commands name 'fns)
    (/putd name (getprop name 'expr))
    (/remprop name 'expr)
    (write-line "unsaved" *terminal*)))

(defun edit-function (name commands)
  (let ((definition (plain-definition name)))
    (cond ((listp definition) (edit-definition definition commands name 'fns))
          ((listp (getprop name 'expr)) (edit-saved-definition name commands))
          ((or definition (not (litatom name))) (error name "not editable."))
          ((listp (gettopval name)) (write-line "=EDITV" *terminal*) (edit-value name commands))
          ((getproplist name) (write-line "=EDITP" *terminal*) (edit-properties name commands))
          (t (error name "not editable.")))
    name))

(defun edit-value (name commands)
  (cond ((listp name) (edite (eval name) commands) t)
        ((listp (evalv name)) (edit-definition (evalv name) commands name 'vars) name)
        ((and (not (boundp name)) (getd name))
         (write-line "=EDITF" *terminal*)
         (edit-function name commands))
        (t (error name "not editable."))))

(defun edit-properties (name commands)
  (unless (getproplist name) (error name "not editable."))
  (edit-definition (getproplist name) commands name 'props)
  name)

(defnlambda editf arguments (edit-function (edit-subject arguments) (cdr arguments)))
(defnlambda editv arguments (edit-value (edit-subject arguments) (cdr arguments)))
(defnlambda editp arguments (edit-properties (edit-subject arguments) (cdr arguments)))

;; A function on which the commands fail is left for the next.
(defnlambda editfns arguments
  (dolist (name (eval (car arguments)))
    (print name t t)
    (guarded-call (lambda () (edit-function name (cdr arguments))) 'loud)))
