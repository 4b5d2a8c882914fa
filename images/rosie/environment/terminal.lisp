;;; Waiting for the user or the clock, and the two control characters.
;;;
;;; Control-B raises an error wherever ROSIE is. Control-T sets a flag that running rules poll;
;;; while ROSIE only waits, it breaks the wait instead, which is then taken up again.

(define-constants +control-b+ 2 +control-t+ 20 +dti+ #o140)

(defun enable-control-characters ()
  (set-interrupt +control-b+)
  (set-interrupt +control-t+ '*inform-wanted*))

;; Answers Control-T.
(defun inform ()
  (setq *inform-wanted* nil)
  (fresh-line *terminal*)
  (let ((place (car (running-places))))
    (write-format *terminal* "[ ~a ]\n"
                  (cond (place (string-append "Running " place))
                        ((rule-running-p) "Running a typed rule")
                        (t "ROSIE is at the top level")))))

;; The value of WAIT, or INFORM if Control-T broke it.
(defun wait-unless-informing (wait)
  (catch-error (number culprit)
      (unwind-protect (progn (set-interrupt +control-t+)
                             (if *inform-wanted* 'inform (funcall wait)))
        (set-interrupt +control-t+ '*inform-wanted*))
    (if (and (eq number +user-break+) (eq culprit +control-t+))
        'inform
        (lisp-error number culprit))))

;; Calls WAIT until it ends by itself. After each Control-T it writes PROMPT, if any, again.
(defun wait-informing (wait prompt)
  (loop (flush-output *terminal*)
        (let ((outcome (wait-unless-informing wait)))
          (unless (eq outcome 'inform) (return outcome)))
        (inform)
        (when prompt (write-string prompt *terminal*))))

(defconstant +longest-wait+ 1000000)    ; seconds

(defun deadline-after (seconds)
  (and seconds (+ (elapsed-milliseconds) (fix (* (max 0 (min seconds +longest-wait+)) 1000)))))

;; The milliseconds until DEADLINE, or nil if there is none.
(defun time-left (deadline)
  (and deadline (max 0 (- deadline (elapsed-milliseconds)))))

(defun wait-seconds (seconds)
  (let ((deadline (deadline-after seconds)))
    (wait-informing (lambda () (sleep-milliseconds (time-left deadline))))))

;; The line typed after PROMPT, with its end; nil at the end of input, or if DEADLINE comes first.
;; Once a line is begun Control-T is the monitor's, which can answer without losing the line.
(defun await-line (prompt deadline)
  (let ((ready (wait-informing (lambda () (await-input +priin+ (time-left deadline))) prompt)))
    (unless (and deadline (eq ready 'timeout))
      (jsys +dti+ +control-t+)
      (unwind-protect (read-typed-line prompt)
        (enable-control-characters)))))

(defun ask-line (prompt)
  (when prompt (write-string prompt *terminal*))
  (await-line prompt nil))

;; Whether the answer to QUESTION begins with LETTER.
(defun answered-p (letter question)
  (fresh-line *terminal*)
  (let ((answer (or (ask-line (string-append question " (Y or N) ")) "")))
    (string-prefix-p letter (string-upcase (string-trim answer)))))

(defun confirm-p (question) (answered-p "Y" question))

(defun editor-result (text)
  (or (with-file-complaint ("Can't create an edit file!" "") (edit-text text "text"))
      (rosie-error "The editor failed, so nothing is changed. Check VISUAL and EDITOR.")))

;; TEXT as the user leaves it in the editor, or nil if the edit is given up.
(defun edited-text (text)
  (loop (let ((result (editor-result text)))
          (cond ((not (string= (string-trim result) (string-trim text))) (return result))
                ((not (answered-p "N" "Nothing was changed. Abort the edit?"))
                 (write-line "Edit aborted.")
                 (return nil))))))

(define-action (wait for <number> seconds) (wait-seconds))
(define-action (wait for <number> second) (wait-seconds))
