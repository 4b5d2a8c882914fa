;;; Tidying the steps: jumps to jumps, jumps over jumps, and what cannot be reached.

(defconstant +longest-detour+ 20)       ; a ring of jumps must end the search too

(definline label-step-p (step) (eq (step-kind step) 'label))
(definline jump-step-p (step) (eq (step-kind step) 'jump))
(definline final-step-p (step) (memb (step-kind step) '(jump return tail-call)))

;; Tells each label the first step that does something after it.
(defun note-following-steps (steps)
  (let ((waiting nil))
    (dolist (step steps)
      (cond ((label-step-p step)
             (setf (label-uses (step-label step)) 0)
             (setf (label-following (step-label step)) nil)
             (push (step-label step) waiting))
            (t (while waiting (setf (label-following (pop waiting)) step)))))))

(defun final-label (label)
  (dotimes (detours +longest-detour+ label)
    (let ((step (label-following label)))
      (if (and step (jump-step-p step))
          (setq label (step-label step))
          (return label)))))

(defun shorten-jumps (steps)
  (dolist (step steps)
    (when (and (step-label step) (not (label-step-p step)))
      (let ((label (final-label (step-label step))))
        (setf (step-label step) label)
        (incf (label-uses label))))))

;; Whether LABEL is placed before anything in STEPS is done.
(defun label-next-p (label steps)
  (dolist (step steps)
    (cond ((not (label-step-p step)) (return nil))
          ((eq (step-label step) label) (return t)))))

(defun release-label (step)
  (when (and (step-label step) (not (label-step-p step)))
    (decf (label-uses (step-label step)))))

(defun unused-label-p (step)
  (and (label-step-p step) (eq (label-uses (step-label step)) 0)))

;; Drops the first of STEPS, which follow PREVIOUS, if it can; returns whether it did.
(defun drop-step-p (previous steps)
  (let ((step (car steps)))
    (cond ((label-step-p step) (unused-label-p step))
          ((or (final-step-p previous)
               (and (jump-step-p step) (label-next-p (step-label step) (cdr steps))))
           (release-label step)
           t)
          ((and (jump-step-p step) (eq (step-kind previous) 'test)
                (label-next-p (step-label previous) (cdr steps)))
           (release-label previous)
           (setf (step-label previous) (step-label step))
           (setf (step-sense previous) (not (step-sense previous)))
           t))))

;; Returns whether it dropped any. The first step is always kept.
(defun drop-needless-steps (steps)
  (let ((dropped nil))
    (while (cdr steps)
      (cond ((drop-step-p (car steps) (cdr steps))
             (setf (cdr steps) (cddr steps))
             (setq dropped t))
            (t (pop steps))))
    dropped))

(defun tidy-steps (untidy)
  (let ((steps (filter-list (step untidy) (neq (step-kind step) 'nothing))))
    (loop (note-following-steps steps)
          (shorten-jumps steps)
          (unless (drop-needless-steps steps) (return steps)))))
