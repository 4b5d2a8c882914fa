;;; Verdicts, by which the monitor remembers that a test failed until something it read changes.
;;;
;;; While a test runs, its verdict joins the *watchers* of each thing that it reads. A change wakes
;;; that thing's watchers. See README.md for the whole scheme.

;; That the object or rule with NUMBER in SURVEY will not do.
(defrecord verdict survey number standing)

;; A search of one pool, or of the rules. Each object up to the number REACHED has a standing
;; verdict, unless its number is in the set DOUBTED or among the pool's arrivals after the cell
;; SEEN. RUNGS is for a ladder.
(defrecord survey reached doubted seen watchers rungs)

;; The verdict of the test in progress, or nil if none is kept.
(defvar *verdict* nil)

;; How many entries have been made since all were last forgotten, and how many verdicts stand.
(defvar *notes* 0)
(defvar *standing* 0)

;; Those whose test read what may change unnoticed, such as the clock. Every cycle wakes them.
(defvar *clock-watchers* nil)

(defmacro watch (watchers)
  `(when (and *verdict* (neq (car ,watchers) *verdict*))
     (incf *notes*)
     (push *verdict* ,watchers)))

(defmacro wake (watchers)
  `(let ((woken ,watchers))
     (when woken
       (setf ,watchers nil)
       (overturn-verdicts woken))))

(defun uphold-verdict (verdict)
  (incf *standing*)
  (setf (verdict-standing verdict) t)
  (settle-number (verdict-survey verdict) (verdict-number verdict)))

(defun overturn-verdicts (verdicts)
  (dolist (verdict verdicts)
    (when (verdict-standing verdict)
      (decf *standing*)
      (setf (verdict-standing verdict) nil)
      (doubt-number (verdict-survey verdict) (verdict-number verdict))
      (wake (survey-watchers (verdict-survey verdict))))))

(defun settle-number (survey number)
  (setf (survey-reached survey) (imax number (survey-reached survey))
        (survey-doubted survey) (set-without (survey-doubted survey) number)))

(defun doubt-number (survey number)
  (unless (set-item (survey-doubted survey) number)
    (setf (survey-doubted survey) (set-with (survey-doubted survey) number number))))
