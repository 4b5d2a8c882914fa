;;; Interlisp's strings. Positions count from 1, or from -1 at the end.

;; An atom's name is copied, since RPLSTRING may change the string.
(defun mkstring (x escaped table)
  (cond ((string-p x) x)
        ((and (litatom x) (not escaped)) (string-append x))
        (t (print-name x escaped table))))

(defun copystring (x) (string-append x))

(defun concat parts (join-strings parts))
(defun concatlist (parts) (join-strings parts))
(defun strequal (a b) (same-text-p a b))

(defun allocstring (length fill)
  (let ((bytes (make-bytes length)) (code (if fill (syntax-code fill) 0)))
    (dotimes (i length (bytes-string bytes)) (setf (byte-ref bytes i) code))))

;; The part shares its characters with X. OLD, if it is a string, is made to stand for it.
(defun substring (x first last old)
  (let* ((string (mkstring x))
         (start (position-index (or first 1) string))
         (end (1+ (position-index (or last -1) string))))
    (when (and (>= start 0) (< start end) (<= end (string-length string)))
      (let ((part (sub-string string start end)))
        (when (string-p old)
          (setf (string-bytes old) (string-bytes part) (string-start old) (string-start part)
                (string-length old) (string-length part)))
        (or (stringp old) part)))))

(defun gnccode (x)
  (let* ((string (mkstring x)) (code (char-at string 0)))
    (when code
      (incf (string-start string))
      (decf (string-length string)))
    code))

(defun glccode (x)
  (let* ((string (mkstring x)) (code (nthcharcode string -1)))
    (when code (decf (string-length string)))
    code))

(defun gnc (x) (let ((code (gnccode x))) (and code (character code))))
(defun glc (x) (let ((code (glccode x))) (and code (character code))))

(defun rplstring (x position new)
  (let* ((string (mkstring x))
         (text (string-append new))
         (index (position-index position string)))
    (when (or (< index 0) (> (+ index (string-length text)) (string-length string)))
      (lisp-error +illegal-arg+ new))
    (store-string text (string-bytes string) (+ (string-start string) index))
    string))

(defun rplcharcode (x position code) (rplstring x position (char-string code)))

;;; Searching.

;; Whether PATTERN is in STRING at INDEX. The code SKIP in it stands for any.
(defun wild-match-at-p (pattern string index skip)
  (do-chars (char pattern t)
    (unless (or (eq char (char-at string index)) (eq char skip)) (return nil))
    (incf index)))

;; The first index from FIRST to LAST at which PATTERN is in STRING.
(defun wild-search (pattern string first last skip)
  (let ((last (min last (- (string-length string) (string-length pattern))))
        (skip (and skip (chcon1 skip))))
    (while (and (>= first 0) (<= first last))
      (when (wild-match-at-p pattern string first skip) (return first))
      (incf first))))

(defun strpos (pattern x start skip anchor tail)
  (let* ((pattern (text-of pattern))
         (string (text-of x))
         (first (position-index (or start 1) string))
         (index (wild-search pattern string first (if anchor first (string-length string)) skip)))
    (and index (> (string-length pattern) 0)
         (+ index 1 (if tail (string-length pattern) 0)))))

(defun strmemb (pattern x)
  (let ((position (strpos pattern x)))
    (and position (substring x position))))

;; An array with an element for each code, after the first.
(defun makebittable (chars negate old)
  (let ((table (if (and (vector-p old) (eq (arraysize old) 256)) old (array 256))))
    (dotimes (code 256) (seta table (1+ code) (and negate t)))
    (dolist (char chars table) (seta table (1+ (syntax-code char)) (not negate)))))

(defun strposl (chars x start negate)
  (let* ((string (text-of x))
         (codes (map-list (char chars) (syntax-code char)))
         (index (position-index (or start 1) string)))
    (while (and (>= index 0) (< index (string-length string)))
      (let ((code (char-at string index)))
        (incf index)
        (when (neq (not negate) (not (if (vector-p chars) (elt chars (1+ code)) (memb code codes))))
          (return index))))))
