;;; Interlisp's arithmetic, on the core's operations of two arguments. The compiler open-codes the
;;; common ones for small integers, and calls these for the rest.

(defmacro define-fold (name operation unit)
  `(defun ,name numbers
     (let ((result ,unit))
       (dolist (number numbers result)
         (setq result (,operation result number))))))

(define-fold plus %plus 0)
(define-fold times %times 1)
(define-fold iplus %iplus 0)
(define-fold itimes %itimes 1)
(define-fold fplus %plus 0.0)
(define-fold ftimes %times 1.0)
(define-fold logand %logand -1)
(define-fold logor %logor 0)
(define-fold logxor %logxor 0)

(defun lessp (a b) (%lessp a b))
(defun greaterp (a b) (%lessp b a))
(defun leq (a b) (null (%lessp b a)))
(defun geq (a b) (null (%lessp a b)))
(defun ilessp (a b) (%ilessp a b))
(defun igreaterp (a b) (%ilessp b a))
(defun ileq (a b) (null (%ilessp b a)))
(defun igeq (a b) (null (%ilessp a b)))
(defun ieqp (a b) (%iequal a b))
(defun flessp (a b) (%lessp (float a) (float b)))
(defun fgreaterp (a b) (%lessp (float b) (float a)))
(defun feqp (a b) (%equal (float a) (float b)))

(definline eqp (a b) (or (eq a b) (eqp-data a b)))
(defun same-number-p (a b) (and (numberp a) (numberp b) (%equal a b)))
(defun eqp-data (a b) (if (numberp a) (same-number-p a b) (same-frame-p a b)))
(definline zerop (x) (eq x 0))
(definline minusp (x) (lessp x 0))

(definline add1 (n) (%iplus n 1))
(definline sub1 (n) (%idifference n 1))
(definline fix (x) (%iplus x 0))
(definline difference (a b) (%difference a b))
(definline idifference (a b) (%idifference a b))
(definline quotient (a b) (%quotient a b))
(definline iquotient (a b) (%iquotient a b))
(definline iremainder (a b) (%iremainder a b))
(definline minus (x) (%difference 0 x))
(definline iminus (n) (%idifference 0 n))
(defun fminus (x) (%difference 0.0 x))
(defun %fplus (a b) (%plus (float a) b))
(defun %fdifference (a b) (%difference (float a) b))
(defun %ftimes (a b) (%times (float a) b))
(defun %fquotient (a b) (%quotient (float a) b))
(definline fdifference (a b) (%fdifference a b))
(definline fquotient (a b) (%fquotient a b))

(defun fremainder (a b)
  (fdifference a (%times (fix (fquotient a b)) b)))

(defun remainder (a b)
  (if (or (floatp a) (floatp b)) (fremainder a b) (%iremainder a b)))

(definline lsh (n count) (%lsh n count))
(definline llsh (n count) (%llsh n count))
(defun rsh (n count) (%lsh n (iminus count)))
(defun lrsh (n count) (%llsh n (iminus count)))

(definline abs (x) (if (minusp x) (minus x) x))

(defun gcd (a b)
  (if (ieqp b 0) (abs (fix a)) (gcd b (iremainder a b))))

;; Defines NAME as the argument, after COERCE, that is AS-GOOD as any other, and %NAME for two.
(defmacro define-extreme (name as-good coerce none)
  (let ((of-two (join-names '% name)))
    `(progn (definline ,of-two (a b) (,coerce (if (,as-good a b) a b)))
            (defun ,name numbers
              (let ((best (if numbers (car numbers) ,none)))
                (dolist (number numbers best)
                  (setq best (,of-two best number))))))))

(define-extreme max geq progn (fmax))
(define-extreme min leq progn (fmin))
(define-extreme imax igeq fix #o400000000000)
(define-extreme imin ileq fix #o377777777777)
(define-extreme fmax fgreaterp float (bits-float #o400000000001))
(define-extreme fmin flessp float (bits-float #o377777777777))

(defun halves (left right) (%logor (%llsh left 18) (%logand right +half-word+)))
(defun left-half (word) (%llsh word -18))
(defun right-half (word) (%logand word +half-word+))
