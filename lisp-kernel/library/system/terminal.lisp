;;; Inputs, which are texts with a place in them; the terminal as one; and the command line.

(defrecord input bytes index end name)

(defun make-string-input (string name)
  (let ((whole (if (eq (string-start string) 0) string (string-append string))))
    (make-input (string-bytes whole) 0 (string-length whole) name)))

;; All of IN's text, and what is left of it.
(defun input-text (in) (make-string (input-bytes in) 0 (input-end in)))
(defun input-remainder (in) (sub-string (input-text in) (min (input-index in) (input-end in))))

;; Makes STRING, which starts its bytes, all that is left of IN.
(defun input-refill (in string)
  (setf (input-bytes in) (string-bytes string)
        (input-index in) 0
        (input-end in) (string-length string)))

;; Holds the last line that was typed.
(defvar *terminal-input* (make-string-input "" t))
(defvar *prompt* nil)

(defvar *input-ended* nil)
(defconstant +terminal-block-size+ 2000)

(defun terminal-line-pending-p ()
  (> (string-length (string-trim (input-remainder *terminal-input*))) 0))

(defun discard-terminal-line () (input-refill *terminal-input* ""))

;; Adds to LINE what the monitor gives at one call, and returns NIL at the end of input.
(defun read-terminal-block (prompt line)
  (let* ((bytes (make-bytes (1+ +terminal-block-size+)))
         (read (jsys +rdtty+ bytes (logor +rd-bel+ +rd-crf+ +terminal-block-size+)
                     (if prompt (asciz-bytes prompt) 0))))
    (when read
      (write-bytes (make-string bytes 0 (- +terminal-block-size+ (right-half (jsys-result 2))))
                   line)
      t)))

;; Reads a line, with its end, or returns NIL. PROMPT, already written, is for retyping.
(defun read-typed-line (prompt)
  (flush-output *terminal*)
  (when *dribble* (flush-output *dribble*))
  (let ((line (make-string-output)))
    (while (not (or *input-ended* (string-suffix-p "\n" (output-contents line))))
      (setq *input-ended* (not (read-terminal-block prompt line))))
    (setf (output-column *terminal*) 0)
    (when (> (output-length line) 0)
      (let ((text (decode-text (output-contents line))))
        (when *dribble* (dribble-text text))
        text))))

(defun prompt-for-line (prompt)
  (when prompt (write-string prompt *terminal*))
  (read-typed-line prompt))

(defun read-terminal-line (prompt)
  (let ((line (if (terminal-line-pending-p)
                  (input-remainder *terminal-input*)
                  (prompt-for-line prompt))))
    (discard-terminal-line)
    (when line
      (let ((end (find-char #\newline line)))
        (when end (input-refill *terminal-input* (string-append (sub-string line (1+ end)))))
        (sub-string line 0 end)))))

;;; The command line.

(defvar *command-arguments* nil)
(defun command-arguments () *command-arguments*)

;; The words of LINE, in which a blank may be quoted.
(defun command-line-words (line)
  (let ((words nil) (word (make-string-output)) (quoted nil))
    (do-chars (char (string-append line " ") (dreverse words))
      (cond (quoted (write-byte char word) (setq quoted nil))
            ((eq char +quote-next+) (setq quoted t))
            ((not (blank-char-p char)) (write-byte char word))
            ((> (output-length word) 0)
             (push (output-string word) words)
             (clear-output word))))))

(defun read-command-line ()
  (let* ((count (if (jsys +rscan+ 0) (jsys-result 1) 0))
         (bytes (make-bytes count)))
    (when (> count 0) (jsys +sin+ +priin+ bytes (- count)))
    (setq *command-arguments* (cdr (command-line-words (bytes-string bytes))))
    (setq *input-ended* nil)
    (discard-terminal-line)))

(push #'read-command-line *start-up-hooks*)
