;;; Verdicts, by which the monitor remembers that a test failed until something it read changes.
;;;
;;; While a test runs, its verdict joins the *watchers* of each thing that it reads. A change wakes
;;; that thing's watchers. See README.md for the whole scheme.

;; That a rule is false; or, with a SURVEY, that the object with NUMBER will not do.
(defrecord verdict survey number standing)

;; A search of one pool. Each object up to the number REACHED has a standing verdict, unless its
;; number is in the set DOUBTED or among the pool's arrivals after the cell SEEN.
(defrecord survey reached doubted seen watchers)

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
  (setf (verdict-standing verdict) t))

(defun overturn-verdicts (verdicts)
  (dolist (verdict verdicts)
    (when (verdict-standing verdict)
      (decf *standing*)
      (setf (verdict-standing verdict) nil)
      (let ((survey (verdict-survey verdict)))
        (when survey
          (doubt-number survey (verdict-number verdict))
          (wake (survey-watchers survey)))))))

(defun doubt-number (survey number)
  (unless (set-item (survey-doubted survey) number)
    (setf (survey-doubted survey) (set-with (survey-doubted survey) number number))))
