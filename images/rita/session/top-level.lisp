;;; The command level: where commands come from, errors, and suspended runs.

(define-constants +most-nested-loads+ 4 +control-b+ 2)

(defvar *sources* nil)                  ; Innermost first. The last is the terminal.
(defvar *arguments* nil)                ; The files of the command line that are still to be read.

;; Whether this command level lies inside a run that has stopped.
(defvar *suspended* nil)

;;; Sources.

(defun loaded-text (name)
  (catch-error (number culprit) (read-text-file name)
    (refuse "Cannot load ~a: ~a" name
            (if (eq number +file-not-found+) "there is no such file" "it cannot be read"))))

(defun start-loading (origin name)
  (when (>= (length (filter-list (source *sources*) (memb (source-origin source) '(load fload))))
            +most-nested-loads+)
    (refuse "Cannot load ~a: loads may be nested only ~a deep" name +most-nested-loads+))
  (push (text-source origin name (loaded-text name)) *sources*)
  (when (or (eq origin 'argument) (not *quiet*))
    (fresh-line *terminal*)
    (write-format *terminal* "~a:\n" name)))

(define-form load-file (origin title) nil (start-loading origin (title-text title)))

;; What was sent to self comes next, after any that is being read; then the command line's files.
(defun choose-source ()
  (let ((origin (source-origin (car *sources*))))
    (cond ((and (> (output-length *sent-to-self*) 0) (neq origin 'self))
           (push (text-source 'self "self" (output-string *sent-to-self*)) *sources*)
           (clear-output *sent-to-self*))
          ((and *arguments* (eq origin 'typed))
           (push (text-source 'argument nil "") *sources*)
           (start-loading 'argument (pop *arguments*)))))
  (car *sources*))

(defun drop-pending-commands ()
  (setf *sources* (last *sources*) *arguments* nil)
  (drop-typed-text (car *sources*))
  (clear-output *sent-to-self*))

;; FLOAD takes only these commands, and passes over most others.
(defun floadable-p (form)
  (case (car form)
    ((enter-rule enter-object set-ordered) t)
    ((load-file scratch) (refuse "FLOAD does not take this command"))))

;; The form of the next command, or nil.
(defun read-command ()
  (let* ((*source* (choose-source))
         (tokens (catch 'command-dropped (read-command-tokens))))
    (cond ((not (listp tokens)) nil)
          ((neq (token-kind (car tokens)) 'end)
           (setq *clause* (clause-at (car tokens) nil))
           (let ((form (parse-command tokens)))
             (and (or (neq (source-origin *source*) 'fload) (floadable-p form)) form)))
          ((cdr *sources*) (pop *sources*) nil)
          (t (leave-rita)))))

;;; Errors.

(defun error-text (number culprit)
  (cond ((mishap-p culprit) (mishap-text culprit))
        ((eq number +stack-overflow+) "A list or a rule is nested too deeply")
        ((eq number +storage-full+) "NORES: Out of system resources (memory is full)")
        (t (error-message number culprit))))

(defun write-error (text)
  (fresh-line *terminal*)
  (let ((rule (and *clause* (clause-rule *clause*))))
    (when (and *clause* (clause-file *clause*))
      (write-format *terminal* "~a:~a: " (clause-file *clause*) (clause-line *clause*)))
    (when (and rule (rule-title rule)) (write-format *terminal* "In ~a: " (rule-name rule))))
  (write-line text *terminal*))

;; With nobody there to mend it, an error in a file of the command line ends the program.
(defun recover (number culprit)
  (let ((origin (source-origin (car *sources*))))
    (cond ((eq number +user-break+)
           (when (or *clause* (neq origin 'typed)) (announce "Interrupted"))
           (drop-pending-commands))
          ((eq origin 'fload)
           (write-error (format-string "Error in file ~a" (source-name (pop *sources*)))))
          (t (write-error (error-text number culprit))
             (when (and (eq origin 'argument) (not (attended-p))) (exit-lisp 1))))))

;;; Command loops. A run that stops keeps its place by calling a command loop of its own.

(defun obey (reader)
  (catch-error (number culprit) (form-value (funcall reader))
    (recover number culprit)))

(defun command-loop ()
  (loop (setq *clause* nil)
        (trim-output-copy)
        (obey (lambda () (poll-interrupt) (read-command)))))

;; Returns when the user types CONTINUE.
(defun suspend (message)
  (announce "~a" message)
  (let ((clause *clause*) (*suspended* t) (*running* nil) (*outcome* nil) (*verdict* nil)
        (*testing* nil) (*planning* nil) (*deducing* nil) (*reasons* nil))
    (catch 'continued (command-loop))
    (setq *clause* clause)))

;; If any run is suspended, gives them all up and obeys FORM at the outermost command level.
(defun abandon-suspensions (form)
  (when *suspended* (throw 'abandoned form)))

(define-form continue nil nil
  (if *suspended* (throw 'continued nil) (form-value '(run))))

(defun rita-main ()
  (setq *interrupts-held* t)
  (break-on-lone-control-c)
  (set-interrupt +control-b+)
  (start-output-copy)
  (write-line "RITA for dec20. Each command ends with a semicolon; exit; leaves." *terminal*)
  (setf *sources* (list (drop-typed-text (text-source 'typed nil "")))
        *arguments* (command-arguments))
  (let ((form nil))
    (loop (setq form (catch 'abandoned (obey (lambda () form)) (command-loop))))))
