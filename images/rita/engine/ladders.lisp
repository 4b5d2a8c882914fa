;;; Ladders, which answer "there is not an item whose rank is less than ..." without trying each.
;;;
;;; Any object will do to refute a THERE IS NOT. The one whose value is nearest the bound is taken,
;;; so that when objects leave in order of rank, each upsets only the verdict of the next.

;; The inequality that SIGN times ATTRIBUTE is above SIGN times the form BOUND, less SLACK. OTHERS
;; are the remaining tests, which read no other object of the rule.
(defrecord ladder attribute sign slack bound others)

;; The objects that were filed under KEY. Some may have changed since.
(defrecord rung key things)

(defconstant +ladder-relations+ '((greater 1 0) (at-least 1 1) (less -1 0) (at-most -1 1)))

;; The ladder that STEP makes for the object in CELL, without its other tests; or nil.
(defun step-ladder (step cell)
  (destructure (operator subject negated relation object) (demand-form step)
    (destructure (nil sign slack) (assoc relation +ladder-relations+)
      (cond ((or (neq operator 'test) negated (null sign)) nil)
            ((and (own-attribute-p subject cell) (not (memb cell (cells-read object))))
             (make-ladder (place-attribute subject) sign slack object))
            ((and (own-attribute-p object cell) (not (memb cell (cells-read subject))))
             (make-ladder (place-attribute object) (- sign) slack subject))))))

;; The ladder for the STEPS that a plan leaves, if just one of them reads another object; else nil.
(defun steps-ladder (steps cell)
  (let* ((joins (filter-list (step steps) (remove-eq cell (demand-cells step))))
         (ladder (and joins (null (cdr joins)) (step-ladder (car joins) cell))))
    (when ladder (setf (ladder-others ladder) (remove-eq (car joins) steps)))
    ladder))

;; The key under which the object THING belongs; nil if it fails the other tests or has no value;
;; IRREGULAR if that is no small integer.
(defun ladder-key (ladder thing cell)
  (setf (vref *frame* cell) thing)
  (let ((value (and (steps-met-p (ladder-others ladder))
                    (attribute-value thing (ladder-attribute ladder)))))
    (cond ((fixp (value-quantity value)) (* (ladder-sign ladder) (value-quantity value)))
          (value 'irregular))))

(defun file-on-rung (survey key thing)
  (unless (set-item (survey-rungs survey) key)
    (setf (survey-rungs survey) (set-with (survey-rungs survey) key (make-rung key))))
  (incf *notes*)
  (push thing (rung-things (set-item (survey-rungs survey) key))))

;; Files each object of POOL that has no standing verdict. Is nil if one cannot be.
(defun fill-ladder (ladder survey pool cell)
  (loop (poll-interrupt)
        (let ((thing (untried-thing survey pool)))
          (unless thing (return t))
          (let* ((*verdict* (make-verdict survey (thing-number thing)))
                 (key (ladder-key ladder thing cell)))
            (when (eq key 'irregular) (return nil))
            (when key (file-on-rung survey key thing))
            (uphold-verdict *verdict*)))))

;; Whether the first object of RUNG still belongs there. If not, it is taken off to be filed again.
(defun rung-holds-p (rung ladder survey pool cell)
  (let ((thing (car (rung-things rung))) (*verdict* nil))
    (or (and (eq thing (set-item (pool-members pool) (thing-number thing)))
             (eq (ladder-key ladder thing cell) (rung-key rung)))
        (progn (doubt-number survey (thing-number thing))
               (pop (rung-things rung))
               (unless (rung-things rung)
                 (setf (survey-rungs survey) (set-without (survey-rungs survey) (rung-key rung))))
               nil))))

;; T, with the object in CELL, if one has a key above BOUND; else nil, or UNSURE. With nil the
;; premise is true, so no failure rests on it and nothing need be watched.
(defun climb-ladder (ladder survey pool cell bound)
  (loop (unless (fill-ladder ladder survey pool cell) (return 'unsure))
        (let ((rung (set-item-after (survey-rungs survey) bound)))
          (cond ((null rung) (return nil))
                ((rung-holds-p rung ladder survey pool cell) (return t))))))

;; As SCAN-MET-P for the SCAN of a THERE IS NOT, or UNSURE if no ladder can tell.
(defun ladder-outcome (scan)
  (let* ((cell (reference-cell (scan-object scan)))
         (ladder (steps-ladder (plan-steps (planned scan)) cell))
         (pool (and ladder (plan-pool (planned scan) (reference-kind (scan-object scan))))))
    (if (and (pool-p pool) (> (pool-size pool) *few-objects*))
        (catch-error (number culprit)
            (let ((bound (value-quantity (form-value (ladder-bound ladder)))))
              (if (fixp bound)
                  (climb-ladder ladder (pool-survey pool (list 'ladder (scan-number scan))) pool
                                cell (- (* (ladder-sign ladder) bound) (ladder-slack ladder)))
                  'unsure))
          (if (mishap-p culprit) 'unsure (lisp-error number culprit)))
        'unsure)))
