;;; From a specification's text to lexemes.

;; TYPE is NAME, LITERAL, CODE, END, or the reserved word or delimiter itself.
(defrecord lexeme type value line)

(defconstant +reserved-words+
  '(add backtrack dump empty float int mark norecurs not optimize pointer prefix profile recurs save
    string trace zero))

;; Longer ones first.
(defconstant +delimiters+ '(=> %% != == >= <= : |;| |.| ^ |(| |)| < >))

(defconstant +escapes+
  '((#\n . #\newline) (#\t . #\tab) (#\b . 8) (#\r . #\return) (#\f . #\page) (#\a . 7) (#\v . 11)))

(define-constants +largest-int+ 2147483647   +most-float-digits+ 300)

(defvar *source* nil)
(defvar *position* 0)
(defvar *line* 1)

(defun next-char (ahead) (char-at *source* (+ *position* (or ahead 0))))

(defun take-char ()
  (let ((char (next-char)))
    (when char (incf *position*))
    (when (eq char #\newline) (incf *line*))
    char))

(defun taken-since (start) (sub-string *source* start *position*))

(defun take-while (test)
  (let ((start *position*))
    (while (funcall test (next-char))
      (take-char))
    (taken-since start)))

;; Takes TEXT if it comes next.
(defun take-text (text)
  (when (string-prefix-p text (sub-string *source* *position*))
    (incf *position* (string-length (text-of text)))))

(defun c-letter-p (char) (or (upper-char-p char) (lower-char-p char)))
(defun c-name-char-p (char) (or (c-letter-p char) (digit-char-p char) (eq char #\_)))

(defun skip-separators ()
  (loop (take-while #'blank-char-p)
        (let ((line *line*))
          (unless (take-text "/*") (return nil))
          (while (not (take-text "*/"))
            (unless (take-char) (return (fault-at line "unterminated comment")))))))

(defun word-lexeme ()
  (let ((word (intern-string (take-while #'c-name-char-p))))
    (make-lexeme (if (memb word +reserved-words+) word 'name) word *line*)))

;;; Literals

;; Leading zeros are dropped, since C would take the digits as octal.
(defun integer-literal (text)
  (let ((value (parse-number text)))
    (unless (and (fixp value) (<= (- -1 +largest-int+) value) (<= value +largest-int+))
      (fault-at *line* "integer out of range -> ~a" text)
      (setq value 1))
    (make-literal 'int (integer-string value))))

(defun number-literal ()
  (let ((start *position*))
    (take-text "-")
    (take-while #'digit-char-p)
    (cond ((and (eq (next-char) #\.) (digit-char-p (next-char 1)))
           (take-char)
           (take-while #'digit-char-p)
           (when (> (- *position* start) +most-float-digits+) (fault-at *line* "number too long"))
           (make-literal 'float (taken-since start)))
          (t (integer-literal (taken-since start))))))

(defun digit-weight (char radix)
  (let ((weight (and char (find-char (char-upcase char) "0123456789ABCDEF"))))
    (and weight (< weight radix) weight)))

;; The byte that up to MOST digits spell.
(defun take-code (radix most)
  (let ((code 0))
    (dotimes (i most)
      (unless (digit-weight (next-char) radix) (return nil))
      (setq code (+ (* code radix) (digit-weight (take-char) radix))))
    (logand code #o377)))

;; The character that follows a backslash, or NIL where the line is only continued.
(defun take-escape ()
  (if (digit-weight (next-char) 8)
      (take-code 8 3)
      (let ((char (take-char)))
        (cond ((eq char #\newline) nil)
              ((and (eq char #\x) (digit-weight (next-char) 16)) (take-code 16 2))
              (t (or (cdr (assoc char +escapes+)) char))))))

(defun string-literal ()
  (make-literal 'string
                (with-output-to-string (out)
                  (loop (let ((char (next-char)))
                          (when (memb char '(nil #\newline))
                            (return (fault-at *line* "newline embedded in string")))
                          (take-char)
                          (when (eq char #\") (return nil))
                          (when (eq char #\\) (setq char (take-escape)))
                          (when char (write-char char out)))))))

;;; The rest

;; C code ends where its braces balance, wherever in it they stand.
(defun code-lexeme ()
  (let ((start *position*) (line *line*) (depth 0))
    (loop (case (take-char)
            (#\{ (incf depth))
            (#\} (when (eq (decf depth) 0) (return (make-lexeme 'code (taken-since start) line))))
            (nil (return (fault-at line "unterminated C code")))))))

(defun stray-character ()
  (let ((char (take-char)))
    (take-while (lambda (char) (and char (> char #\delete))))
    (if (find-char char "!=%")
        (fault-at *line* "unexpected '~c'" char)
        (fault-at *line* "unexpected or undefined character"))))

;; The next lexeme, or NIL after a fault.
(defun take-lexeme ()
  (let ((char (next-char)) (line *line*))
    (cond ((c-letter-p char) (word-lexeme))
          ((digit-char-p (if (eq char #\-) (next-char 1) char))
           (make-lexeme 'literal (number-literal) line))
          ((take-text "\"") (make-lexeme 'literal (string-literal) line))
          ((eq char #\{) (code-lexeme))
          (t (let ((delimiter (find-first (delimiter +delimiters+) (take-text delimiter))))
               (if delimiter (make-lexeme delimiter delimiter line) (stray-character)))))))

;; Lexemes are taken one at a time, so that faults are reported in the order of their lines.
(defun next-lexeme ()
  (loop (skip-separators)
        (let ((lexeme (if (next-char)
                          (take-lexeme)
                          (make-lexeme 'end nil (max 1 (1- *line*))))))
          (when lexeme (return lexeme)))))
