;;; Characters and strings, for system Lisp.

(definline char-between-p (char low high) (and char (>= char low) (<= char high)))
(definline digit-char-p (char) (char-between-p char #\0 #\9))
(definline upper-char-p (char) (char-between-p char #\A #\Z))
(definline lower-char-p (char) (char-between-p char #\a #\z))

(defun letter-char-p (char)
  (or (lower-char-p char) (upper-char-p char) (and char (> char #\delete))))

(defun blank-char-p (char)
  (case char ((#\space #\newline #\tab #\return #\page) t)))

;; Whether CHAR is a byte of a UTF-8 character other than its first.
(definline continuation-byte-p (char) (eq (logand char #o300) #o200))

(definline char-upcase (char) (if (lower-char-p char) (- char (- #\a #\A)) char))
(definline char-downcase (char) (if (upper-char-p char) (+ char (- #\a #\A)) char))

(definline char-at (string index)
  (and (< index (string-length string))
       (byte-ref (unchecked (string-bytes string)) (+ (unchecked (string-start string)) index))))

;; The index in its bytes after STRING, which is checked to lie within them.
(definline string-end (string)
  (let ((end (+ (string-start string) (string-length string))))
    (if (> end (bytes-length (string-bytes string))) (lisp-error +illegal-arg+ end) end)))

;; Runs BODY with CHAR bound to each character of STRING.
(defmacro do-chars ((char string result) . body)
  `(let* ((%string ,string)
          (%end (string-end %string))
          (%bytes (unchecked (string-bytes %string)))
          (%index (unchecked (string-start %string))))
     (loop (unless (unchecked (< %index %end)) (return ,result))
           (let ((,char (unchecked (byte-ref %bytes %index)))) ,@body)
           (setq %index (unchecked (1+ %index))))))

(defun bytes-string (bytes) (make-string bytes 0 (bytes-length bytes)))

(defun text-of (x)
  (cond ((string-p x) x)
        ((litatom x) (bytes-string (atom-name x)))
        (t (print-name x))))

(defun sub-string (string start end)
  (let ((end (or end (string-length string))))
    (when (or (< start 0) (< end start) (> end (string-length string)))
      (lisp-error +illegal-arg+ (list start end)))
    (make-string (string-bytes string) (+ (string-start string) start) (- end start))))

(defun char-string (char)
  (let ((bytes (make-bytes 1)))
    (setf (byte-ref bytes 0) char)
    (bytes-string bytes)))

(defun intern-string (string)
  (intern-bytes (string-bytes string) (string-start string) (string-length string)))

;; Copies STRING into BYTES at INDEX, and returns the index after it.
(defun store-string (string bytes index)
  (copy-bytes (string-bytes string) (string-start string) bytes index (string-length string))
  (+ index (string-length string)))

(defun join-strings (texts separator)
  (let ((parts nil) (size 0) (index 0))
    (dolist (text texts)
      (when (and parts separator) (push (text-of separator) parts))
      (push (text-of text) parts))
    (dolist (part parts) (incf size (string-length part)))
    (let ((bytes (make-bytes size)))
      (dolist (part (dreverse parts) (bytes-string bytes))
        (setq index (store-string part bytes index))))))

(defun string-append texts (join-strings texts))

;; Whether PART stands in STRING at INDEX.
(defun string-matches-at-p (part string index)
  (and (>= index 0)
       (do-chars (char part t)
         (unless (eq char (char-at string index)) (return nil))
         (incf index))))

(defun string= (a b) (same-text-p (text-of a) (text-of b)))

(defun string-equal-ci (a b)
  (let ((a (text-of a)) (b (text-of b)))
    (and (eq (string-length a) (string-length b))
         (dotimes (i (string-length a) t)
           (unless (eq (char-upcase (char-at a i)) (char-upcase (char-at b i))) (return nil))))))

(defun string< (a b)
  (let ((b (text-of b)) (index 0))
    (do-chars (char (text-of a) (< index (string-length b)))
      (let ((other (char-at b index)))
        (unless (eq char other) (return (and other (< char other)))))
      (incf index))))

(defun string-prefix-p (prefix text) (string-matches-at-p (text-of prefix) (text-of text) 0))

(defun string-suffix-p (suffix text)
  (let ((suffix (text-of suffix)) (text (text-of text)))
    (string-matches-at-p suffix text (- (string-length text) (string-length suffix)))))

;; A fresh string of the values of FORM for each CHAR of TEXT.
(defmacro map-chars ((char text) form)
  `(let* ((%source (text-of ,text)) (%copy (make-bytes (string-length %source))) (%filled 0))
     (do-chars (,char %source (bytes-string %copy))
       (setf (byte-ref %copy %filled) ,form)
       (incf %filled))))

(defun string-upcase (text) (map-chars (char text) (char-upcase char)))
(defun string-downcase (text) (map-chars (char text) (char-downcase char)))

(defun string-trim (text)
  (let* ((string (text-of text)) (start 0) (end (string-length string)))
    (while (blank-char-p (char-at string start)) (incf start))
    (while (and (> end start) (blank-char-p (char-at string (1- end)))) (decf end))
    (sub-string string start end)))

(defun find-char (char string start)
  (let ((index (or start 0)))
    (loop (let ((found (char-at string index)))
            (cond ((null found) (return nil))
                  ((eq found char) (return index))))
          (incf index))))

(defun find-last-char (char string)
  (let ((index (string-length string)))
    (while (> index 0)
      (decf index)
      (when (eq (char-at string index) char) (return index)))))

(defun find-string (part string start)
  (let* ((part (text-of part))
         (index (or start 0))
         (last (- (string-length string) (string-length part))))
    (while (<= index last)
      (when (string-matches-at-p part string index) (return index))
      (incf index))))

(defun split-string (string char)
  (let ((parts nil) (start 0))
    (loop (let ((end (find-char char string start)))
            (push (sub-string string start end) parts)
            (unless end (return (dreverse parts)))
            (setq start (1+ end))))))

(defun split-lines (string)
  (let ((length (string-length string)))
    (cond ((eq length 0) nil)
          ((eq (char-at string (1- length)) #\newline)
           (split-string (sub-string string 0 (1- length)) #\newline))
          (t (split-string string #\newline)))))

;; Each step stays below 2^30, so nothing is boxed.
(defun content-hash (text)
  (let ((low 1) (high 0))
    (do-chars (char (text-of text) (+ (* high 32768) low))
      (unchecked (setq low (iremainder (+ (* low 263) char 1) 32749))
                 (setq high (iremainder (+ (* high 251) low) 32719))))))
