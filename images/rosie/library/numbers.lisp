;;; The library's rulesets about numbers. All but NEGATION ignore units and labels.

(defun checked-integer (element)
  (if (fixp element) element (rosie-error "Not an integer:" element)))

(defun plain-value (element)
  (number-value (checked-element element 'number)))

(define-generator (integer from low to high)
  (let ((next (checked-integer low)))
    (checked-integer high)
    (while (< next high)
      (produce next)
      (incf next))
    (when (= next high) (produce next))))

(defun sum-overflows-p (a b)
  (if (> b 0) (> a (- +largest-integer+ b)) (< a (- (1- (minus +largest-integer+)) b))))

(define-generator (integer from low to high by step)
  (let ((next (checked-integer low)))
    (checked-integer high)
    (when (eq (checked-integer step) 0) (rosie-error "Illegal operation: counting by" step))
    (while (if (> step 0) (<= next high) (>= next high))
      (produce next)
      (when (sum-overflows-p next step) (return nil))
      (incf next step))))

(define-value (number_value of number) (plain-value number))

(define-value (negation of element)
  (case (element-type element)
    (number (with-number-value element (minus (number-value element))))
    (proposition (negated-proposition element))
    (t (rosie-error "Not negatable:" element))))

(defconstant +integer-bound+ (* 2.0 17179869184))

;; A float too large for an integer is whole already.
(define-value (floor of number)
  (let ((value (plain-value number)))
    (if (and (floatp value) (< (abs value) +integer-bound+)) (fix value) value)))

;; Whole if both bounds are.
(define-value (random_number from low to high)
  (rand (min (plain-value low) (plain-value high)) (max (plain-value low) (plain-value high))))

;; The value of NUMBER, if TEST holds of it; else an error about the function NAME.
(defun value-in-domain (number name test)
  (let ((value (plain-value number)))
    (if (funcall test value)
        value
        (rosie-error (format-string "Illegal operation: there is no ~a of" name) number))))

(defun unit-range-value (number name)
  (value-in-domain number name (lambda (value) (<= (abs value) 1))))

(define-value (square-root of number)
  (sqrt (value-in-domain number "square root" (lambda (value) (>= value 0)))))

(define-value (log of number) (log (value-in-domain number "log" (lambda (value) (> value 0)))))
(define-value (antilog of number) (antilog (plain-value number)))

(define-value (sine of number) (sin (plain-value number)))
(define-value (cosine of number) (cos (plain-value number)))
(define-value (tangent of number) (tan (plain-value number)))
(define-value (arcsine of number) (arcsin (unit-range-value number "arcsine")))
(define-value (arccosine of number) (arccos (unit-range-value number "arccosine")))
(define-value (arctangent of number) (arctan (plain-value number)))

(define-value (sine of number in radians) (sin (plain-value number) t))
(define-value (cosine of number in radians) (cos (plain-value number) t))
(define-value (tangent of number in radians) (tan (plain-value number) t))
(define-value (arcsine of number in radians) (arcsin (unit-range-value number "arcsine") t))
(define-value (arccosine of number in radians) (arccos (unit-range-value number "arccosine") t))
(define-value (arctangent of number in radians) (arctan (plain-value number) t))
