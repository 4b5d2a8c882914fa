;;; The user's terminal: reading lines, pausing a trace, and the copy that is ufe.output.

(define-constants +gttyp+ #o303 +mtopr+ #o77 +morll+ #o32 +paper-terminal+ #o10)

;; The copy of the output is cut to its last half when it passes this many bytes.
(defconstant +most-output-kept+ 2000000)

(defvar *lines-traced* 0)

;; Whether a person is at a screen, and not a pipe or a file.
(defun attended-p ()
  (and (jsys +gttyp+ +priin+) (neq (jsys-result 2) +paper-terminal+)))

(defun screen-rows () (and (jsys +mtopr+ +priin+ +morll+) (jsys-result 3)))

;; A typed line without its end, or nil at the end of input.
(defun user-line (prompt)
  (setq *lines-traced* 0)
  (interruptibly (read-terminal-line prompt)))

;; A program is told once that the input has ended. If it asks again, nobody will ever answer.
(defun answer-line (prompt)
  (when *input-ended* (leave-rita))
  (user-line prompt))

(defun pause-if-screen-is-full ()
  (when (and (attended-p) (> (incf *lines-traced*) (imax 4 (- (or (screen-rows) 0) 2))))
    (fresh-line *terminal*)
    (answer-line "Pausing...")))

(defun start-output-copy () (setq *dribble* (make-string-output)))

(defun trim-output-copy ()
  (when (and *dribble* (> (output-length *dribble*) +most-output-kept+))
    (let ((text (output-contents *dribble*)))
      (write-bytes (sub-string text (- (string-length text) (lsh +most-output-kept+ -1)))
                   (start-output-copy)))))

(defun output-copy ()
  (flush-output *terminal*)
  (output-contents *dribble*))
