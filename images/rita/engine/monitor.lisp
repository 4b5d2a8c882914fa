;;; The ordered and cyclic monitors, and rules that are run once.

(defvar *ordered* nil)
(defvar *quiet* nil)

;; Notes of verdicts that no longer stand are dropped, with all the rest, when they pass this many
;; and a share for each object and standing verdict. So the time to make them again is paid for.
(defvar *spare-notes* 200000)
(defconstant +notes-per-item+ 12)

;;; A rule is tested only while its rank is in doubt in *AGENDA*.

(defun forget-verdicts ()
  (forget-watchers)
  (dolist (rule (book-rules *rule-book*)) (doubt-number *agenda* (rule-rank rule))))

(defun tidy-verdicts ()
  (wake *clock-watchers*)
  (when (> *notes* (+ *spare-notes* (* +notes-per-item+ (+ *population* *standing*))))
    (forget-verdicts)))

;; As PREMISES-MET. A failure is remembered, unless every test is to be traced.
(defun watched-test (rule)
  (let* ((verdict (and (eq *trace-level* 0) (not (rule-unwatched rule))
                       (make-verdict *agenda* (rule-rank rule))))
         (frame (catch 'too-many-notes
                  (let ((*verdict* verdict)) (premises-met rule (new-frame rule))))))
    (cond ((eq frame 'too-many-notes)
           (setf (rule-unwatched rule) t)
           (forget-verdicts)
           (watched-test rule))
          (frame)
          (verdict (uphold-verdict verdict) nil))))

;; The frame in which RULE is true, or nil.
(defun test-rule (rule)
  (trace-test rule)
  (trace-outcome rule (watched-test rule)))

;; (rule . frame) for the first true rule with a rank above RANK and up to LIMIT.
(defun first-true-rule (rank limit)
  (while (and (setq rank (set-item-after (survey-doubted *agenda*) rank)) (<= rank limit))
    (let* ((rule (set-item *ranked-rules* rank))
           (frame (and rule (test-rule rule))))
      (when frame (return (cons rule frame)))
      (unless rule (settle-number *agenda* rank)))))

;; As FIRST-TRUE-RULE, for one whole pass that starts after the rule LAST, or else at the top.
(defun next-true-rule (last)
  (poll-interrupt)
  (tidy-verdicts)
  (let ((rank (if (and last (not *ordered*)) (rule-rank last) 0)))
    (or (first-true-rule rank *ranks-given*) (first-true-rule 0 rank))))

(defun fire-rule (rule frame)
  (note-firing rule)
  (when (or (rule-flags rule) (> *trace-level* 0)) (patiently (trace-firing rule)))
  (do-actions rule frame))

;; When the user continues, whatever rule then has RULE's name fires if it is true.
(defun fire-after-stop (rule)
  (suspend (format-string "Stopped at ~a" (rule-name rule)))
  (let* ((rule (find-rule 'rule (rule-title rule)))
         (frame (and rule (patiently (test-rule rule)))))
    (when frame (fire-rule rule frame))))

;; Fires rules until one returns or none is true, and gives SUCCESS or FAILURE.
(defun run-monitor ()
  (let ((*running* t) (*outcome* nil) (last nil))
    (loop (destructure (rule . frame) (patiently (next-true-rule last))
            (cond ((null rule) (return 'failure))
                  ((flagged-p (rule-flags rule) 'stop) (fire-after-stop rule))
                  (t (fire-rule rule frame)))
            (when *outcome* (return *outcome*))
            (trim-output-copy)
            (setq last rule)))))

(defun report-outcome (outcome)
  (unless *quiet*
    (fresh-line *terminal*)
    (write-line (if (eq outcome 'success) "Success!" "Failure.") *terminal*)))

(define-form run nil nil
  (abandon-suspensions '(run))
  (dolist (rule (book-rules *rule-book*)) (setf (rule-unwatched rule) nil))
  (note-run)
  (report-outcome (run-monitor)))

(define-form set-ordered (ordered) nil (setq *ordered* ordered))

;; Tests RULE, fires it if it is true, and shows it with its bindings.
(defun run-rule-once (rule)
  (trace-test rule)
  (let ((frame (trace-outcome rule (premises-met rule (new-frame rule)))))
    (when frame (fire-rule rule frame))
    (unless *quiet*
      (fresh-line *terminal*)
      (let ((*shown-frame* (or frame (new-frame rule)))) (write-rule rule *terminal*)))
    (report-outcome (if frame 'success 'failure))))

(define-form immediate-rule (rule) nil (run-rule-once rule))
(define-form run-rule (title) nil (run-rule-once (need-rule 'rule title)))
(define-form immediate-actions (rule) nil (do-actions rule (new-frame rule)))
