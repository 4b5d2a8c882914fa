;;; The units of a number: a list of (NAME . power) in the order written, with no power zero.
;;; A name of several words is one atom.

(defun same-units-p (as bs)
  (and (eq (length as) (length bs))
       (for-all (a as) (eqp (cdr a) (cdr (assoc (car a) bs))))))

(defun unit-power (name units) (or (cdr (assoc name units)) 0))

(defun multiply-units (as bs)
  (filter-list (factor (append (map-list (a as) (cons (car a) (+ (cdr a) (unit-power (car a) bs))))
                               (filter-list (b bs) (not (assoc (car b) as)))))
    (not (eqp (cdr factor) 0))))

(defun raise-units (units power)
  (unless (eqp power 0)
    (map-list (factor units)
      (let ((raised (* (cdr factor) power)))
        (cons (car factor) (if (eqp raised (fix raised)) (fix raised) raised))))))

;;; Reading

(defun illegal-units () (throw 'illegal-units 'illegal))

;; TEXT is "FEET", "SECOND^2" or "1".
(defun factor-units (text)
  (destructure (name power . extra) (map-list (piece (split-string text #\^)) (string-trim piece))
    (let ((exponent (if power (parse-number power) 1)))
      (cond ((or extra (null exponent) (null name) (string= name "")) (illegal-units))
            ((and (string= name "1") (null power)) nil)
            ((parse-number name) (illegal-units))
            (t (raise-units (list (cons (intern-string name) 1)) exponent))))))

(defun product-units (text)
  (let ((units nil))
    (dolist (factor (or (split-string text #\*) (illegal-units)) units)
      (setq units (multiply-units units (factor-units factor))))))

(defun with-carets (text)
  (let ((index (find-string "**" text)))
    (if index
        (string-append (sub-string text 0 index) "^" (with-carets (sub-string text (+ index 2))))
        text)))

;; The units that WORDS spell, or ILLEGAL. Everything after the first slash divides.
(defun words-units (words)
  (catch 'illegal-units
    (destructure (above . below) (split-string (with-carets (join-strings words " ")) #\/)
      (let ((units (product-units above)))
        (dolist (divisor below units)
          (setq units (multiply-units units (raise-units (product-units divisor) -1))))))))

;;; Printing

(defun factors-text (units)
  (join-strings (map-list (factor units)
                  (if (eqp (cdr factor) 1)
                      (car factor)
                      (string-append (car factor) "**" (cdr factor))))
                "*"))

(defun units-text (units)
  (let ((above (filter-list (factor units) (> (cdr factor) 0)))
        (below (filter-list (factor units) (< (cdr factor) 0))))
    (string-append (if above (factors-text above) "1")
                   (if below "/" "")
                   (factors-text (raise-units below -1)))))
