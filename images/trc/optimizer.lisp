;;; The optimizer. When a rule fires, those before it have just failed, so testing can go on at the
;;; first of them that the firing may have made true.

(defun adds-p (rule kind)
  (for-any (addition (rule-additions rule)) (eq (addition-kind addition) kind)))

(defun marks-p (rule kind) (assoc kind (rule-marks rule)))

(defun situation-fragments (rule) (filter-list (step (rule-steps rule)) (fragment-p step)))

(defun code-mentions-p (rule text)
  (or (and (rule-closing rule) (fragment-mentions-p (rule-closing rule) text))
      (for-any (fragment (situation-fragments rule)) (fragment-mentions-p fragment text))))

;; Whether RULE's truth rests on C code, and so may change though memory does not.
(defun unpredictable-p (rule)
  (or (for-any (holding (rule-named rule)) (null (holding-index holding)))
      (for-any (fragment (situation-fragments rule))
        (or (fragment-fails-p fragment)
            (fragment-mentions-p fragment "goto")
            (fragment-mentions-p fragment "return")))))

;; The manual's NOT, ADD and MARK tests, for one thing that RULE needs.
(defun may-satisfy-p (fired rule need)
  (destructure (kind . count) need
    (if (eq count 0)
        (and (marks-p fired kind) (not (adds-p fired kind)))
        (or (adds-p fired kind)
            (and (marks-p fired kind) (kind-elements kind) (not (rule-recursive rule)))))))

;; The number of the first rule that may be true after FIRED, if all before it were false.
(defun first-candidate (fired unpredictable)
  (let ((limit (if (code-mentions-p fired "add_") 1 (min (rule-number fired) unpredictable))))
    (dolist (rule *rules*)
      (when (or (eq (rule-number rule) limit)
                (for-any (need (rule-needs rule)) (may-satisfy-p fired rule need)))
        (return (rule-number rule))))))

(defun label-number (name)
  (case name
    (|Start| 0)
    (|End| (1+ (length *rules*)))
    (t (rule-number (table-get *labels* name)))))

;; Whether control may pass from RULE to somewhere beyond its CANDIDATE.
(defun jumps-past-p (rule candidate)
  (or (option-p 'backtrack)
      (code-mentions-p rule "goto")
      (and (rule-closing rule) (fragment-fails-p (rule-closing rule)))
      (and (rule-successor rule) (> (label-number (rule-successor rule)) candidate))))

;; A rule that has been jumped over may still be true, so no later rule may skip it.
(defun optimize-rules ()
  (let* ((rules (list-vector *rules*))
         (doubtful (find-first (rule *rules*) (unpredictable-p rule)))
         (unpredictable (if doubtful (rule-number doubtful) (vector-length rules)))
         (candidates (map-list (rule *rules*) (cons rule (first-candidate rule unpredictable))))
         (untested (vector-length rules)))
    (dolist (pair candidates)
      (when (jumps-past-p (car pair) (cdr pair)) (setq untested (min untested (cdr pair)))))
    (dolist (pair candidates)
      (unless (rule-successor (car pair))
        (setf (rule-successor (car pair))
              (rule-name (vref rules (1- (min (cdr pair) untested)))))))))
