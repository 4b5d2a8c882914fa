;;; The monitor as the manual describes it, which tries every rule on every object each time, and
;;; trials of the real one against it.

(defun naive-search-p (reference tests later)
  (for-any (thing (kind-things (reference-kind reference)))
    (setf (vref *frame* (reference-cell reference)) thing)
    (and (for-all (test tests) (form-value test)) (naive-premises-p later))))

(defun naive-premises-p (premises)
  (destructure (operator negated reference (nil . tests)) (car premises)
    (cond ((null premises) t)
          ((neq operator 'there-is)
           (and (form-value (car premises)) (naive-premises-p (cdr premises))))
          (negated (and (not (naive-search-p reference tests nil))
                        (naive-premises-p (cdr premises))))
          (t (naive-search-p reference tests (cdr premises))))))

(defun premise-forms (rule) (map-list (clause (rule-premises rule)) (clause-form clause)))

;; (rule . frame) for the rule that is to fire after LAST.
(defun naive-choice (last)
  (let ((rules (book-rules *rule-book*)))
    (for-any (rule (if *ordered* rules (append (cdr (memb last rules)) rules)))
      (let ((*frame* (new-frame rule)))
        (and (naive-premises-p (premise-forms rule)) (cons rule *frame*))))))

;; The rule of CHOICE, and what its premises bound.
(defun choice-summary (choice)
  (if (listp choice)
      (cons (car choice)
            (append-map (premise (premise-forms (car choice)))
              (map-list (cell (cond ((not (form-is-p premise 'there-is)) (cells-written premise))
                                    ((not (second premise))
                                     (list (reference-cell (third premise))))))
                (vref (cdr choice) cell))))
      choice))

(defmacro or-mishap (form)
  `(catch-error (number culprit) ,form
     (if (mishap-p culprit) 'mishap (lisp-error number culprit))))

(defvar *program* nil)
(defvar *firings* 0)
(defvar *failures* 0)

(defun obey-random (item prefix)
  (push (string-append (or prefix "") (random-text +busy-grammar+ item)) *program*)
  (or-mishap (obeyed (car *program*))))

;; Small limits make the real monitor use its indexes, and forget its verdicts, in a small world.
(defun start-trial ()
  (obeyed "scratch;")
  (forget-verdicts)
  (setf *program* nil *ordered* (pick '(t nil)) *few-objects* (pick '(0 0 1 3 1000))
        *spare-notes* (pick '(100000 100000 -100)) *most-notes* (pick '(100000 100000 100000 150)))
  (obeyed "object hub x is 1, y is 2, seen is ();")
  (dotimes (i 14) (obey-random '(creation ";")))
  (dotimes (i (1+ (random-below 4))) (obey-random 'rule (format-string "rule ~a" i))))

;; The search of a large class may pass over an object whose test would have been an error.
(defun choices-agree-p (naive real)
  (or (equal (choice-summary naive) (choice-summary real))
      (and (eq naive 'mishap) (< *few-objects* *population*))))

;; Compares one choice and fires it. Gives the rule, or nil.
(defun try-cycle (last)
  (let ((real (or-mishap (next-true-rule last)))
        (naive (or-mishap (naive-choice last))))
    (unless (choices-agree-p naive real)
      (error "The monitors differ after" (join-strings (reverse *program*) "\n")))
    (cond ((listp naive) (incf *firings*) (or-mishap (fire-rule (car naive) (cdr naive))))
          ((null naive) (incf *failures*)))
    (when (or (not (listp naive)) (eq (random-below 3) 0)) (obey-random 'disturbance))
    (car naive)))

;; Whether both firing and failing to fire were common.
(defun monitor-trials (seed count)
  (seed-random seed)
  (setq *quiet* t)
  (dotimes (trial count (and (> *firings* (* 5 count)) (> *failures* (* 5 count))))
    (start-trial)
    (let ((last nil))
      (dotimes (cycle 40) (setq last (try-cycle last))))))
