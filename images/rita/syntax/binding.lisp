;;; Decides which object each mention in a rule means, and gives it a cell in the rule's frame.

;; A cell for objects of KIND. ORIGIN is THERE-IS, CREATED, UNIQUE, or TARGET for a goal's object.
(defrecord binder kind label cell origin)

(defvar *binders* nil)                  ; Newest first.
(defvar *tags* nil)                     ; The pattern labels that have been set, likewise.
(defvar *bound-rule* nil)
(defvar *in-actions* nil)

(defun new-cell () (1- (incf (rule-size *bound-rule*))))

(defun reference-label-word (reference)
  (and (reference-label reference) (title-word (reference-label reference))))

(defun bind-to (reference binder)
  (setf (reference-cell reference) (binder-cell binder))
  (setf (reference-binding reference)
        (if (memb (binder-origin binder) '(unique target)) 'unique 'found)))

(defun bind-anew (reference origin cell)
  (push (make-binder (reference-kind reference) (reference-label-word reference)
                     (or cell (new-cell)) origin)
        *binders*)
  (bind-to reference (car *binders*)))

;; The newest binder with REFERENCE's class and label.
(defun exact-binder (reference)
  (find-first (binder *binders*)
    (and (eq (binder-kind binder) (reference-kind reference))
         (eq (binder-label binder) (reference-label-word reference)))))

;; What a mention without a label means: in a premise, the nearest THERE IS; in an action, the only.
(defun automatic-binder (reference)
  (let* ((exact (exact-binder reference))
         (binders (filter-list (binder *binders*)
                    (eq (binder-kind binder) (reference-kind reference))))
         (searches (filter-list (binder binders) (eq (binder-origin binder) 'there-is))))
    (cond ((and exact (memb (binder-origin exact) '(created target))) exact)
          ((and *in-actions* (cdr searches)) nil)
          (t (or (car searches) exact (car binders))))))

(defun bind-reference (reference)
  (if (and (reference-number reference) (eq (rule-kind *bound-rule*) 'actions))
      (setf (reference-binding reference) 'numbered)
      (let ((binder (if (reference-label reference)
                        (exact-binder reference)
                        (automatic-binder reference))))
        (if binder (bind-to reference binder) (bind-anew reference 'unique)))))

;; A search that takes the cell of a goal's object is an error, if that is the object being deduced.
(defun bind-search (reference tests)
  (let ((old (exact-binder reference)))
    (bind-anew reference 'there-is (and old (eq (binder-origin old) 'target) (binder-cell old)))
    (bind-form tests)))

;; What such a search finds is not seen outside it.
(defun bind-private-search (reference tests)
  (let ((*binders* *binders*) (*tags* *tags*) (*in-actions* nil))
    (bind-anew reference 'there-is)
    (bind-form tests)))

;; Within a rule, creating what is bound already is an error when the action is reached.
(defun bind-creation (reference settings)
  (dolist (setting (cdr settings)) (bind-form (third setting)))
  (let ((old (and (neq (rule-kind *bound-rule*) 'actions) (exact-binder reference))))
    (bind-anew reference 'created (and old (binder-cell old)))))

(defun bind-patterns (patterns)
  (dolist (pattern patterns)
    (bind-form (if (form-is-p pattern 'tagged) (second pattern) pattern)))
  (dolist (pattern patterns)
    (when (form-is-p pattern 'tagged)
      (setf (tag-cells (third pattern)) (list (new-cell)))
      (push (third pattern) *tags*))))

(defun bind-tag (tag)
  (setf (tag-cells tag)
        (append-map (setting *tags*)
          (and (eq (title-word (tag-title setting)) (title-word (tag-title tag)))
               (tag-cells setting)))))

(defun bind-form (form)
  (cond ((reference-p form) (unless (reference-binding form) (bind-reference form)))
        ((tag-p form) (bind-tag form))
        ((listp form)
         (destructure (operator a b c) form
           (case operator
             (there-is (if a (bind-private-search b c) (bind-search b c)))
             (every (bind-private-search b c))
             (create-object (bind-creation a b))
             (patterns (bind-patterns (cdr form)))
             ((that-set that-test) nil)
             (t (dolist (part (cdr form)) (bind-form part))))))))

;; The form of the attribute that a SET, PUT or REMOVE changes.
(defun changed-place (action)
  (case (car action)
    (set-to (second action))
    ((put-into remove-from) (third action))))

(defun bind-goal-targets (goal)
  (dolist (clause (rule-actions goal))
    (let* ((reference (third (changed-place (clause-form clause))))
           (old (exact-binder reference)))
      (if old (bind-to reference old) (bind-anew reference 'target)))))

(defun bind-clauses (clauses)
  (dolist (clause clauses)
    (setf (clause-rule clause) *bound-rule*)
    (bind-form (clause-form clause))))

(defun bind-rule (rule)
  (let ((*bound-rule* rule) (*binders* nil) (*tags* nil) (*in-actions* nil))
    (setf (rule-size rule) 0)
    (when (eq (rule-kind rule) 'goal) (bind-goal-targets rule))
    (bind-clauses (rule-premises rule))
    (setq *in-actions* t)
    (bind-clauses (rule-actions rule))
    rule))
