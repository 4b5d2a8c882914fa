;;; Roots, powers and logarithms, and the integer functions that the kernel lacks. Each series is
;;; taken over a range small enough to give a float's 27 bits.

;; The HIGH part of a constant has so few bits that its multiples are exact.
(define-constants
  +log-2+ (parse-number "0.69314718056")
  +log-2-high+ (parse-number "0.693359375")
  +log-2-low+ (parse-number "-2.12194440055E-4")
  +root-half+ (parse-number "0.707106781187")
  +largest-float+ (bits-float #o377777777777))

(defvar max.fixp #o377777777777)
(defvar min.fixp #o400000000000)
(defvar max.float +largest-float+)
(defvar min.float (- +largest-float+))

(defun fgtp (a b) (fgreaterp a b))
(defun fixr (x) (if (floatp x) (fix (+ x (if (< x 0) -0.5 0.5))) (fix x)))
(defun lognot (n) (logxor n -1))
(defun bittest (n mask) (neq (logand n mask) 0))
(defun bitset (n mask) (logor n mask))
(defun bitclear (n mask) (logand n (lognot mask)))
(defun evenp (n modulus) (eq (imod n (or modulus 2)) 0))
(defun oddp (n modulus) (not (evenp n modulus)))
(defun poweroftwop (n) (and (fixp n) (> n 0) (eq (logand n (1- n)) 0)))

(defun imod (n modulus)
  (let ((rest (iremainder n modulus)))
    (if (< rest 0) (iplus rest modulus) rest)))

(defun integerlength (n)
  (if (eq (fix n) 0) 0 (1+ (integerlength (iquotient n 2)))))

;; X, which is above zero, is a fraction from a half to one times two to this power.
(defun binary-exponent (x) (- (lsh (float-bits x) (- +fraction-bits+)) +exponent-excess+))

;; X, which is above zero, times two to the POWER.
(defun scale-float (x power)
  (let ((exponent (+ (binary-exponent x) power +exponent-excess+)))
    (cond ((< exponent 0) 0.0)
          ((> exponent +largest-exponent+) +largest-float+)
          (t (bits-float (+ (float-bits x) (lsh power +fraction-bits+)))))))

(defun sqrt (x)
  (cond ((< x 0) (error "SQRT OF NEGATIVE VALUE" x))
        ((= x 0) 0.0)
        (t (let ((root (scale-float 1.0 (lsh (binary-exponent (float x)) -1))))
             (dotimes (i 5 root) (setq root (* 0.5 (+ root (/ x root)))))))))

;; Z + Z*SQUARE/3 + Z*SQUARE^2/5 and so on.
(defun odd-series (z square)
  (let ((sum 0.0))
    (dolist (divisor '(15 13 11 9 7 5 3) (+ z (* z sum)))
      (setq sum (* square (+ sum (/ 1.0 divisor)))))))

(defun log (x)
  (unless (> x 0) (error "LOG OF NON-POSITIVE NUMBER:" x))
  (let* ((power (binary-exponent (* (float x) +root-half+)))
         (near-one (scale-float (float x) (- power)))
         (z (/ (- near-one 1) (+ near-one 1))))
    (+ (* power +log-2-high+) (+ (* power +log-2-low+) (* 2 (odd-series z (* z z)))))))

(defun antilog (x)
  (let* ((x (max -100.0 (min 100.0 (float x))))
         (power (fixr (/ x +log-2+)))
         (small (- (- x (* power +log-2-high+)) (* power +log-2-low+)))
         (sum 1.0))
    (dotimes (i 9 (scale-float sum power))
      (setq sum (+ 1 (/ (* sum small) (- 9 i)))))))

(defun whole-power (base power)
  (cond ((eq power 0) (if (floatp base) 1.0 1))
        ((eq power 1) base)
        ((oddp power) (* base (whole-power base (1- power))))
        (t (whole-power (* base base) (lsh power -1)))))

(defun integer-power (base power)
  (let ((rough (whole-power (float base) power)))
    (if (< (abs rough) (float +largest-integer+)) (whole-power base power) rough)))

;; The logarithm of the largest float.
(defconstant +expt-limit+ 88)

(defun expt (base power)
  (let ((size (if (= base 0) 0 (* (log (abs base)) power))))
    (cond ((and (floatp power) (< (abs power) +expt-limit+) (= power (fix power)))
           (expt (float base) (fix power)))
          ((and (floatp power) (or (< base 0) (and (= base 0) (< power 0))))
           (error "ILLEGAL EXPONENTIATION:" (list 'expt base power)))
          ((> (abs size) +expt-limit+)
           (if (and (< base 0) (oddp power)) (- (antilog size)) (antilog size)))
          ((floatp power) (if (= base 0) 0.0 (antilog size)))
          ((< power 0) (/ 1.0 (whole-power (float base) (- power))))
          ((fixp base) (integer-power base power))
          (t (whole-power base power)))))
