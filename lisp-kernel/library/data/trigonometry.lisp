;;; Sines, cosines and tangents, and their inverses. Angles are in degrees unless asked otherwise.

;; The HIGH part has so few bits that its multiples are exact.
(define-constants
  +pi+ (parse-number "3.14159265359")
  +half-pi-high+ (parse-number "1.5703125")
  +half-pi-low+ (parse-number "4.83826794897E-4")
  +degree+ (parse-number "1.74532925199E-2")
  +root-3+ (parse-number "1.73205080757")
  +tangent-of-15+ (parse-number "0.267949192431"))

;; The sine of the small ANGLE if FIRST is 2, and its cosine if FIRST is 1.
(defun circular-series (angle first)
  (let ((square (* angle angle)) (sum 0.0) (n (+ first 10)) (scale (if (eq first 2) angle 1.0)))
    (while (>= n first)
      (setq sum (/ (* square (- 1 sum)) (* n (1+ n))))
      (decf n 2))
    (- scale (* scale sum))))

;; The sine of X plus so many right angles.
(defun turned-sine (x radians turns)
  (let* ((x (float x))
         (quarters (fixr (/ x (if radians (/ +pi+ 2) 90))))
         (angle (if radians
                    (- (- x (* quarters +half-pi-high+)) (* quarters +half-pi-low+))
                    (* (- x (* quarters 90.0)) +degree+)))
         (quadrant (logand (+ quarters turns) 3))
         (value (circular-series (max -1.0 (min 1.0 angle)) (if (oddp quadrant) 1 2))))
    (if (< quadrant 2) value (- value))))

(defun sin (x radians) (turned-sine x radians 0))
(defun cos (x radians) (turned-sine x radians 1))

(defun tan (x radians)
  (let ((cosine (cos x radians)))
    (if (= cosine 0) +largest-float+ (/ (sin x radians) cosine))))

;; The angle of the point (X, Y), in units of which a half turn has HALF-TURN.
(defun point-angle (y x half-turn)
  (cond ((< y 0) (- (point-angle (- y) x half-turn)))
        ((< x 0) (- half-turn (point-angle y (- x) half-turn)))
        ((= y 0) 0.0)
        ((> y x) (- (/ half-turn 2) (point-angle x y half-turn)))
        ((= y x) (/ half-turn 4))
        ((> (/ y x) +tangent-of-15+)
         (let ((slope (/ y x)))
           (+ (/ half-turn 6)
              (small-angle (/ (- (* slope +root-3+) 1) (+ slope +root-3+)) half-turn))))
        (t (small-angle (/ y x) half-turn))))

(defun small-angle (slope half-turn)
  (* (odd-series slope (- (* slope slope))) (/ half-turn +pi+)))

(defun arctan2 (y x radians) (point-angle (float y) (float x) (if radians +pi+ 180.0)))

;; From none to half a turn.
(defun arctan (x radians) (if (< x 0) (arctan2 (- x) -1 radians) (arctan2 x 1 radians)))

;; The other side of a right triangle whose hypotenuse is 1.
(defun other-side (x message)
  (when (> (abs x) 1) (error message x))
  (sqrt (* (- 1.0 x) (+ 1.0 x))))

(defun arcsin (x radians) (arctan2 x (other-side x "ARCSIN: ARG NOT IN RANGE") radians))
(defun arccos (x radians) (arctan2 (other-side x "ARCCOS: ARG NOT IN RANGE") x radians))
