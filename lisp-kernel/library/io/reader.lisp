;;; Interlisp's reader, on an input and a readtable.

;; The characters of the atom being read.
(defvar *lisp-token* (make-string-output))

;; What RATEST tells: whether the last atom had an escape, was a break, or followed a separator.
(defvar *token-escaped* nil)
(defvar *token-was-break* nil)
(defvar *token-separated* nil)

;; Inside a read macro: LIST if it was met in a list, and otherwise T.
(defvar *in-read-macro* nil)

(defconstant +longest-atom+ 125)

;; The next code of IN, or NIL at its end.
(definline input-peek (in)
  (when (or (< (input-index in) (input-end in)) (input-replenish in))
    (let ((byte (byte-ref (input-bytes in) (input-index in))))
      (if (eq byte #\newline) +eol+ byte))))

(definline input-skip (in) (incf (input-index in)))

(defun input-next (in)
  (prog1 (or (input-peek in) (input-exhausted in)) (input-skip in)))

;; Skips characters of CLASS as far as the end of the line, and returns where they began. This is
;; the quick part of what the reader does; the rest takes one character at a time.
(definline input-skip-class (in table class)
  (let* ((start (input-index in)) (index start) (classes (readtable-classes table)))
    (unchecked
     (let ((bytes (input-bytes in)) (end (input-end in)))
       (while (and (< index end)
                   (let ((byte (byte-ref bytes index)))
                     (and (neq byte #\newline) (eq (vref classes byte) class))))
         (setq index (1+ index)))
       (setf (input-index in) index)
       start))))

;; The run of ordinary characters that comes next, shared with IN's text.
(defun input-take-run (in table)
  (let ((start (input-skip-class in table 'other)))
    (make-string (input-bytes in) start (- (input-index in) start))))

;; Skips separators, and returns the next code, or NIL at the end.
(defun input-skip-separators (in table)
  (loop (input-skip-class in table 'seprchar)
        (let ((code (input-peek in)))
          (unless (and code (eq (syntax-class code table) 'seprchar)) (return code)))
        (input-skip in)))

;;; Atoms.

(defun octal-number (name)
  (let* ((start (after-sign name 0)) (end (1- (string-length name))) (n 0))
    (when (> end start)
      (do-chars (char (sub-string name start end) (if (eq (char-at name 0) #\-) (- n) n))
        (unless (char-between-p char #\0 #\7) (return nil))
        (setq n (logor (llsh n 3) (- char #\0)))))))

(defun lisp-number (name)
  (and (char-between-p (char-at name 0) #\+ #\9)
       (cond ((eq (char-at name (1- (string-length name))) #\Q) (octal-number name))
             ((find-char #\e name) nil)
             (t (parse-number name)))))

;; The number or literal atom that NAME spells.
(defun string-atom (name)
  (cond ((> (string-length name) +longest-atom+)
         (lisp-error +atom-too-long+ (string-append (sub-string name 0 20) "...")))
        ((lisp-number name))
        (t (intern-string name))))

(defun ends-token-p (class)
  (if (read-macro-p class)
      (eq (read-macro-context class) 'always)
      (neq class 'escape)))

;; Reads up to a break or a separator. The string is good until the next token is read.
(defun lisp-read-token (in table)
  (setq *token-escaped* nil)
  (setq *token-was-break* nil)
  (let* ((run (input-take-run in table))
         (next (and (< (input-index in) (input-end in)) (syntax-class (input-peek in) table))))
    (case next
      ((seprchar rightparen) run)
      (t (finish-token run in table)))))

(defun finish-token (beginning in table)
  (let ((token (clear-output *lisp-token*)))
    (write-bytes beginning token)
    (loop (let* ((code (or (input-peek in) (return nil)))
                 (class (syntax-class code table)))
            (when (and (neq class 'other) (ends-token-p class)) (return nil))
            (input-skip in)
            (when (and (eq class 'escape) (readtable-escapes table))
              (setq *token-escaped* t)
              (setq code (input-next in)))
            (write-byte code token)))
    (output-contents token)))

(defun lisp-read-break (in)
  (setq *token-was-break* t)
  (setq *token-escaped* nil)
  (string-atom (char-string (input-next in))))

(defun lisp-read-atom (in table)
  (let ((start (input-index in))
        (code (or (input-skip-separators in table) (input-exhausted in))))
    (setq *token-separated* (neq start (input-index in)))
    (if (in-syntax-class-p (syntax-class code table) 'break)
        (lisp-read-break in)
        (string-atom (lisp-read-token in table)))))

(defun lisp-read-string (in table)
  (input-skip in)
  (with-output-to-string (out)
    (loop (write-bytes (input-take-run in table) out)
          (let ((code (input-next in)))
            (case (syntax-class code table)
              (stringdelim (return nil))
              (escape (write-byte (if (readtable-escapes table) (input-next in) code) out))
              (t (write-byte code out)))))))

;;; Read macros.

;; Whether the next character of IN, whose CLASS is a read macro, acts as one there.
(defun read-macro-applies-p (class in table)
  (and (readtable-macros table)
       (or (neq (read-macro-context class) 'alone)
           (let ((after (char-at (input-text in) (1+ (input-index in)))))
             (or (null after) (let ((next (syntax-class after table)))
                                (and (neq next 'other) (ends-token-p next))))))))

;; Calls the macro, and returns the QUEUE of the list being read with what it gave.
(defun run-read-macro (macro in table queue in-list)
  (input-skip in)
  (let ((*in-read-macro* (if in-list 'list (or *in-read-macro* t)))
        (function (read-macro-function macro))
        (file (if (or (eq in *terminal-input*) (input-file in)) (input-name in) in)))
    (case (read-macro-type macro)
      (macro (queue-add queue (if (eq function '|READ'|)
                                  (read-quotation in table)
                                  (funcall function file table))))
      (splice (lconc queue (listp (funcall function file table))))
      (t (or (listp (funcall function file table (and in-list queue))) (make-queue))))))

;; A quote mark with nothing right after it is only itself.
(defun read-quotation (in table)
  (let ((code (input-peek in)))
    (if (or (null code) (memb (syntax-class code table) '(seprchar rightparen rightbracket)))
        '|'|
        (list 'quote (lisp-read in table)))))

(defun |READ'| (file table) (list 'quote (read file table)))

(defun inreadmacrop () (and *in-read-macro* (if (eq *in-read-macro* 'list) 1 0)))

(defun setreadmacroflg (flag)
  (prog1 (and *in-read-macro* t) (setq *in-read-macro* (and flag t))))

;;; Lists.

;; Reads what begins with a character of CLASS, which is neither a closer nor a macro at work.
(defun lisp-read-element (class in table in-list)
  (case class
    (other (string-atom (lisp-read-token in table)))
    (leftparen (lisp-read-list in table (not in-list)))
    (leftbracket (lisp-read-list in table t))
    (stringdelim (lisp-read-string in table))
    (breakchar (lisp-read-break in))
    (t (if (ends-token-p class) (lisp-read-break in) (string-atom (lisp-read-token in table))))))

;; A period is special only between the last two elements. BEFORE-DOT is the cell before one.
(defun finish-read-list (queue before-dot)
  (when (and before-dot (eq (cddr before-dot) (cdr queue)))
    (setf (cdr before-dot) (caddr before-dot)))
  (queue-items queue))

;; A right bracket closes each list up to one that TAKES-BRACKET.
(defun lisp-read-list (in table takes-bracket)
  (input-skip in)
  (let ((queue (make-queue)) (before-dot nil))
    (loop (let ((class (syntax-class (or (input-skip-separators in table) (input-exhausted in))
                                     table)))
            (cond ((or (eq class 'rightparen) (eq class 'rightbracket))
                   (when (or takes-bracket (eq class 'rightparen)) (input-skip in))
                   (return (finish-read-list queue before-dot)))
                  ((and (read-macro-p class) (read-macro-applies-p class in table))
                   (setq queue (run-read-macro class in table queue t)))
                  (t (let ((element (lisp-read-element class in table t)))
                       (when (and (eq element '|.|) (not *token-escaped*))
                         (setq before-dot (cdr queue)))
                       (queue-add queue element))))))))

;; Reads the next form. A closer that closes nothing is NIL.
(defun lisp-read-form (in table eof)
  (loop (let ((class (syntax-class (or (input-skip-separators in table) (return eof)) table)))
          (cond ((or (eq class 'rightparen) (eq class 'rightbracket))
                 (when *in-read-macro* (lisp-error +read-macro-context-error+ nil))
                 (input-skip in)
                 (return nil))
                ((and (read-macro-p class) (read-macro-applies-p class in table))
                 (let ((forms (queue-items (run-read-macro class in table (make-queue) nil))))
                   (when (and forms (neq (read-macro-type class) 'splice))
                     (return (if (cdr forms) forms (car forms))))))
                (t (return (lisp-read-element class in table (eq *in-read-macro* 'list))))))))

(defun lisp-read (in table)
  (let ((form (lisp-read-form in table in)))
    (if (eq form in) (input-exhausted in) form)))

(defun skip-to-form (in table)
  (while (memb (syntax-class (or (input-skip-separators in table) #\space) table)
               '(rightparen rightbracket))
    (input-skip in)))

(defun read-next (in eof)
  (skip-to-form in *terminal-readtable*)
  (lisp-read-form in *terminal-readtable* eof))

(defun read-all (string)
  (let ((in (make-string-input string)) (forms nil))
    (loop (let ((form (read-next in in)))
            (when (eq form in) (return (dreverse forms)))
            (push form forms)))))
