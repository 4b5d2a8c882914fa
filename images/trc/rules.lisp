;;; Reading and checking a rule.

(defconstant +most-searches+ 1000)      ; in one rule

(defconstant +operators+ '(== != < <= > >=))

;; Each rule by its label.
(defvar *labels* (make-eq-table))

;; The labels that OPTIMIZE has named, each with its line.
(defvar *jumps* nil)

(defun with-count (kind count counts)
  (let ((pair (assoc kind counts)))
    (cond (pair (incf (cdr pair) count) counts)
          (t (nconc counts (list (cons kind count)))))))

;;; The situation

;; Notes that RULE needs COUNT more of KIND, or none at all if COUNT is 0.
(defun need (rule kind count)
  (let ((pair (assoc kind (rule-needs rule))) (name (kind-name kind)))
    (when (and pair (neq (eq (cdr pair) 0) (eq count 0)))
      (fault "can't have ~a and NOT ~a in the same rule" name name)))
  (setf (rule-needs rule) (with-count kind count (rule-needs rule)))
  (when (> (count-of kind (rule-needs rule)) +largest-int+) (fault "count is too large")))

(defun name-holding (rule holding)
  (if (find-named rule (holding-name holding))
      (fault "free variable already defined -> ~a" (holding-name holding))
      (push holding (rule-named rule))))

;; Adds COUNT searches like HOLDING, which is itself the first.
(defun add-searches (rule holding count)
  (let* ((kind (holding-kind holding))
         (first-index (count-of kind (rule-needs rule))))
    (setf (holding-index holding) first-index)
    (need rule kind count)
    (cond ((null (kind-elements kind)))
          ((> (+ count (length (rule-steps rule))) +most-searches+)
           (fault "more than ~a searches in a rule" +most-searches+))
          (t (push holding (rule-steps rule))
             (dotimes (i (1- count))
               (push (make-holding kind nil (+ first-index i 1) (holding-tests holding))
                     (rule-steps rule)))))))

(defun literal-comparison (kind name operator literal)
  (let ((element (find-element kind name)))
    (cond ((null element) (fault "undefined object field -> ~a.~a" (kind-name kind) name))
          ((neq (element-type element) (literal-type literal))
           (fault "object field must be ~a"
                  (case (literal-type literal) (int "integer") (float "double") (t "a string"))))
          (t (make-comparison element operator literal)))))

;; The holding that NAME means on the right of a test of SELF.
(defun compared-holding (rule self name)
  (cond ((eq name (kind-name (holding-kind self))) self)
        ((find-named rule name))
        ((find-kind name) (fault "semantic error: use a free variable"))
        (t (fault "undefined free variable -> ~a" name))))

;; A reference with no holding is to the object being tested.
(defun element-comparison (rule self name operator right)
  (let* ((kind (holding-kind self))
         (element (find-element kind name))
         (other (compared-holding rule self (car right)))
         (other-element (and other (find-element (holding-kind other) (cdr right)))))
    (cond ((null element) (fault "undefined element -> ~a.~a" (kind-name kind) name))
          ((null other) nil)
          ((null other-element) (fault "undefined element -> ~a.~a" (car right) (cdr right)))
          ((and (eq other self) (eq element other-element))
           (fault "degenerate case, please rewrite"))
          ((or (neq (element-type element) (element-type other-element))
               (eq (element-type element) 'pointer))
           (fault "types of ~a.~a and ~a.~a do not match" (kind-name kind) name
                  (car right) (cdr right)))
          (t (make-comparison element operator
                              (make-reference (and (neq other self) other) other-element))))))

(defun read-operator ()
  (or (find-first (operator +operators+) (accept operator)) (syntax-fault "a comparison")))

;; Reads a test, whose object and element LEFT has named, of HOLDING, whose kind may be unknown.
(defun read-test (rule holding left)
  (let* ((kind (holding-kind holding))
         (operator (read-operator))
         (right (if (accept 'literal) (lexeme-value *behind*) (read-dotted "a value")))
         (test (cond ((null kind) nil)
                     ((neq (car left) (kind-name kind))
                      (fault "objects in a complex test must match"))
                     ((literal-p right) (literal-comparison kind (cdr left) operator right))
                     (t (element-comparison rule holding (cdr left) operator right)))))
    (when test (setf (holding-tests holding) (nconc (holding-tests holding) (list test))))))

;; Reads OBJECT NAME, as after a hat or EMPTY.
(defun read-named-holding (rule)
  (let* ((kind (known-kind (expect 'name "an object")))
         (holding (make-holding kind (expect-name))))
    (when kind (name-holding rule holding))
    holding))

(defun read-complex-match (rule count)
  (let ((holding (and (accept '^) (read-named-holding rule))))
    (when (and holding (> count 1)) (fault "count on free variables undefined"))
    (while (not (and holding (accept '|)|)))
      (let ((left (read-dotted (if holding "a test or ')'" "a test"))))
        (unless holding (setq holding (make-holding (known-kind (car left)))))
        (read-test rule holding left)))
    (when (holding-kind holding) (add-searches rule holding count))))

(defun read-match (rule)
  (let ((count (read-count)))
    (if (accept '|(|)
        (read-complex-match rule count)
        (let ((kind (known-kind (expect 'name "a match or '=>'"))))
          (when kind (add-searches rule (make-holding kind) count))))))

(defun read-situation (rule)
  (while (not (accept '=>))
    (cond ((accept 'recurs) (setf (rule-recursive rule) t))
          ((accept 'norecurs) (setf (rule-recursive rule) nil))
          ((accept 'empty) (read-named-holding rule))
          ((accept 'code) (push (translate-code *behind* rule) (rule-steps rule))
                          (unless (rule-needs rule) (incf (rule-leading rule))))
          ((accept 'not) (let ((kind (known-kind (expect 'name "an object"))))
                           (when kind (need rule kind 0))))
          (t (read-match rule))))
  (setf (rule-steps rule) (dreverse (rule-steps rule))))

;;; The action

(defun count-marks (rule kind count)
  (setf (rule-marks rule) (with-count kind count (rule-marks rule)))
  (when (> (count-of kind (rule-marks rule)) (count-of kind (rule-needs rule)))
    (fault "can't mark more ~a's than are found" (kind-name kind))))

(defun read-mark (rule)
  (let* ((count (read-count))
         (name (expect 'name "an object"))
         (holding (find-named rule name)))
    (cond ((null holding) (when (known-kind name) (count-marks rule (find-kind name) count)))
          ((null (holding-index holding)) (fault "can't MARK an EMPTY object"))
          ((or (> count 1) (memb holding (rule-removed rule)))
           (fault "can't MARK more than 1 ~a" name))
          (t (push holding (rule-removed rule))
             (count-marks rule (holding-kind holding) 1)))))

;; Adds to those marked by name the earliest found of each kind, until there are enough.
(defun settle-marks (rule)
  (dolist (holding (rule-searches rule))
    (let* ((kind (holding-kind holding))
           (removed (filter-list (other (rule-removed rule)) (eq (holding-kind other) kind))))
      (when (and (< (length removed) (count-of kind (rule-marks rule)))
                 (not (memb holding removed)))
        (push holding (rule-removed rule)))))
  (setf (rule-removed rule) (dreverse (rule-removed rule))))

(defun read-items (context read-item)
  (let ((*context* context))
    (while (or (ahead-p 'name) (count-ahead-p))
      (funcall read-item))))

(defun read-action (rule)
  (loop (cond ((accept 'mark) (read-items "MARK statement" (lambda () (read-mark rule))))
              ((accept 'add)
               (read-items "ADD statement"
                           (lambda () (push (read-entry rule) (rule-additions rule)))))
              ((accept 'optimize)
               (setf (rule-successor rule) (expect 'name "a label"))
               (push (cons (rule-successor rule) (lexeme-line *behind*)) *jumps*))
              (t (return nil))))
  (settle-marks rule)
  (when (accept 'code) (setf (rule-closing rule) (translate-code *behind* rule)))
  (expect '|;|))

;;; The whole

(defun label-taken-p (name) (or (table-get *labels* name) (memb name '(|Start| |End|))))

(defun read-label (rule)
  (when (ahead-p 'name)
    (let ((name (expect-c-name)))
      (cond ((label-taken-p name) (fault "redefined label -> ~a" name))
            ((find-kind name) (fault "label repeats object declaration -> ~a" name)))
      (table-put *labels* name rule)
      (setf (rule-name rule) name)))
  (expect ': "a label and ':'"))

(defun read-rule ()
  (let* ((number (if *rules* (1+ (rule-number (car *rules*))) 1))
         (rule (make-rule (format-string "Rule_~a" number) number (option-p 'recurs) nil 0)))
    (push rule *rules*)
    (read-label rule)
    (setq *context* (format-string "rule ~a" (rule-name rule)))
    (read-situation rule)
    (read-action rule)))

;; A label that TRC makes up, still a string, must not be one of the user's names.
(defun settle-label (rule)
  (let ((name (intern-string (rule-name rule))))
    (cond ((or (label-taken-p name) (find-kind name))
           (setf (rule-name rule) (string-append name "_"))
           (settle-label rule))
          (t (table-put *labels* name rule)
             (setf (rule-name rule) name)))))

(defun finish-rules ()
  (dolist (rule *rules*)
    (when (stringp (rule-name rule)) (settle-label rule)))
  (dolist (jump (reverse *jumps*))
    (unless (label-taken-p (car jump)) (fault-at (cdr jump) "undefined label -> ~a" (car jump)))))
