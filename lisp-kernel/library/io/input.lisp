;;; Interlisp's input functions. Each takes a file, the terminal, a string or an input.

(defvar *primary-input* *terminal-input*)

(defun lisp-input (file)
  (cond ((null file) (settle-input *primary-input*))
        ((eq file t) *terminal-input*)
        ((input-p file) file)
        ((string-p file)
         (make-input (string-bytes file) (string-start file)
                     (+ (string-start file) (string-length file)) file))
        (t (or (lisp-file-input (open-lisp-file file 'input)) (lisp-error +file-not-open+ file)))))

;; What is read from a string is taken off its front.
(defun shorten-string (string in)
  (setf (string-length string) (- (input-end in) (input-index in))
        (string-start string) (input-index in)))

(defmacro with-lisp-input ((in file) . body)
  `(let ((,in (lisp-input ,file)))
     (prog1 (progn ,@body)
       (when (string-p ,file) (shorten-string ,file ,in)))))

;; A list that is typed ends its line, as if no return had followed it.
(defun read (file table)
  (with-lisp-input (in file)
    (let ((form (lisp-read in (getreadtable table))))
      (when (and (eq in *terminal-input*) (listp form) (not *in-read-macro*)
                 (not (terminal-line-pending-p)))
        (setf (input-end in) (input-index in)))
      form)))

(defun skread (file)
  (with-lisp-input (in file)
    (let ((code (or (input-skip-separators in filerdtbl) (input-exhausted in))))
      (if (memb (syntax-class code filerdtbl) '(rightparen rightbracket))
          (character (input-next in))
          (progn (lisp-read in filerdtbl) nil)))))

(defun ratom (file table)
  (with-lisp-input (in file) (lisp-read-atom in (getreadtable table))))

(defun ratoms (last file table)
  (let ((atoms nil))
    (loop (let ((atom (ratom file table)))
            (when (eq atom last) (return (dreverse atoms)))
            (push atom atoms)))))

(defun rstring (file table)
  (with-lisp-input (in file)
    (unless (input-peek in) (input-exhausted in))
    (string-append (lisp-read-token in (getreadtable table)))))

(defun ratest (what)
  (case what ((nil) *token-was-break*) (1 *token-escaped*) (t *token-separated*)))

(defun readccode (file) (with-lisp-input (in file) (input-next in)))
(defun readc (file) (character (readccode file)))

(defun peekccode (file)
  (with-lisp-input (in file) (or (input-peek in) (input-exhausted in))))

(defun peekc (file) (character (peekccode file)))

(defun bin (file)
  (with-lisp-input (in file)
    (input-next in)
    (byte-ref (input-bytes in) (1- (input-index in)))))

(defun input-last-code (in)
  (when (> (input-index in) 0)
    (let ((byte (char-at (input-text in) (1- (input-index in)))))
      (if (eq byte #\newline) +eol+ byte))))

(defun lastc (file)
  (let ((code (input-last-code (lisp-input file))))
    (and code (character code))))

(defun skipseprs (file table)
  (with-lisp-input (in file)
    (let ((code (input-skip-separators in (getreadtable table))))
      (and code (character code)))))

(defun eofp (file)
  (let ((in (lisp-input file)))
    (and (neq in *terminal-input*) (>= (input-index in) (input-end in)))))

;; Unless ANYTHING will do, the end of a typed line alone does not count.
(defun readp (file anything)
  (let* ((in (lisp-input file)) (left (input-remainder in)))
    (and (> (string-length left) 0)
         (or (and anything t) (neq in *terminal-input*) (not (string= left "\n"))))))

;;; The terminal.

;; A line goes on after "..." if it ends in a blank.
(defun readline (table line)
  (let ((in *terminal-input*) (table (getreadtable (or table t))) (forms (reverse line)))
    (while (terminal-line-pending-p)
      (if (memb (syntax-class (input-skip-separators in table) table) '(rightparen rightbracket))
          (discard-terminal-line)
          (push (lisp-read in table) forms))
      (when (string= (input-remainder in) " \n")
        (let ((*prompt* "...")) (input-replenish in))))
    (discard-terminal-line)
    (dreverse forms)))

(defvar *saved-line* nil)

(defun clearbuf (file save)
  (when (eq (lisp-input file) *terminal-input*)
    (when (and save (terminal-line-pending-p))
      (setq *saved-line* (input-remainder *terminal-input*)))
    (discard-terminal-line))
  nil)

(defun linbuf (get) (if get *saved-line* (setq *saved-line* nil)))

;; Makes TEXT the next input, after what is still unread.
(defun bksysbuf (text escaped table)
  (input-refill *terminal-input*
                (string-append (input-remainder *terminal-input*) (print-name text escaped table)))
  text)

(defun bklinbuf (text)
  (discard-terminal-line)
  (bksysbuf text))
