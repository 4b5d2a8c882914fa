;;; Testing premises: finds the first objects that meet them, without repeating a test whose
;;; verdict stands. See README.md.

;; Up to this many objects are simply tried in turn, exactly as the manual says.
(defvar *few-objects* 16)

;; Whether the search is inside that of a large class.
(defvar *planning* nil)

;; Past this many notes, a rule that wants more does without verdicts.
(defvar *most-notes* 12000000)

(defun steps-met-p (steps)
  (for-all (step steps)
    (if (scan-p step)
        (scan-met-p step)
        (progn (setq *clause* (demand-clause step))
               (if (eq (demand-kind step) 'test) (test-met-p step) (not (witness-p step)))))))

;; In a planned search a failure rests only on the test that failed, and on those that set labels.
(defun test-met-p (demand)
  (or (and *planning* *verdict* (null (demand-writes demand))
           (let ((*verdict* nil)) (form-value (demand-form demand))))
      (form-value (demand-form demand))))

;; Whether an object refutes a THERE IS NOT. The verdict then rests on that object.
(defun witness-p (demand)
  (when (case (if (and *verdict* *planning*) (ladder-outcome (car (demand-steps demand))) 'unsure)
          (unsure (steps-met-p (demand-steps demand)))
          ((t) t))
    (when *verdict*
      (destructure (search . tests) (demand-form demand)
        (watch (thing-watchers (bound-thing (demand-form search))))
        (dolist (test tests) (form-value (demand-form test)))))
    t))

(defun scan-met-p (scan)
  (let* ((reference (scan-object scan))
         (kind (reference-kind reference)))
    (cond (*deducing* (try-each (goal-pool scan kind) (reference-cell reference) (scan-body scan)))
          ((or *planning* (> (kind-size kind) *few-objects*))
           (let ((*planning* t)) (follow-plan scan kind)))
          (t (try-each (kind-pool kind) (reference-cell reference) (scan-body scan))))))

;; Whether some object of POOL, put in CELL, meets STEPS.
(defun try-each (pool cell steps)
  (let ((thing (set-item-after (pool-members pool) 0)))
    (loop (poll-interrupt)
          (setf (vref *frame* cell) thing)
          (cond ((null thing) (watch (pool-watchers pool)) (return nil))
                ((steps-met-p steps) (return t)))
          (setq thing (set-item-after (pool-members pool) (thing-number thing))))))

;; The pool of KIND that has PLAN's keys; nil if a key is not known; or UNSURE if one is a list.
(defun keyed-pool (plan kind)
  (let ((keys nil))
    (dolist (form (plan-keys plan)
                  (if keys
                      (index-pool (kind-index kind (plan-attributes plan)) (dreverse keys))
                      (kind-pool kind)))
      (let ((value (form-value form)))
        (cond ((series-p value) (return 'unsure))
              ((and form (null value)) (return nil)))
        (push (index-key value) keys)))))

;; As KEYED-POOL, once the steps apart are met. An error in what was taken out of its order may be
;; one that the rule would never reach, so that too is UNSURE.
(defun plan-pool (plan kind)
  (catch-error (number culprit)
      (and (steps-met-p (plan-apart plan)) (keyed-pool plan kind))
    (if (mishap-p culprit) 'unsure (lisp-error number culprit))))

(defun follow-plan (scan kind)
  (let* ((plan (planned scan))
         (cell (reference-cell (scan-object scan)))
         (pool (plan-pool plan kind)))
    (cond ((null pool) nil)
          ((eq pool 'unsure) (try-pool scan (kind-pool kind) cell (scan-body scan) 'whole))
          (t (try-pool scan pool cell (plan-steps plan) nil)))))

;; WHOLE says that STEPS are all of SCAN's, and not only what its plan leaves.
(defun try-pool (scan pool cell steps whole)
  (if (and *verdict* (> (pool-size pool) *few-objects*))
      (let ((free (if whole
                      (remove-eq cell (demands-free-cells (scan-later scan)))
                      (plan-free (scan-plan scan)))))
        (continue-survey (pool-survey pool (cons whole (cons (scan-number scan) (cell-keys free))))
                         pool cell steps))
      (try-each pool cell steps)))

(defun cell-keys (cells)
  (map-list (cell cells)
    (let ((bound (vref *frame* cell)))
      (if (thing-p bound) (thing-number bound) bound))))

;; The survey of POOL that KEY names, told of the objects that have joined since it was last used.
(defun pool-survey (pool key)
  (let* ((surveys (or (pool-surveys pool) (setf (pool-surveys pool) (make-equal-table))))
         (survey (or (table-get surveys key)
                     (progn (incf *notes*)
                            (table-put surveys key (make-survey 0 nil (pool-arrivals pool)))))))
    (dolist (number (cdr (survey-seen survey)))
      (when (<= number (survey-reached survey)) (doubt-number survey number)))
    (setf (survey-seen survey) (pool-arrivals pool))
    survey))

;; The first object of POOL that has no standing verdict in SURVEY, or nil.
(defun untried-thing (survey pool)
  (loop (let ((number (set-item-after (survey-doubted survey) 0)))
          (unless number (return (set-item-after (pool-members pool) (survey-reached survey))))
          (let ((thing (set-item (pool-members pool) number)))
            (when thing (return thing))
            (settle-number survey number)))))

;; As TRY-EACH. The survey moves on only after a failure, so an error or interrupt leaves it true.
(defun continue-survey (survey pool cell steps)
  (loop (poll-interrupt)
        (when (> *notes* *most-notes*) (throw 'too-many-notes 'too-many-notes))
        (let ((thing (setf (vref *frame* cell) (untried-thing survey pool))))
          (unless thing
            (watch (survey-watchers survey))
            (watch (pool-watchers pool))
            (return nil))
          (let ((*verdict* (make-verdict survey (thing-number thing))))
            (when (steps-met-p steps) (return t))
            (uphold-verdict *verdict*)))))

;; The objects that may pass the TESTS of an EVERY, found by an index if there are many.
(defun candidate-things (reference tests)
  (let* ((kind (reference-kind reference))
         (pool (if (and (not *deducing*) (> (kind-size kind) *few-objects*))
                   (let ((demands (search-demands reference tests *clause*)))
                     (plan-pool (plan-search (reference-cell reference) (cdr demands)) kind))
                   'unsure)))
    (and pool (set-items (pool-members (if (eq pool 'unsure) (kind-pool kind) pool)) nil))))

;; FRAME, with its bindings, if RULE's premises are met; else nil.
(defun premises-met (rule frame)
  (let ((*frame* frame) (*testing* t))
    (and (steps-met-p (premise-steps rule)) frame)))
