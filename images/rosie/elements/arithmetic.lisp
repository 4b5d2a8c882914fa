;;; Arithmetic and comparison of number elements, with their units and labels.

;; Two integers below this magnitude have a sum, and below the next a product, that fits a word.
(defconstant +safe-addend+ #o4000000000)
(defconstant +safe-factor+ #o400000)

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
  (cond ((both-within-p a b +safe-addend+) (unchecked (+ a b)))
        ((and (numberp a) (numberp b)) (add-values a b))
        (t (combine-alike a "+" b #'add-values))))

(defun subtract-elements (a b)
  (cond ((both-within-p a b +safe-addend+) (unchecked (- a b)))
        ((and (numberp a) (numberp b)) (subtract-values a b))
        (t (combine-alike a "-" b #'subtract-values))))

(defun multiply-elements (a b)
  (cond ((both-within-p a b +safe-factor+) (* a b))
        ((and (numberp a) (numberp b)) (multiply-values a b))
        (t (combine-scaled a "*" b #'multiply-values 1))))

(defun divide-elements (a b)
  (if (and (numberp a) (numberp b))
      (divide-values a b)
      (combine-scaled a "/" b #'divide-values -1)))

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
