;;; Numbers, which to a RITA program are strings that spell one.
;;;
;;; A *quantity* is what arithmetic works on: an integer of up to nine digits, or else a decimal.

;; A number that is not a small integer in its usual spelling. It shows without quotes.
(defrecord numeral text)

(define-constants +small-digits+ 9 +small-limit+ 1000000000 +small-factor+ 100000
                  +largest-rita-integer+ 32767)

(defun skip-blanks (text index)
  (while (eq (char-at text index) #\space) (incf index))
  index)

(defun skip-zeros (text index)
  (while (eq (char-at text index) #\0) (incf index))
  index)

;; The quantity that TEXT spells; LARGE if that is 10^30 or more; nil if it is no number.
(defun spelled-quantity (text)
  (let* ((sign (skip-blanks text 0))
         (start (after-sign text sign))
         (point (end-of-digits text start))
         (fraction (if (eq (char-at text point) #\.) (1+ point) point))
         (end (end-of-digits text fraction)))
    (and (or (> point start) (> end fraction))
         (eq (skip-blanks text end) (string-length text))
         (digits-quantity (eq (char-at text sign) #\-)
                          (sub-string text (skip-zeros text start) point)
                          (sub-string text fraction (imin end (+ fraction +most-places+)))))))

(defun digits-quantity (negative whole fraction)
  (cond ((> (string-length whole) +most-whole-digits+) 'large)
        ((and (eq (string-length fraction) 0) (<= (string-length whole) +small-digits+))
         (digits-integer whole negative))
        (t (let ((magnitude nil))
             (do-chars (char (string-append whole fraction))
               (setq magnitude (join-digit (- char #\0) magnitude)))
             (decimal-quantity (tidy-decimal negative magnitude (string-length fraction)))))))

;; X as a small integer, if it is one.
(defun decimal-quantity (x)
  (if (and (eq (decimal-places x) 0) (<= (whole-digit-count x) +small-digits+))
      (let ((n 0))
        (dolist (digit (reverse (decimal-magnitude x)) (if (decimal-negative x) (- n) n))
          (setq n (+ (* n 10) digit))))
      x))

(defun integer-magnitude (n)
  (and (> n 0) (cons (iremainder n 10) (integer-magnitude (iquotient n 10)))))

(defun as-decimal (quantity)
  (if (fixp quantity)
      (make-decimal (< quantity 0) (integer-magnitude (abs quantity)) 0)
      quantity))

;; As SPELLED-QUANTITY, of any value.
(defun value-spelled-quantity (value)
  (cond ((fixp value) value)
        ((string-p value) (spelled-quantity value))
        ((numeral-p value) (spelled-quantity (numeral-text value)))))

;; The quantity of VALUE, or nil if it is not a RITA number.
(defun value-quantity (value)
  (let ((quantity (value-spelled-quantity value)))
    (and (neq quantity 'large) quantity)))

(defun need-quantity (value)
  (case (setq value (or (value-spelled-quantity value)
                        (mishap 'needint "~a" (brief-value (need-scalar value)))))
    (large (mishap 'largeno))
    (t value)))

;; The value that stands for the result of a calculation.
(defun quantity-value (quantity)
  (if (and (fixp quantity) (< (abs quantity) +small-limit+))
      quantity
      (let ((x (decimal-quantity (decimal-limited (as-decimal quantity)))))
        (cond ((fixp x) x)
              ((> (whole-digit-count x) +most-whole-digits+) (mishap 'largeno))
              (t (make-numeral (decimal-text x)))))))

;; The value of the unquoted number TEXT, which keeps its spelling; or nil.
(defun numeral-value (text)
  (let ((quantity (spelled-quantity text)))
    (cond ((null quantity) nil)
          ((and (fixp quantity)
                (case (char-at text 0)
                  (#\0 (eq (string-length text) 1))
                  (#\- (> (char-at text 1) #\0))
                  (t (digit-char-p (char-at text 0))))
                (not (find-char #\. text)))
           quantity)
          (t (make-numeral text)))))

;; Defines NAME on two values. The form SMALL may give the result for two small integers.
(defmacro define-operation (name (a b) small general)
  `(defun ,name (,a ,b)
     (let ((,a (need-quantity ,a)) (,b (need-quantity ,b)))
       (quantity-value (or (and (fixp ,a) (fixp ,b) ,small)
                           (,general (as-decimal ,a) (as-decimal ,b)))))))

(define-operation value-sum (a b) (+ a b) decimal-sum)
(define-operation value-difference (a b) (- a b) decimal-difference)
(define-operation value-product (a b)
  (and (< (abs a) +small-factor+) (< (abs b) +small-factor+) (* a b)) decimal-product)
(define-operation value-quotient (a b)
  (and (eq (iremainder a b) 0) (iquotient a b)) decimal-quotient)
(define-operation value-remainder (a b) (iremainder a b) decimal-remainder)

(defun need-divisor (value)
  (if (eq (need-quantity value) 0) (mishap 'divzero) value))

;; An integer with the sign of the value A minus the value B.
(defun value-order (a b)
  (let ((a (need-quantity a)) (b (need-quantity b)))
    (if (and (fixp a) (fixp b))
        (- a b)
        (let ((gap (decimal-difference (as-decimal a) (as-decimal b))))
          (cond ((decimal-negative gap) -1) ((decimal-magnitude gap) 1) (t 0))))))

;; VALUE rounded to an integer, which must not be negative.
(defun need-count (value)
  (let* ((quantity (need-quantity value))
         (count (if (fixp quantity) quantity (decimal-quantity (decimal-rounded quantity 0)))))
    (cond ((not (fixp count)) (mishap 'largeno "~a" (brief-value value)))
          ((< count 0) (mishap 'negnum "~a" count))
          (t count))))

(defun need-positive (value)
  (let ((count (need-count value)))
    (if (eq count 0) (mishap 'badzero) count)))

(defun need-seconds (value)
  (let ((count (need-positive value)))
    (if (> count +largest-rita-integer+) (mishap 'largeno "~a seconds" count) count)))
