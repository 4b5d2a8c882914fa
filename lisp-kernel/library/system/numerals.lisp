;;; Numbers as text, and back. Floats are converted exactly, by way of long decimal integers.

(definline digit-char (digit) (+ digit (if (< digit 10) #\0 (- #\A 10))))

;; Writes at least COUNT digits. The most negative number has no opposite, but its parts have.
(defun write-digits (n radix count out)
  (let ((others (iquotient n radix)))
    (when (or (neq others 0) (> count 1)) (write-digits (abs others) radix (1- count) out))
    (write-char (digit-char (abs (iremainder n radix))) out)))

(defun write-integer (n radix out)
  (when (< n 0) (write-char #\- out))
  (write-digits n radix 1 out))

;; Writes N as an unsigned word.
(defun write-unsigned (n radix out)
  (if (>= n 0)
      (write-integer n radix out)
      (let* ((half (llsh n -1))
             (low (+ (* 2 (iremainder half radix)) (logand n 1))))
        (write-integer (+ (* 2 (iquotient half radix)) (iquotient low radix)) radix out)
        (write-char (digit-char (iremainder low radix)) out))))

(defun integer-string (n radix)
  (with-output-to-string (out) (write-integer n (or radix 10) out)))

;;; A long integer is a list of digits in base 10,000, the least first.

(define-constants +long-base+ 10000 +long-digits+ 4 +long-factor-limit+ 100000)

;; LONG times FACTOR, plus CARRY.
(defun long-multiply (long factor carry)
  (when (or long (> carry 0))
    (let ((sum (+ (* (or (car long) 0) factor) carry)))
      (cons (iremainder sum +long-base+)
            (long-multiply (cdr long) factor (iquotient sum +long-base+))))))

;; LONG times BASE to the POWER.
(defun long-scale (long base power)
  (let ((factor 1))
    (dotimes (i power (long-multiply long factor 0))
      (when (> (* factor base) +long-factor-limit+)
        (setq long (long-multiply long factor 0))
        (setq factor 1))
      (setq factor (* factor base)))))

;; The digits of LONG times two to the POWER, but for the place of the point.
(defun long-shifted-digits (long power)
  (let ((digits (reverse (long-scale long (if (< power 0) 5 2) (abs power)))))
    (with-output-to-string (out)
      (write-integer (car digits) 10 out)
      (dolist (digit (cdr digits))
        (write-digits digit 10 +long-digits+ out)))))

;;; A float has a sign, an exponent in excess of 128, and a fraction of 27 bits.

(define-constants +fraction-bits+ 27 +exponent-excess+ 128 +largest-exponent+ 255)

;; All the digits of X, which is above zero, and their exponent.
(defun exact-digits (x)
  (let* ((bits (float-bits x))
         (fraction (logand bits (1- (lsh 1 +fraction-bits+))))
         (power (- (lsh bits (- +fraction-bits+)) +exponent-excess+ +fraction-bits+))
         (digits nil))
    (while (and (< power 0) (eq (logand fraction 1) 0))
      (setq fraction (lsh fraction -1))
      (incf power))
    (setq digits (long-shifted-digits (long-multiply nil 0 fraction) power))
    (cons digits (+ (string-length digits) (min power 0)))))

;; The first COUNT of DIGITS, rounded, as (digits . exponent). A carry out adds a digit.
(defun rounded-digits (digits exponent count)
  (let ((bytes (make-bytes (1+ count)))
        (carry (>= (or (char-at digits count) #\0) #\5))
        (index count))
    (while (> index 0)
      (let ((char (+ (or (char-at digits (1- index)) #\0) (if carry 1 0))))
        (setq carry (> char #\9))
        (setf (byte-ref bytes index) (if carry #\0 char)))
      (decf index))
    (setf (byte-ref bytes 0) #\1)
    (if carry
        (cons (bytes-string bytes) (1+ exponent))
        (cons (make-string bytes 1 count) exponent))))

(defun float-digits (x count)
  (destructure (digits . exponent) (if (= x 0) '("" . 0) (exact-digits (abs (float x))))
    (destructure (digits . exponent) (rounded-digits digits exponent count)
      (cons (sub-string digits 0 count) exponent))))

;; Writes the DIGITS from START to END; those that it does not have are zeros.
(defun write-digit-range (digits start end out)
  (while (< start end)
    (write-char (or (and (>= start 0) (char-at digits start)) #\0) out)
    (incf start)))

;; Writes DIGITS with a point after POINT of them, and no more zeros at the end than one.
(defun write-pointed-digits (digits point out)
  (let ((end (string-length digits)))
    (while (and (> end 0) (eq (char-at digits (1- end)) #\0)) (decf end))
    (write-digit-range digits 0 point out)
    (write-char #\. out)
    (write-digit-range digits point (max end (1+ point)) out)))

;; TOPS-20's free format: seven digits, and an exponent outside this range.
(define-constants +free-format-digits+ 7 +least-plain-exponent+ -3 +greatest-plain-exponent+ 6)

(defun float-string (x)
  (destructure (digits . exponent) (float-digits x +free-format-digits+)
    (with-output-to-string (out)
      (when (< x 0) (write-char #\- out))
      (cond ((= x 0) (write-string "0.0" out))
            ((and (>= exponent +least-plain-exponent+) (<= exponent +greatest-plain-exponent+))
             (write-pointed-digits digits exponent out))
            (t (write-pointed-digits digits 1 out)
               (write-char #\E out)
               (write-integer (1- exponent) 10 out))))))

(defun fixed-string (x places)
  (destructure (digits . exponent)
      (cond ((= x 0) '("" . 0))
            ((floatp x) (exact-digits (abs x)))
            (t (let ((digits (integer-string (abs x)))) (cons digits (string-length digits)))))
    (destructure (digits . exponent)
        (if (< (+ exponent places) 0)
            '("" . 0)
            (rounded-digits digits exponent (+ exponent places)))
      (with-output-to-string (out)
        (when (and (< x 0) (> (string-length digits) 0)) (write-char #\- out))
        (write-digit-range digits (min 0 (1- exponent)) exponent out)
        (when (> places 0) (write-char #\. out))
        (write-digit-range digits exponent (+ exponent places) out)))))

;;; Parsing.

(define-constants +largest-integer+ #o377777777777 +most-significant-digits+ 40)

;; The index of the first character of STRING from START that is not a digit.
(defun end-of-digits (string start)
  (while (digit-char-p (char-at string start)) (incf start))
  start)

;; The integer that DIGITS spell, or NIL if it is too large.
(defun digits-integer (digits negative)
  (let ((n 0) (limit (- (iquotient +largest-integer+ 10))))
    (do-chars (char digits (cond (negative n) ((>= n (- +largest-integer+)) (- n))))
      (when (or (< n limit) (and (= n limit) (eq char #\9))) (return nil))
      (setq n (- (* n 10) (- char #\0))))))

;; The float nearest to the integer N, which is 2^28 or more, times two to the POWER.
(defun scaled-float (n power)
  (while (>= n (lsh 1 (1+ +fraction-bits+)))
    (setq n (lsh n -1))
    (incf power))
  (let* ((rounded (lsh (1+ n) -1))
         (carry (lsh rounded (- +fraction-bits+)))
         (exponent (+ power 1 carry +fraction-bits+ +exponent-excess+)))
    (cond ((< exponent 0) 0.0)
          ((<= exponent +largest-exponent+)
           (bits-float (+ (lsh exponent +fraction-bits+) (lsh rounded (- carry))))))))

;; The float nearest to 0.DIGITS times ten to the EXPONENT, or NIL if it is too large. It is scaled
;; by a power of two until its whole part has nine or ten digits.
(defun digits-float (digits exponent)
  (cond ((> exponent +most-significant-digits+) nil)
        ((or (eq (string-length digits) 0) (< exponent (- +most-significant-digits+))) 0.0)
        (t (let ((count (min (string-length digits) +most-significant-digits+))
                 (power (- (iquotient (+ (* (- 10 exponent) 33219) 2000000) 10000) 200))
                 (long nil))
             (dotimes (i count) (setq long (long-multiply long 10 (- (char-at digits i) #\0))))
             (let* ((scaled (long-shifted-digits long power))
                    (whole (+ (string-length scaled) (- exponent count) (min power 0))))
               (scaled-float (digits-integer (with-output-to-string (out)
                                               (write-digit-range scaled 0 whole out)))
                             (- power)))))))

(defun parts-float (whole fraction exponent negative)
  (let ((digits (string-append whole fraction)) (zeros 0))
    (while (eq (char-at digits zeros) #\0) (incf zeros))
    (let ((x (if (eq zeros (string-length digits))
                 0.0
                 (digits-float (sub-string digits zeros)
                               (+ exponent (- (string-length whole) zeros))))))
      (if (and x negative) (- x) x))))

(defun after-sign (string start)
  (case (char-at string start) ((#\+ #\-) (1+ start)) (t start)))

;; The exponent that ends STRING from START: 0 if there is none, and NIL if something else is there.
(defun parse-exponent (string start)
  (let ((digits (after-sign string (1+ start))))
    (cond ((eq start (string-length string)) 0)
          ((and (eq (char-upcase (char-at string start)) #\E)
                (digit-char-p (char-at string digits))
                (eq (end-of-digits string digits) (string-length string)))
           (digits-integer (sub-string string digits) (eq (char-at string (1+ start)) #\-))))))

(defun parse-any-number (string)
  (let* ((negative (eq (char-at string 0) #\-))
         (first-digit (after-sign string 0))
         (point (end-of-digits string first-digit))
         (whole (sub-string string first-digit point)))
    (or (and (eq point (string-length string)) (> point first-digit)
             (digits-integer whole negative))
        (let* ((after-point (if (eq (char-at string point) #\.) (1+ point) point))
               (end (end-of-digits string after-point))
               (exponent (parse-exponent string end)))
          (and exponent (or (> point first-digit) (> end after-point))
               (parts-float whole (sub-string string after-point end) exponent negative))))))

;; So many digits and their power of ten are both exact as floats, so one division rounds rightly.
(defconstant +most-exact-digits+ 8)

;; The number that a short STRING of digits, and perhaps a point, spells; or NIL if it is not that.
(defun parse-short-number (string)
  (let ((n 0) (scale nil))
    (and (<= (string-length string) +most-exact-digits+) (digit-char-p (char-at string 0))
         (do-chars (char string (if scale (fquotient n scale) n))
           (unchecked (cond ((digit-char-p char)
                             (setq n (+ (* n 10) (- char #\0)))
                             (when scale (setq scale (* scale 10))))
                            ((and (eq char #\.) (null scale)) (setq scale 1))
                            (t (return nil))))))))

(defun parse-number (string start end)
  (let ((string (if start (sub-string string start end) string)))
    (or (parse-short-number string) (parse-any-number string))))
