;;; The goal-directed monitor, with its questions and its answers to WHY.

;; That GOAL is being tried for ATTRIBUTE of THING, which is in CELL of FRAME.
(defrecord reason goal thing attribute cell frame)

(defconstant +deepest-deduction+ 20000)

(defvar *reasons* nil)                  ; Innermost first.
(defvar *deduction-depth* 0)
(defvar *quietly* nil)

(defun action-place (clause) (changed-place (clause-form clause)))

;; The actions of GOAL that change ATTRIBUTE of an object like THING.
(defun relevant-actions (goal thing attribute)
  (filter-list (clause (rule-actions goal))
    (let ((place (action-place clause)))
      (and (eq (place-attribute place) attribute)
           (eq (place-kind place) (thing-kind thing))))))

(defun action-cell (clause) (reference-cell (place-reference (action-place clause))))

;; A goal may not search for the object that it was called for.
(defun check-goal-search (scan)
  (let ((reason (car *reasons*)))
    (when (eq (reference-cell (scan-object scan)) (reason-cell reason))
      (setq *clause* (demand-clause (scan-demand scan)))
      (mishap 'overbound "THERE IS conflicts with the deduction's binding of ~a"
              (thing-name (reason-thing reason))))))

;; The objects that a goal's SCAN must try. The order of its questions must not change, so an index
;; serves only for the first test, and only if that has nothing to deduce about any object.
(defun goal-pool (scan kind)
  (check-goal-search scan)
  (let* ((cell (reference-cell (scan-object scan)))
         (demand (and (> (kind-size kind) *few-objects*) (car (scan-later scan))))
         (key (and demand (demand-key demand cell (list cell))))
         (index (and (cdr key) (kind-index kind (list (car key)))))
         (value (and index (eq (pool-size (index-pool index '(nil))) 0)
                     (progn (setq *clause* (demand-clause demand))
                            (unless-unknown (form-value (cdr key)))))))
    (if value
        (index-pool (kind-index kind (list (car key))) (list (index-key value)))
        (kind-pool kind))))

(defun goal-true-p (reason)
  (let ((goal (reason-goal reason)) (frame (new-frame (reason-goal reason))))
    (setf (vref frame (reason-cell reason)) (reason-thing reason))
    (setf (reason-frame reason) frame)
    (trace-test goal)
    (trace-outcome goal (premises-met goal frame))))

;; After a stop, the goal fires only if it is still true.
(defun goal-may-fire-p (reason)
  (let ((goal (reason-goal reason)))
    (and (patiently (goal-true-p reason))
         (or (not (flagged-p (rule-flags goal) 'stop))
             (progn (suspend (format-string "Stopped at ~a" (rule-name goal)))
                    (patiently (goal-true-p reason)))))))

;; A SET does not overrule what is known. An action that needs an unknown value does nothing.
(defun fire-goal (reason actions slot)
  (let ((*frame* (reason-frame reason)) (*testing* t))
    (note-firing (reason-goal reason))
    (patiently (trace-firing (reason-goal reason)))
    (dolist (clause actions)
      (when (and (eq (action-cell clause) (reason-cell reason)) (action-useful-p clause slot))
        (unless-unknown (do-action clause))))))

(defun action-useful-p (clause slot)
  (or (null (slot-value slot))
      (and (series-p (slot-value slot)) (not (form-is-p (clause-form clause) 'set-to)))))

(defun try-goal (goal thing slot)
  (let ((actions (filter-list (clause (relevant-actions goal thing (slot-attribute slot)))
                   (action-useful-p clause slot))))
    (when actions
      (let* ((reason (make-reason goal thing (slot-attribute slot) (action-cell (car actions))))
             (*reasons* (cons reason *reasons*)))
        (when (goal-may-fire-p reason) (fire-goal reason actions slot))))))

;;; Questions.

(defun explain-reason (reason)
  (cond (reason
         (write-format *terminal* "It may tell me ~a, by ~a:\n"
                       (slot-name (reason-thing reason) (reason-attribute reason))
                       (rule-name (reason-goal reason)))
         (write-rule (reason-goal reason) *terminal*))
        (t (write-line "That's what I was supposed to deduce." *terminal*))))

;; A string or number that the user gives for the attribute, or nil.
(defun ask-for-value (thing attribute)
  (note-happening "The user was asked for the ~ of ~" attribute thing)
  (let ((reasons *reasons*)
        (question (format-string "What is ~a? " (slot-name thing attribute))))
    (loop (fresh-line *terminal*)
          (let ((answer (string-trim (or (patiently (answer-line question)) ""))))
            (cond ((member (string-downcase answer) '("why" "why?" "why;"))
                   (explain-reason (pop reasons)))
                  ((member answer '("" "?")) (return nil))
                  (t (return (answer-value answer))))))))

(defun answer-value (text)
  (cond ((value-quantity text) (numeral-value text))
        ((and (> (string-length text) 1) (string-prefix-p "\"" text)
              (eq (find-char #\" text 1) (1- (string-length text))))
         (sub-string text 1 (1- (string-length text))))
        (t text)))

;;; Deducing.

(defun find-out (thing slot)
  (let ((clause *clause*))
    (dolist (goal (book-rules *goal-book*)) (try-goal goal thing slot))
    (setq *clause* clause)
    (unless (or (slot-value slot) *quietly*)
      (assign-value thing (slot-attribute slot) (ask-for-value thing (slot-attribute slot))))))

;; Tries once for a value that is not known. A goal that needs it meanwhile finds it unknown, so
(defun pursue-slot (thing slot)
  (unless (or (slot-value slot) (slot-sought slot) (slot-pursued slot))
    (let ((*deduction-depth* (1+ *deduction-depth*)))
      (when (> *deduction-depth* +deepest-deduction+)
        (refuse "A deduction may nest only ~a deep" +deepest-deduction+))
      (setf (slot-pursued slot) t)
      (unwind-protect (find-out thing slot) (setf (slot-pursued slot) nil))
      (setf (slot-sought slot) t))))

(define-phrase quietly " QUIETLY")

(define-form deduce (place quietly) "DEDUCE ~~"
  (let ((thing (need-living-thing (place-reference place)))
        (*deducing* t)
        (*quietly* quietly))
    (pursue-slot thing (mention-slot thing (place-attribute place)))))
