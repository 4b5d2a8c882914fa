;;; The lexer. A token's value is a string, a number, or an atom for a word or a mark.

(defrecord token value start end)

(defun character-set (characters)
  (let ((set (make-vector 256)))
    (dotimes (i (string-length characters) set)
      (setf (vref set (char-at characters i)) t))))

;; The characters that are tokens by themselves, and those beside blanks that may end a word.
(defvar *break-characters* (character-set "(){},<>=;'`:?!@]"))
(defvar *word-enders* (character-set "(){},<>=;'`:?!@][\".~"))

;; The index of the first character from I on that passes TEST, or the length of TEXT.
(defmacro scan-until ((char text i) test)
  `(let ((%bytes (string-bytes ,text))
         (%index (+ (string-start ,text) ,i))
         (%end (+ (string-start ,text) (string-length ,text))))
     (unchecked (while (and (< %index %end) (not (let ((,char (byte-ref %bytes %index))) ,test)))
                  (incf %index)))
     (- %index (string-start ,text))))

;; The index past the comment that opens at START.
(defun comment-end (text start)
  (let ((depth 0) (i start))
    (loop (case (char-at text i)
            (#\[ (incf depth))
            (#\] (decf depth))
            ((nil) (raise-fault "Line contains unterminated comment" start)))
          (incf i)
          (when (eq depth 0) (return i)))))

;; Where the next token starts, or nil.
(defun next-token-start (text i)
  (loop (let ((char (char-at text i)))
          (cond ((null char) (return nil))
                ((<= char #\space) (incf i))
                ((eq char #\[) (setq i (comment-end text i)))
                (t (return i))))))

;; Whether the character at I ends a rule: only blanks or a comment may follow it on its line.
(defun terminal-at-p (text i)
  (when (memb (char-at text i) '(#\. #\! #\?))
    (incf i)
    (while (memb (char-at text i) '(#\space #\tab #\return))
      (incf i))
    (memb (char-at text i) '(#\newline #\[ nil))))

(defun negating-tilde-p (text i)
  (and (eq (char-at text i) #\~) (memb (char-at text (1+ i)) '(#\= #\< #\>))))

;; An arm of "match" or "select" may end with a word such as WHAT?.
(defun end-of-word (text start)
  (let ((i (scan-until (char text start) (or (<= char #\space) (vref *word-enders* char)))))
    (if (case (char-at text i)
          (#\. (terminal-at-p text i))
          (#\~ (negating-tilde-p text i))
          ((#\? #\!) (neq (char-at text (1+ i)) #\;))
          (t t))
        i
        (end-of-word text (1+ i)))))

(defun end-of-token (text start)
  (let ((char (char-at text start))
        (end (1+ start)))
    (cond ((eq char #\")
           (1+ (or (find-char #\" text end)
                   (raise-fault "Syntax error is a string that is never closed" start))))
          ((or (vref *break-characters* char) (negating-tilde-p text start)) end)
          (t (end-of-word text end)))))

;; The value of a word such as 7742Q, or nil.
(defun octal-value (word)
  (let ((first (if (eq (char-at word 0) #\-) 1 0))
        (end (1- (string-length word)))
        (value 0))
    (when (and (eq (char-at word end) #\Q) (< first end) (<= (- end first) 12))
      (dotimes (i (- end first) (if (eq first 1) (- value) value))
        (let ((digit (- (char-at word (+ first i)) #\0)))
          (unless (and (>= digit 0) (< digit 8)) (return nil))
          (setq value (logor (llsh value 3) digit)))))))

(defconstant +case-shift+ (- #\A #\a))

(defun capitalised-part (text start end)
  (let ((bytes (make-bytes (- end start))))
    (unchecked
      (dotimes (i (- end start))
        (let ((char (byte-ref (string-bytes text) (+ (string-start text) start i))))
          (setf (byte-ref bytes i)
                (if (and (>= char #\a) (<= char #\z)) (+ char +case-shift+) char)))))
    (make-string bytes 0 (- end start))))

(defun spelled-value (word)
  (or (and (<= (char-at word 0) #\9) (or (parse-number word) (octal-value word)))
      (intern-string word)
      +nil-word+))

(defun token-at (text start)
  (let ((end (end-of-token text start)))
    (make-token (if (eq (char-at text start) #\")
                    (string-append (sub-string text (1+ start) (1- end)))
                    (spelled-value (capitalised-part text start end)))
                start end)))

(defun tokens-between (text start end)
  (let ((tokens nil))
    (while (and (< start end) (setq start (next-token-start text start)) (< start end))
      (push (token-at text start) tokens)
      (setq start (token-end (car tokens))))
    (dreverse tokens)))

(defun text-tokens (text) (tokens-between text 0 (string-length text)))
