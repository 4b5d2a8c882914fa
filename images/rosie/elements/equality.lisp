;;; When two elements are the same, and a hash code that agrees. Names of one word and small
;;; integers, which most sentences hold, need only EQ.

(defconstant +element-hash-mask+ #o1777777777)

;; Integers up to this are exact as floats.
(defconstant +largest-whole-float+ (float 34000000000))

(definline same-element-p (a b)
  (or (eq a b)
      (and (or (movable-p a) (movable-p b)) (same-compound-p a b))))

(defun same-compound-p (a b)
  (cond ((listp a) (and (listp b) (if (units-p a) (same-quantity-p a b) (same-items-p a b))))
        ((stringp a) (and (stringp b) (string= a b)))
        (t (eqp a b))))

(defun same-items-p (as bs)
  (while (and (listp as) (listp bs) (same-element-p (car as) (car bs)))
    (setq as (cdr as))
    (setq bs (cdr bs)))
  (eq as bs))

(defun same-quantity-p (a b)
  (and (units-p b)
       (eqp (number-value a) (number-value b))
       (same-units-p (number-marking a) (number-marking b))))

;; ROSIE's "=". It differs from sameness in that a class equals its members.
(defun elements-equal-p (a b)
  (or (eq a b)
      (and (or (movable-p a) (movable-p b)) (compounds-equal-p a b))))

(defun compounds-equal-p (a b)
  (cond ((open-argument-p a) (probe-meets-p (as-probe a) b))
        ((open-argument-p b) (probe-meets-p (as-probe b) a))
        ((and (tuple-p a) (tuple-p b)) (all-equal-p (tuple-members a) (tuple-members b)))
        ((and (proposition-p a) (proposition-p b))
         (and (eq (proposition-relation a) (proposition-relation b))
              (eq (proposition-negated a) (proposition-negated b))
              (all-equal-p (proposition-arguments a) (proposition-arguments b))))
        (t (same-compound-p a b))))

(defun all-equal-p (as bs)
  (while (and as bs (elements-equal-p (car as) (car bs)))
    (setq as (cdr as))
    (setq bs (cdr bs)))
  (eq as bs))

;;; Hashing

(definline element-hash (x)
  (if (movable-p x) (compound-hash x) (unchecked (logand (address-of x) +element-hash-mask+))))

;; Pairs that differ only in their low four bits get neighbouring codes, none the same, and other
;; pairs are scattered. So a run of assertions stays together in the host's cache, and stays
;; together when the collector copies an index.
(definline mix-hashes (a b)
  (unchecked (logand (+ (logand a #o17) (lsh (logand b #o17) 4)
                        (* (lsh a -4) 263)
                        (* (logand (lsh b -4) #o7777) 2100001) (* (lsh b -16) 40503))
                     +element-hash-mask+)))

;; A tuple may be a linked list of any length, so what lies deeper than this is not hashed.
(defconstant +hashed-depth+ 6)

(defun list-hash (list depth)
  (unchecked
    (let ((hash 0))
      (dolist (item list hash)
        (setq hash (mix-hashes (cond ((or (nlistp item) (units-p item)) (element-hash item))
                                     ((< depth +hashed-depth+) (list-hash item (1+ depth)))
                                     (t 0))
                               hash))))))

(defun compound-hash (x)
  (cond ((units-p x) (element-hash (number-value x)))
        ((listp x) (list-hash x 1))
        ((stringp x) (logand (content-hash x) +element-hash-mask+))
        ((floatp x) (float-hash x))
        (t (logand x +element-hash-mask+))))

;; 33.0 is the same element as 33.
(defun float-hash (x)
  (logand (if (and (< (abs x) +largest-whole-float+) (eqp x (fix x))) (fix x) (float-bits x))
          +element-hash-mask+))
