;;; Sources of commands, and the tokens of one command.

;; ORIGIN is TYPED, ARGUMENT (of the command line), LOAD, FLOAD or SELF. NAME is nil if it is typed.
;; Typed TEXT grows in BUFFER until a command is whole.
(defrecord source origin name text index line buffer)

;; KIND is WORD, NUMBER, STRING, LABEL, END, BAD (VALUE says why) or a punctuation character.
(defrecord token kind value start end line)

(defvar *source* nil)

;; Whether part of a command or comment has been read, so that a further line gets no prompt.
(defvar *begun* nil)

(defvar *name-enders* (make-bytes 256))

(do-chars (char "<>[]{}()&:';,\"?") (setf (byte-ref *name-enders* char) 1))
(dotimes (char (1+ #\space)) (setf (byte-ref *name-enders* char) 1))

(defun text-source (origin name text) (make-source origin name text 0 1))

(defun drop-typed-text (source)
  (setf (source-buffer source) (make-string-output) (source-text source) "" (source-index source) 0)
  source)

;; Adds a line from the terminal, and is nil at the end of input. An escape drops the command.
(defun read-source-line (source)
  (unless *begun*
    (drop-typed-text source)
    (fresh-line *terminal*))
  (let ((line (user-line (if *begun* nil "* "))))
    (when line
      (when (find-char #\escape line) (throw 'command-dropped (drop-typed-text source)))
      (write-bytes line (source-buffer source))
      (write-byte #\newline (source-buffer source))
      (setf (source-text source) (output-contents (source-buffer source))))))

(definline source-char () (char-at (source-text *source*) (source-index *source*)))

;; The next character, for which a line is read if need be; nil at the end.
(defun peek-source ()
  (or (source-char)
      (and (eq (source-origin *source*) 'typed) (read-source-line *source*) (source-char))))

(defun take-source-char ()
  (let ((char (peek-source)))
    (when char (incf (source-index *source*)))
    (when (eq char #\newline) (incf (source-line *source*)))
    char))

(defun source-since (start) (sub-string (source-text *source*) start (source-index *source*)))

;;; Each scanner starts after the first character, and gives (kind . value), or nil for no token.

;; Brackets may nest.
(defun scan-comment ()
  (let ((*begun* t) (depth 1))
    (while (> depth 0)
      (case (take-source-char)
        ((nil) (return '(bad . "this comment has no closing ]")))
        (#\[ (incf depth))
        (#\] (decf depth))))))

(defun scan-string ()
  (let ((*begun* t) (out (make-string-output)))
    (loop (let ((char (take-source-char)))
            (cond ((null char) (return '(bad . "this string has no closing quote")))
                  ((eq char #\") (return (cons 'string (output-string out))))
                  ((and (eq char #\^) (arrow-code (peek-source)))
                   (write-byte (arrow-code (take-source-char)) out))
                  (t (write-byte char out)))))))

(defun scan-label ()
  (let ((start (source-index *source*)))
    (while (not (memb (source-char) '(#\' #\newline #\; nil))) (take-source-char))
    (if (eq (source-char) #\')
        (prog1 (cons 'label (string-trim (source-since start))) (take-source-char))
        '(bad . "this pattern label has no closing quote"))))

(defun scan-word (start)
  (while (eq (byte-ref *name-enders* (or (source-char) 0)) 0) (incf (source-index *source*)))
  (let* ((text (source-since start))
         (number (and (<= (char-at text 0) #\9) (numeral-value text))))
    (if number
        (cons 'number number)
        (let ((word (find-word (string-downcase text))))
          (unless (memb (word-atom word) '(a an the)) (cons 'word word))))))

(defun scan-from (char start)
  (case char
    ((nil) '(end))
    (#\[ (scan-comment))
    (#\" (scan-string))
    (#\' (scan-label))
    (#\: nil)
    (#\& (cons 'word (find-word "and")))
    (t (cond ((<= char #\space) nil)
             ((eq (byte-ref *name-enders* char) 1) (list char))
             (t (scan-word start))))))

;; Blanks, comments, colons and articles are passed over.
(defun read-token ()
  (loop (peek-source)
        (let* ((start (source-index *source*))
               (line (source-line *source*))
               (found (scan-from (and (source-char) (take-source-char)) start)))
          (when found
            (return (make-token (car found) (cdr found) start (source-index *source*) line))))))

(defun token-keyword (token)
  (and token (eq (token-kind token) 'word) (word-atom (token-value token))))

;; The tokens of *SOURCE* up to and with a semicolon, the question mark of a WHAT, or the end.
(defun read-command-tokens ()
  (let* ((*begun* nil)
         (opening (read-token))
         (tokens (list opening)))
    (setq *begun* t)
    (while (not (case (token-kind (car tokens))
                  ((#\; end) t)
                  (#\? (eq (token-keyword opening) 'what))))
      (push (read-token) tokens))
    (dreverse tokens)))
