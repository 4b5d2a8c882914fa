;;; Arithmetic and comparison of number elements. An integer result too large for 36 bits becomes
;;; a float, and so does the quotient of integers that do not divide.

;; Two integers below this magnitude have a sum, and below the next a product, that fits a word.
(defconstant +safe-addend+ #o4000000000)
(defconstant +safe-factor+ #o400000)

;; As a bare word, anything but a small integer is greater than any bound.
(definline integer-within-p (x bound)
  (unchecked (and (< x bound) (> x (- bound)))))

(definline both-within-p (a b bound)
  (and (integer-within-p a bound) (integer-within-p b bound)))

(defun illegal-operation (a operator b)
  (rosie-error (format-string "Illegal operation: ~a ~a ~a"
                              (element-text a) operator (element-text b))))

(defun number-element-p (x) (or (numberp x) (units-p x) (labelled-p x)))

;; Whether A and B are numbers with the same units or label.
(defun commensurable-p (a b)
  (cond ((numberp a) (numberp b))
        ((units-p a) (and (units-p b) (same-units-p (number-marking a) (number-marking b))))
        ((labelled-p a) (and (labelled-p b) (equal (number-marking a) (number-marking b))))))

;;; Plain values

;; EXACT, unless it has overflowed and so lies far from the ESTIMATE, a float.
(defun exact-or-estimate (exact estimate)
  (if (< (abs (- estimate exact)) 1000000.0) exact estimate))

(defun add-values (a b)
  (if (and (fixp a) (fixp b)) (exact-or-estimate (+ a b) (+ (float a) b)) (+ a b)))

(defun subtract-values (a b)
  (if (and (fixp a) (fixp b)) (exact-or-estimate (- a b) (- (float a) b)) (- a b)))

(defun multiply-integers (a b)
  (let ((product (* a b)))
    (if (or (eq a 0) (eqp (iquotient product a) b)) product (* (float a) b))))

(defun multiply-values (a b)
  (if (and (fixp a) (fixp b)) (multiply-integers a b) (* a b)))

(defun divide-values (a b)
  (cond ((eqp b 0) (illegal-operation a "/" b))
        ((and (fixp a) (fixp b) (eq (iremainder a b) 0)) (iquotient a b))
        (t (/ (float a) b))))

(defun raise-value (base power)
  (cond ((and (floatp power) (< base 0) (not (eqp power (fix power))))
         (illegal-operation base "**" power))
        ((and (floatp power) (> base 0)) (expt (float base) power))
        ((floatp power) (float (raise-value base (if (eqp base 0) (sign-of power) (fix power)))))
        ((< power 0) (divide-values 1.0 (raise-value base (- power))))
        ((eq power 0) 1)
        ((eq (iremainder power 2) 1) (multiply-values base (raise-value base (1- power))))
        (t (raise-value (multiply-values base base) (iquotient power 2)))))

(defun sign-of (x)
  (cond ((> x 0) 1) ((< x 0) -1) (t 0)))

;;; Elements

(defun combine-alike (a operator b function)
  (unless (commensurable-p a b) (illegal-operation a operator b))
  (with-number-value a (funcall function (number-value a) (number-value b))))

;; B's units count to the POWER 1 or -1.
(defun combine-scaled (a operator b function power)
  (unless (and (number-element-p a) (number-element-p b)) (illegal-operation a operator b))
  (let ((value (funcall function (number-value a) (number-value b))))
    (cond ((numberp b) (with-number-value a value))
          ((not (or (labelled-p a) (labelled-p b)))
           (with-units value (multiply-units (number-marking a)
                                             (raise-units (number-marking b) power))))
          ((or (numberp a) (commensurable-p a b)) (with-number-value b value))
          (t (illegal-operation a operator b)))))

(defun add-elements (a b)
  (if (both-within-p a b +safe-addend+)
      (unchecked (+ a b))
      (combine-alike a "+" b #'add-values)))

(defun subtract-elements (a b)
  (if (both-within-p a b +safe-addend+)
      (unchecked (- a b))
      (combine-alike a "-" b #'subtract-values)))

(defun multiply-elements (a b)
  (cond ((both-within-p a b +safe-factor+) (* a b))
        ((and (fixp a) (fixp b)) (multiply-integers a b))
        (t (combine-scaled a "*" b #'multiply-values 1))))

(defun divide-elements (a b) (combine-scaled a "/" b #'divide-values -1))

(defun raise-element (base power)
  (unless (and (number-element-p base) (numberp power)) (illegal-operation base "**" power))
  (let ((value (raise-value (number-value base) power)))
    (if (units-p base)
        (with-units value (raise-units (number-marking base) power))
        (with-number-value base value))))

;;; Comparison

(defmacro define-comparison (name operator)
  `(defun ,name (a b)
     (cond ((both-within-p a b +safe-addend+) (unchecked (,operator a b)))
           ((commensurable-p a b) (,operator (number-value a) (number-value b)))
           (t (rosie-error (format-string "Illegal comparison: ~a ~a ~a"
                                          (element-text a) ',operator (element-text b)))))))

(define-comparison element-less-p <)
(define-comparison element-greater-p >)
(define-comparison element-at-most-p <=)
(define-comparison element-at-least-p >=)
