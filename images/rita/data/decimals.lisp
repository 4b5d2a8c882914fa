;;; Decimal arithmetic. RITA's numbers reach 10^30, and are text, so 0.1 + 0.2 must be 0.3.
;;;
;;; A magnitude is a list of digits, the least first, with no zero at its end. Zero is nil.

;; The number MAGNITUDE divided by ten to the power PLACES.
(defrecord decimal negative magnitude places)

(define-constants +most-whole-digits+ 30 +most-places+ 30 +fraction-precision+ 16)

;; MAGNITUDE times ten, plus DIGIT.
(definline join-digit (digit magnitude)
  (and (or magnitude (neq digit 0)) (cons digit magnitude)))

;; A plus B times FACTOR, plus CARRY. The sum must not be negative.
(defun magnitude-sum (a b factor carry)
  (when (or a b (neq carry 0))
    (let* ((sum (+ (or (car a) 0) (* factor (or (car b) 0)) carry))
           (digit (iremainder (+ sum 10) 10)))
      (join-digit digit (magnitude-sum (cdr a) (cdr b) factor (iquotient (- sum digit) 10))))))

;; A number with the sign of A minus B.
(defun magnitude-order (a b)
  (let ((order 0))
    (while (and a b)
      (unless (eq (car a) (car b)) (setq order (- (car a) (car b))))
      (pop a)
      (pop b))
    (cond (a 1) (b -1) (t order))))

(defun magnitude-product (a b)
  (and b (magnitude-sum (join-digit 0 (magnitude-product a (cdr b))) a (car b) 0)))

;; (quotient . remainder)
(defun magnitude-division (a b)
  (let ((quotient nil) (left nil))
    (dolist (digit (reverse a) (cons quotient left))
      (setq left (join-digit digit left))
      (let ((times 0))
        (while (>= (magnitude-order left b) 0)
          (setq left (magnitude-sum left b -1 0))
          (incf times))
        (setq quotient (join-digit times quotient))))))

;; The magnitude of X when it is written with PLACES places, no fewer than it has.
(defun magnitude-at (x places)
  (let ((magnitude (decimal-magnitude x)))
    (dotimes (i (- places (decimal-places x)) magnitude)
      (setq magnitude (join-digit 0 magnitude)))))

;; Runs BODY with X and Y as the magnitudes of A and B, both at PLACES.
(defmacro with-aligned-magnitudes ((x a) (y b) places . body)
  `(let* ((,places (imax (decimal-places ,a) (decimal-places ,b)))
          (,x (magnitude-at ,a ,places))
          (,y (magnitude-at ,b ,places)))
     ,@body))

;; A decimal in its one form: no zeros end the fraction, and zero has no sign.
(defun tidy-decimal (negative magnitude places)
  (while (and (> places 0) (eq (or (car magnitude) 0) 0))
    (pop magnitude)
    (decf places))
  (make-decimal (and magnitude negative t) magnitude places))

(defun whole-digit-count (x) (- (length (decimal-magnitude x)) (decimal-places x)))

;; X to at most PLACES places. Halves go away from zero.
(defun decimal-rounded (x places)
  (if (<= (decimal-places x) places)
      x
      (let ((kept (drop-first (- (decimal-places x) places 1) (decimal-magnitude x))))
        (tidy-decimal (decimal-negative x)
                      (magnitude-sum (cdr kept) nil 0 (if (>= (or (car kept) 0) 5) 1 0))
                      places))))

;; X with its whole part exact, and as much of its fraction as is significant.
(defun decimal-limited (x)
  (decimal-rounded x (imax 0 (imin +most-places+ (- +fraction-precision+ (whole-digit-count x))))))

(defun decimal-opposite (x)
  (tidy-decimal (not (decimal-negative x)) (decimal-magnitude x) (decimal-places x)))

(defun decimal-sum (a b)
  (with-aligned-magnitudes (x a) (y b) places
    (let ((factor (if (eq (decimal-negative a) (decimal-negative b)) 1 -1)))
      (if (>= (magnitude-order x y) 0)
          (tidy-decimal (decimal-negative a) (magnitude-sum x y factor 0) places)
          (tidy-decimal (decimal-negative b) (magnitude-sum y x factor 0) places)))))

(defun decimal-difference (a b) (decimal-sum a (decimal-opposite b)))

(defun decimal-product (a b)
  (tidy-decimal (neq (decimal-negative a) (decimal-negative b))
                (magnitude-product (decimal-magnitude a) (decimal-magnitude b))
                (+ (decimal-places a) (decimal-places b))))

;; The quotient, cut off after more places than DECIMAL-LIMITED will keep.
(defun decimal-quotient (a b)
  (let ((places (imax (decimal-places a)
                      (+ +fraction-precision+ 2 (- (whole-digit-count b) (whole-digit-count a)))
                      1)))
    (tidy-decimal (neq (decimal-negative a) (decimal-negative b))
                  (car (magnitude-division (magnitude-at a (+ places (decimal-places b)))
                                           (decimal-magnitude b)))
                  places)))

;; The remainder has the sign of A.
(defun decimal-remainder (a b)
  (with-aligned-magnitudes (x a) (y b) places
    (tidy-decimal (decimal-negative a) (cdr (magnitude-division x y)) places)))

(defun decimal-floor (x)
  (let ((carry (if (and (decimal-negative x) (> (decimal-places x) 0)) 1 0))
        (whole (drop-first (decimal-places x) (decimal-magnitude x))))
    (tidy-decimal (decimal-negative x) (magnitude-sum whole nil 0 carry) 0)))

(defun decimal-text (x)
  (with-output-to-string (out)
    (when (decimal-negative x) (write-byte #\- out))
    (let* ((digits (reverse (decimal-magnitude x)))
           (left (length digits)))
      (while (<= left (decimal-places x))
        (push 0 digits)
        (incf left))
      (dolist (digit digits)
        (when (eq left (decimal-places x)) (write-byte #\. out))
        (write-byte (+ #\0 digit) out)
        (decf left)))))
