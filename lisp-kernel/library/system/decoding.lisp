;;; The one decoder: whatever an editor or a tape made of a text, it becomes plain UTF-8.

(define-constants
  +byte-order-mark+ 65279 +replacement-character+ 65533 +end-of-text+ #o32
  +high-surrogates+ 55296 +low-surrogates+ 56320 +after-surrogates+ 57344 +supplementary+ 65536)

;; What Windows-1252 has at the codes from 128 to 159, where it differs from Latin-1.
(defvar *windows-1252*
  (list-vector '(8364 129 8218 402 8222 8230 8224 8225 710 8240 352 8249 338 141 381 143
                 144 8216 8217 8220 8221 8226 8211 8212 732 8482 353 8250 339 157 382 376)))

(defun write-utf-8 (code out)
  (if (< code 128)
      (write-byte code out)
      (let ((more (cond ((< code 2048) 1) ((< code +supplementary+) 2) (t 3))))
        (write-byte (logor (logand (lsh #o7600 (- more)) #o377) (lsh code (* -6 more))) out)
        (while (> more 0)
          (decf more)
          (write-byte (logor #o200 (logand (lsh code (* -6 more)) #o77)) out)))))

;; How many bytes follow the one at INDEX in a UTF-8 character, or NIL if none starts there.
(defun utf-8-extent (string index)
  (let* ((first (char-at string index))
         (more (cond ((< first #o200) 0) ((< first #o302) nil) ((< first #o340) 1)
                     ((< first #o360) 2) ((< first #o365) 3))))
    (dotimes (i (or more 0) more)
      (unless (continuation-byte-p (or (char-at string (+ index i 1)) 0)) (return nil)))))

(defun utf-8-code (string index more)
  (let ((code (logand (char-at string index) (if (eq more 0) #o177 (lsh #o77 (- more))))))
    (dotimes (i more code)
      (setq code (logor (lsh code 6) (logand (char-at string (+ index i 1)) #o77))))))

;; Calls TAKE on each code of STRING. A byte that is not part of UTF-8 is Windows-1252.
(defun map-byte-codes (string take)
  (let ((index 0))
    (while (< index (string-length string))
      (let ((more (utf-8-extent string index))
            (byte (char-at string index)))
        (funcall take (cond (more (utf-8-code string index more))
                            ((< byte 160) (vref *windows-1252* (- byte 128)))
                            (t byte)))
        (incf index (1+ (or more 0)))))))

;; Calls TAKE on each code of the UTF-16 STRING, whose high bytes are at the offset HIGH.
(defun map-utf-16-codes (string high take)
  (let ((pending nil))
    (dotimes (i (lsh (string-length string) -1))
      (let ((unit (+ (* 256 (char-at string (+ i i high))) (char-at string (- (+ i i 1) high)))))
        (cond ((or (< unit +high-surrogates+) (>= unit +after-surrogates+)) (funcall take unit))
              ((< unit +low-surrogates+) (setq pending (- unit +high-surrogates+)))
              (pending (funcall take (+ +supplementary+ (lsh pending 10) (- unit +low-surrogates+)))
                       (setq pending nil))
              (t (funcall take +replacement-character+)))))))

;; The offset of the high bytes if STRING is UTF-16, by its mark or by the zeros in its first units.
(defun utf-16-order (string)
  (let ((a (char-at string 0)) (b (char-at string 1)) (c (char-at string 2)) (d (char-at string 3)))
    (cond ((and (eq a 255) (eq b 254)) 1)
          ((and (eq a 254) (eq b 255)) 0)
          ((and (eq b 0) (eq d 0) (neq c 0)) 1)
          ((and (eq a 0) (eq c 0) (neq d 0)) 0))))

;; What CODE stands for in plain text, or NIL for nothing. Curly double quotes are the writer's own
;; when they are between straight ones.
(defun plain-code (code previous quoted keep-quotes)
  (case code
    ((0 +byte-order-mark+ +end-of-text+ 8203) nil)
    ((#\return 8232 8233) #\newline)
    (#\newline (unless (eq previous #\return) code))
    (#\page (unless (or (eq previous #\newline) (eq previous #\return)) #\space))
    ((160 8199 8239) #\space)
    ((8216 8217) (if keep-quotes code #\'))
    ((8220 8221 8222) (if (or keep-quotes quoted) code #\"))
    (t code)))

(defun plain-ascii-p (string)
  (do-chars (char string t)
    (unless (unchecked (if (< char #\space) (or (eq char #\newline) (eq char #\tab)) (< char 128)))
      (return nil))))

(defun recode-text (string keep-quotes)
  (with-output-to-string (out)
    (let* ((previous #\newline)
           (quoted nil)
           (order (utf-16-order string))
           (take (lambda (code)
                   (let ((plain (plain-code code previous quoted keep-quotes)))
                     (when plain (write-utf-8 plain out))
                     (cond ((eq code #\") (setq quoted (not quoted)))
                           ((eq plain #\newline) (setq quoted nil)))
                     (unless (eq code 0) (setq previous code))))))
      (if order (map-utf-16-codes string order take) (map-byte-codes string take)))))

;; As DECODE-TEXT, but the last line may have no end.
(defun decode-characters (string keep-quotes)
  (if (plain-ascii-p string) string (recode-text string keep-quotes)))

(defun decode-text (string keep-quotes)
  (let ((text (decode-characters string keep-quotes)))
    (if (or (eq (string-length text) 0) (string-suffix-p "\n" text))
        text
        (string-append text "\n"))))
