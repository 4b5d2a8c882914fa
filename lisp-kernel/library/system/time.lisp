;;; Clocks, dates and the random numbers that the clock seeds.

(defrecord date year month day weekday hour minute second)

(defun current-time ()
  (jsys +gtad+)
  (jsys-result 1))

(defun decode-time (time)
  (unless (jsys +odcnv+ 0 (or time -1) 0 0) (lisp-error +illegal-arg+ time))
  (let ((year-and-month (jsys-result 2))
        (days (jsys-result 3))
        (seconds (right-half (jsys-result 4))))
    (make-date (left-half year-and-month) (1+ (right-half year-and-month))
               (1+ (left-half days)) (right-half days)
               (iquotient seconds 3600) (iremainder (iquotient seconds 60) 60)
               (iremainder seconds 60))))

(defun month-name (month)
  (car (nth '("January" "February" "March" "April" "May" "June" "July" "August" "September"
              "October" "November" "December")
            month)))

(defun weekday-name (weekday)
  (car (drop-first weekday
                   '("Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday" "Sunday"))))

(defun run-milliseconds ()
  (jsys +runtm+ +fhslf+)
  (jsys-result 1))

(defun elapsed-milliseconds ()
  (jsys +time+)
  (jsys-result 1))

(defun sleep-milliseconds (count)
  (flush-output *terminal*)
  (jsys +disms+ count)
  nil)

;;; An additive generator: each number is the sum of those 24 and 55 before it, modulo 2^29.

(define-constants +random-lag+ 55 +random-short-lag+ 24 +random-range+ #o4000000000)

;; The last numbers, in a ring, and the index of the oldest. NIL until they are first needed.
(defvar *random-ring* nil)
(defvar *random-index* 0)
(defvar *random-seed* 0)

(defun next-random ()
  (unless *random-ring* (seed-random *random-seed*))
  (let* ((index *random-index*)
         (other (iremainder (+ index (- +random-lag+ +random-short-lag+)) +random-lag+))
         (sum (logand (+ (vref *random-ring* index) (vref *random-ring* other))
                      (1- +random-range+))))
    (setq *random-index* (iremainder (1+ index) +random-lag+))
    (setf (vref *random-ring* index) sum)))

(defun seed-random (seed)
  (setq *random-ring* (make-vector +random-lag+ 0))
  (setq *random-index* 0)
  (dotimes (i +random-lag+)
    (setf (vref *random-ring* i) (lsh (content-hash (list i seed i)) -1)))
  (setf (vref *random-ring* 0) 1)       ; the full period needs an odd number
  (dotimes (i (* 4 +random-lag+)) (next-random)))

;; Draws again rather than favour the numbers that the range's remainder would.
(defun random-below (n)
  (cond ((< n 1) (lisp-error +illegal-arg+ n))
        ((> n +random-range+)
         (loop (let ((x (+ (* +random-range+ (random-below (1+ (iquotient (1- n) +random-range+))))
                           (next-random))))
                 (when (< x n) (return x)))))
        (t (let ((share (iquotient +random-range+ n)))
             (loop (let ((x (iquotient (next-random) share)))
                     (when (< x n) (return x))))))))

(defun seed-from-clock ()
  (setq *random-ring* nil)
  (setq *random-seed* (current-time)))

(push #'seed-from-clock *start-up-hooks*)
