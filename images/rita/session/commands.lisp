;;; The commands that enter things, and the utilities.

(defun confirmed-p (question)
  (fresh-line *terminal*)
  (let ((answer (answer-line question)))
    (and answer (string-prefix-p "y" (string-downcase (string-trim answer))))))

(define-form enter-rule (rule) nil
  (let ((old (find-rule (rule-kind rule) (rule-title rule))))
    (when (or (null old) *quiet* (confirmed-p (format-string "[replace ~a?] " (rule-name rule))))
      (add-rule rule)
      (note-happening (if old "~ replaced" "~ added") rule)
      (unless *quiet* (announce "~a ~a" (rule-heading rule) (if old "replaced" "added"))))))

(define-form enter-object (kind number settings) nil
  (let ((later (and number (set-item-after (pool-members (kind-pool kind)) (1- number)))))
    (when later (mishap 'smlabel "there is a ~a" (thing-name later))))
  (let ((thing (enter-thing kind number settings)))
    (unless *quiet* (announce "Object ~a added" (thing-name thing)))))

(define-form set-quiet (quiet) nil (setq *quiet* quiet))

(define-form scratch nil nil
  (abandon-suspensions '(scratch))
  (dolist (rule (all-rules-and-goals)) (remove-rule rule))
  (remove-all-things))

(define-form nofiles nil nil
  (setf *keeping-records* nil *dribble* nil *newer-happenings* nil *older-happenings* nil))

(defun save-records ()
  (write-text-file "ufe.output" (output-copy))
  (with-output-file (out "rita.history") (write-happenings (kept-happenings) out)))

(defun leave-rita ()
  (fresh-line *terminal*)
  (write-line "exiting." *terminal*)
  (exit-lisp 0))

(define-form exit (save) nil
  (when (and save *keeping-records*) (save-records))
  (leave-rita))

;; What the user leaves in ufe.input is loaded. A ufe.output that was there before is put back.
(define-form edit nil nil
  (need-records 'edit)
  (let ((saved (and (file-exists-p "ufe.output") (read-file-bytes "ufe.output"))))
    (write-text-file "ufe.output" (output-copy))
    (unwind-protect
        (unless (edit-file "ufe.output") (refuse "The editor failed: check VISUAL and EDITOR"))
      (if saved (write-text-file "ufe.output" saved) (delete-file "ufe.output"))))
  (when (file-exists-p "ufe.input")
    (start-loading 'load "ufe.input")
    (delete-file "ufe.input")))

(define-form news nil nil
  (write-string
   "RITA for dec20 follows the reference manual of September 1977, with these changes.
  Control-B interrupts, in place of DEL. So does Control-C where there is no EXEC.
  Ports and SHELL need dec20's option --allow-host-commands.
  EDIT runs the editor that VISUAL or EDITOR names.
  There is no limit on the number of names, and strings hold UTF-8.
" *terminal*))

;; A shell that runs each line that it is sent, and writes a NUL when it has.
(defconstant +line-shell+
  '("sh" "-c" "while IFS= read -r line; do command eval \"$line\" </dev/null; printf '\\0'; done"))

;; Shows what PORT writes up to a NUL, and is nil if it ends first.
(defun relay-output (port)
  (while (eq (interruptibly (port-receive port nil)) 'arrived)
    (let ((text (port-take port)))
      (write-string (join-strings (split-string text #\null)) *terminal*)
      (flush-output *terminal*)
      (when (string-suffix-p (char-string #\null) text) (return t)))))

;; Control-D ends only the shell, so at a terminal the input goes on.
(define-form shell nil nil
  (let ((port (need-host-port +line-shell+)))
    (unwind-protect
        (loop (fresh-line *terminal*)
              (let ((line (user-line "% ")))
                (unless (and line (port-send port (string-append line "\n")) (relay-output port))
                  (return nil))))
      (close-port port))
    (when (attended-p) (setq *input-ended* nil))))
