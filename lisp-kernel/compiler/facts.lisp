;;; Dropping type checks that an earlier step has made. A fact pairs a cell with LISTP or with the
;;; type of a record.

(defvar *facts* nil)

;; The fact that STEP tests or checks, if any.
(defun step-fact (step)
  (let ((operands (step-operands step)))
    (case (primitive-name (step-detail step))
      ((listp car cdr) (cons (car operands) 'listp))
      (%record-p (cons (third operands) (cdr (car operands))))
      ((%field %set-field) (cons (fourth operands) (cdr (car operands)))))))

;; The type of what STEP computes, if it is known.
(defun result-type (step)
  (let ((operand (car (step-operands step))))
    (case (if (eq (step-kind step) 'primitive) (primitive-name (step-detail step)) (step-kind step))
      ((cons %list*) 'listp)
      (%make-record (cdr operand))
      (move (cdr (assoc operand *facts*))))))

(defun known-p (fact facts) (eq (cdr (assoc (car fact) facts)) (cdr fact)))

;; A label keeps, in a list, the facts that hold on every way to it.
(defun carry-facts (facts label)
  (setf (label-facts label)
        (list (if (label-facts label)
                  (filter-list (fact (car (label-facts label))) (known-p fact facts))
                  facts))))

(defun note-test (step)
  (let* ((fact (step-fact step))
         (proven (if fact (cons fact *facts*) *facts*)))
    (carry-facts (if (step-sense step) proven *facts*) (step-label step))
    (unless (step-sense step) (setq *facts* proven))))

;; CAR and CDR go on whatever they are given, so their check proves nothing.
(defun note-check (step)
  (let ((fact (step-fact step)))
    (cond ((null fact))
          ((known-p fact *facts*) (setf (step-checked step) nil))
          ((neq (cdr fact) 'listp) (push fact *facts*)))))

(defun note-result (step)
  (let ((cell (step-result step)) (type (result-type step)))
    (when (assoc cell *facts*)
      (setq *facts* (filter-list (fact *facts*) (neq (car fact) cell))))
    (when type (push (cons cell type) *facts*))))

(defun note-label (label falling)
  (when falling (carry-facts *facts* label))
  (setq *facts* (unless (label-loops label) (car (label-facts label)))))

(defun drop-known-checks (steps)
  (let ((*facts* nil) (falling t))
    (dolist (step steps)
      (case (step-kind step)
        (label (note-label (step-label step) falling))
        (jump (carry-facts *facts* (step-label step)))
        (test (note-test step))
        (primitive (note-check step)))
      (when (step-result step) (note-result step))
      (setq falling (not (final-step-p step))))))
