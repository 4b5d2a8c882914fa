;;; Arithmetic on plain numbers, where the machine's would go wrong in silence. An integer result
;;; too large for 36 bits becomes a float, and so does the quotient of integers that do not divide.
;;; A float too large is an error, and one too small is zero.

;; A float's exponent field lies above its 27 bits of fraction. It wraps round on overflow.
(defconstant +fraction-bits+ 27)
(defconstant +exponent-excess+ 128)

;; The natural logarithm of the largest float.
(defconstant +largest-logarithm+ 88.02)

;; A wrapped sum of integers is wrong by 2^36, and a rounded one by far less than this.
(defconstant +rounding-allowance+ 1000000)

;; An integer's counts as 0, which is near enough. A negative float has its field complemented.
(defun exponent-field (x)
  (if (floatp x)
      (unchecked (let ((field (lsh (%word x 1) (- +fraction-bits+))))
                   (- (if (> field #o377) (logxor field #o777) field) +exponent-excess+)))
      0))

;; As a bare word, anything but a small integer is greater than any bound.
(definline integer-within-p (x bound)
  (unchecked (and (< x bound) (> x (- bound)))))

(defun too-large () (rosie-error "Illegal operation: the result is too large"))

;; The float RESULT, unless its exponent has wrapped and so is far from the EXPECTED one.
(defun float-in-range (result expected)
  (cond ((integer-within-p (unchecked (- (exponent-field result) expected)) +exponent-excess+)
         result)
        ((eqp result 0) result)
        ((> expected 0) (too-large))
        (t 0.0)))

(defun checked-float-sum (sum a b)
  (let ((x (exponent-field a)) (y (exponent-field b)))
    (float-in-range sum (if (unchecked (> x y)) x y))))

(defun checked-integer-sum (sum estimate)
  (if (< (abs (- estimate sum)) +rounding-allowance+) sum estimate))

(defun add-values (a b)
  (let ((sum (+ a b)))
    (if (floatp sum) (checked-float-sum sum a b) (checked-integer-sum sum (+ (float a) b)))))

(defun subtract-values (a b)
  (let ((sum (- a b)))
    (if (floatp sum) (checked-float-sum sum a b) (checked-integer-sum sum (- (float a) b)))))

(defun multiply-values (a b)
  (let ((product (* a b)))
    (cond ((floatp product) (float-in-range product (+ (exponent-field a) (exponent-field b))))
          ((or (eq a 0) (eqp (iquotient product a) b)) product)
          (t (* (float a) b)))))

(defun divide-values (a b)
  (cond ((if (floatp b) (eqp b 0) (eq b 0)) (illegal-operation a "/" b))
        ((and (fixp a) (fixp b)) (if (eq (iremainder a b) 0) (iquotient a b) (/ (float a) b)))
        (t (float-in-range (/ (float a) b) (- (exponent-field a) (exponent-field b))))))

(defun repeated-product (base power)
  (cond ((eq power 0) 1)
        ((eq power 1) base)
        ((eq (iremainder power 2) 1) (multiply-values base (repeated-product base (1- power))))
        (t (repeated-product (multiply-values base base) (iquotient power 2)))))

(defun raise-value (base power)
  (let ((logarithm (if (eqp base 0) 0 (multiply-values (log (abs base)) power)))
        (whole (and (< (abs power) +largest-whole-float+) (eqp power (fix power)))))
    (cond ((> logarithm +largest-logarithm+) (too-large))
          ((< logarithm (- +largest-logarithm+)) 0.0)
          ((and (fixp power) (>= power 0)) (repeated-product base power))
          ((and whole (>= power 0)) (repeated-product (float base) (fix power)))
          (whole (divide-values 1.0 (repeated-product (float base) (- (fix power)))))
          ((> base 0) (expt (float base) power))
          ((and (eqp base 0) (> power 0)) 0.0)
          (t (illegal-operation base "**" power)))))
