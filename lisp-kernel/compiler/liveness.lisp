;;; Which cells are needed after each step, where loops are, and which accumulator suits each cell.

(defun adjoin-cell (operand cells)
  (if (and (cell-p operand) (not (memb operand cells))) (cons operand cells) cells))

(defun adjoin-cells (operands cells)
  (dolist (operand operands cells)
    (setq cells (adjoin-cell operand cells))))

(defun without-cell (cell cells)
  (cond ((not (memb cell cells)) cells)
        ((eq cell (car cells)) (cdr cells))
        (t (cons (car cells) (without-cell cell (cdr cells))))))

;; Whether STEP only computes a value that nothing needs.
(defun useless-step-p (step)
  (and (step-result step)
       (not (memb (step-result step) (step-live step)))
       (or (eq (step-kind step) 'move)
           (and (eq (step-kind step) 'primitive)
                (eq (primitive-kind (step-detail step)) 'access)))))

(defun live-before (step)
  (cond ((useless-step-p step) (step-live step))
        ((step-result step)
         (adjoin-cells (step-operands step) (without-cell (step-result step) (step-live step))))
        (t (adjoin-cells (step-operands step) (step-live step)))))

;; One pass over BACKWARD, the steps in reverse. Returns whether a loop needs another.
(defun spread-liveness (backward)
  (let ((live nil) (unsettled nil))
    (dolist (step backward unsettled)
      (let ((label (step-label step)))
        (when (final-step-p step) (setq live nil))
        (cond ((null label))
              ((not (label-step-p step))
               (setq live (if live (adjoin-cells (label-live label) live) (label-live label))))
              ((> (length live) (length (label-live label)))
               (setf (label-live label) live)
               (when (label-loops label) (setq unsettled t)))))
      (setf (step-live step) live)
      (setq live (live-before step)))))

;; Marks each label that is jumped back to: CALLS if the loop makes any, and otherwise T. The
;; offsets count calls for now.
(defun find-loops (steps)
  (let ((calls 0))
    (dolist (step steps)
      (let ((label (step-label step)))
        (cond ((eq (step-kind step) 'call) (incf calls))
              ((label-step-p step) (setf (label-offset label) calls))
              ((and label (label-offset label))
               (setf (label-loops label) (if (> calls (label-offset label)) 'calls t))))))))

(defun hint (operand accumulator)
  (when (and (cell-p operand) (<= accumulator +register-arguments+))
    (setf (cell-hint operand) accumulator)))

;; A cell is best computed where it will be passed, returned or moved.
(defun find-hints (backward)
  (dolist (step backward)
    (let ((operands (step-operands step)))
      (case (step-kind step)
        (return (hint (car operands) 1))
        (move (when (cell-hint (step-result step))
                (hint (car operands) (cell-hint (step-result step)))))
        ((call tail-call)
         (let ((accumulator 0))
           (dolist (operand (if (step-detail step) operands (cdr operands)))
             (hint operand (incf accumulator)))))))))

(defun find-lifetimes (steps)
  (let ((position 0))
    (dolist (step steps)
      (incf position)
      (dolist (cell (step-live step))
        (unless (cell-first cell) (setf (cell-first cell) position))
        (setf (cell-last cell) position)))))

(defun find-liveness (steps)
  (let ((backward (reverse steps)))
    (find-loops steps)
    (while (spread-liveness backward))
    (find-hints backward)
    (find-lifetimes steps)))
