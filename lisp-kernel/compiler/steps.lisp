;;; From a tree to steps. Each node is generated for a target, which says what its value is for.

(defvar *steps* nil)                    ; newest first
(defvar *bound* nil)                    ; the dynamic variables bound so far, innermost first
(defvar *self* nil)                     ; the cell that holds the running closure

(defun add-step (kind result operands detail)
  (let ((step (make-step kind result operands detail)))
    (when result (incf (cell-writes result)))
    (push step *steps*)
    step))

(defun add-label (label) (setf (step-label (add-step 'label)) label))
(defun add-jump (label) (setf (step-label (add-step 'jump)) label))

(defun add-primitive (name result . operands)
  (add-step 'primitive result operands (primitive-named name))
  result)

(defun add-test (primitive checked operands branch)
  (let ((step (add-step 'test nil operands primitive)))
    (setf (step-checked step) checked)
    (setf (step-sense step) (branch-sense branch))
    (setf (step-label step) (branch-label branch))))

;; Gives TARGET the value that OPERAND holds.
(defun deliver (operand target)
  (cond ((eq target 'effect))
        ((eq target 'tail) (add-step 'return nil (list operand)))
        ((cell-p target) (add-step 'move target (list operand)))
        ((cell-p operand)
         (add-test (primitive-named 'eq) nil (list operand (constant-node nil))
                   (make-branch (not (branch-sense target)) (branch-label target))))
        ((eq (null (cdr operand)) (not (branch-sense target))) (add-jump (branch-label target)))))

;; Runs BODY with CELL bound to where it must put a value for TARGET.
(defmacro computing ((cell target) . body)
  `(let ((,cell (if (cell-p ,target) ,target (new-cell))))
     ,@body
     (unless (eq ,cell ,target) (deliver ,cell ,target))))

(defmacro define-generator (kind pattern . body)
  `(putprop ',kind 'generator (lambda (%node target) (destructure ,pattern (cdr %node) ,@body))))

(defun generate (node target)
  (funcall (getprop (car node) 'generator) node target))

;;; Operands

(defun boxed-p (variable) (and (variable-assigned variable) (variable-captured variable)))

;; The operand that holds VARIABLE's value, or its box.
(defun variable-holder (variable)
  (if (eq (variable-owner variable) *procedure*)
      (variable-operand variable)
      (add-primitive '%word (new-cell) *self*
                     (constant-node (+ +closure-code+
                                       (length (memb variable (procedure-free *procedure*))))))))

;; An operand for the value of NODE. It may be a variable's own cell.
(defun operand-of (node)
  (cond ((constant-p node) node)
        ((and (eq (car node) 'local) (not (boxed-p (cdr node)))) (variable-holder (cdr node)))
        (t (let ((cell (new-cell)))
             (generate node cell)
             (or (settled-constant cell) cell)))))

;; If all that was needed to set CELL was to move a constant there, takes that back and returns it.
(defun settled-constant (cell)
  (let ((step (car *steps*)))
    (when (and (eq (step-result step) cell) (eq (step-kind step) 'move) (eq (cell-writes cell) 1)
               (constant-p (car (step-operands step))))
      (pop *steps*)
      (car (step-operands step)))))

(defun assigned-node-p (node) (and (eq (car node) 'local) (variable-assigned (cdr node))))

;; Operands for NODES. A variable is copied only if a later node turns out to set it.
(defun operands-of (nodes)
  (when nodes
    (let ((operand (operand-of (car nodes))))
      (if (and (cdr nodes) (assigned-node-p (car nodes)))
          (let* ((copy (add-step 'nothing nil (list operand)))
                 (writes (cell-writes operand))
                 (others (operands-of (cdr nodes))))
            (cons (if (eq writes (cell-writes operand)) operand (enable-copy copy)) others))
          (cons operand (operands-of (cdr nodes)))))))

(defun enable-copy (step)
  (setf (step-kind step) 'move)
  (setf (step-result step) (make-cell nil 1)))

;;; Variables

(define-generator constant value (deliver (constant-node value) target))

(define-generator local variable
  (if (boxed-p variable)
      (computing (cell target)
        (add-primitive '%word cell (variable-holder variable) (constant-node +car+)))
      (deliver (variable-holder variable) target)))

(define-generator set-local (variable node)
  (cond ((boxed-p variable)
         (let ((value (operand-of node)))
           (add-primitive '%set-word nil (variable-holder variable) (constant-node +car+) value)
           (deliver value target)))
        (t (generate node (variable-operand variable))
           (deliver (variable-operand variable) target))))

(defun copy-of (operand)
  (let ((cell (new-cell)))
    (deliver operand cell)
    cell))

;; Gives a lexical VARIABLE the value in OPERAND, which is CHANGEABLE if it is another variable's.
(defun start-variable (variable operand changeable)
  (setf (variable-operand variable)
        (cond ((boxed-p variable) (add-primitive '%list* (new-cell) operand (constant-node nil)))
              ((or (variable-assigned variable) (and changeable (not (variable-steady variable))))
               (copy-of operand))
              (t operand))))

;; Generates BODY with VARIABLES bound to OPERANDS, which are the values of NODES.
(defun generate-bound (variables operands nodes body target)
  (let ((outside *bound*) (*bound* *bound*) (pairs nil))
    (dolist (variable variables)
      (let ((operand (pop operands)) (node (pop nodes)))
        (cond ((variable-dynamic variable)
               (push (constant-node (variable-name variable)) *bound*)
               (setq pairs (%nconc pairs (list (car *bound*) operand))))
              (t (start-variable variable operand (assigned-node-p node))))))
    (cond (pairs (add-step 'primitive nil pairs (primitive-named '%bind))
                 (generate-leaving body outside target))
          (t (generate body target)))))

(defun unbind-to (outside)
  (let ((names nil) (bound *bound*))
    (while (neq bound outside)
      (push (pop bound) names))
    (when names (add-step 'primitive nil names (primitive-named '%unbind)))))

;; Generates NODE, and undoes the bindings made since OUTSIDE before TARGET gets its value.
(defun generate-leaving (node outside target)
  (cond ((eq *bound* outside) (generate node target))
        ((eq target 'effect) (generate node target) (unbind-to outside))
        (t (let ((operand (operand-of node)))
             (unbind-to outside)
             (deliver operand target)))))

(define-generator let (variables nodes body)
  (generate-bound variables (operands-of nodes) nodes body target))

;;; Control

(define-generator progn nodes
  (while (cdr nodes)
    (generate (pop nodes) 'effect))
  (generate (car nodes) target))

;; Runs the forms FIRST and SECOND as the two arms of a test, which has jumped to OTHERWISE or not.
(defmacro alternatives (otherwise first second)
  `(let ((%end (new-label)))
     ,first
     (add-jump %end)
     (add-label ,otherwise)
     ,second
     (add-label %end)))

(define-generator if (test then else)
  (let ((otherwise (new-label)))
    (generate test (make-branch nil otherwise))
    (alternatives otherwise (generate then target) (generate else target))))

(define-generator or (first second)
  (if (or (eq target 'effect) (branch-p target))
      (generate (list 'if first (constant-node t) second) target)
      (let ((operand (operand-of first)) (otherwise (new-label)))
        (deliver operand (make-branch nil otherwise))
        (alternatives otherwise (deliver operand target) (generate second target)))))

(define-generator block (exit body)
  (setf (exit-target exit) target)
  (setf (exit-end exit) (new-label))
  (setf (exit-bound exit) *bound*)
  (generate body target)
  (add-label (exit-end exit)))

(define-generator return (exit node)
  (generate-leaving node (exit-bound exit) (exit-target exit))
  (add-jump (exit-end exit)))

(define-generator tagbody (exit . items)
  (setf (exit-bound exit) *bound*)
  (let ((placed nil))
    (dolist (item items)
      (cond ((listp item) (generate item 'effect))
            ((not (memb item placed)) (add-label item) (push item placed)))))
  (deliver (constant-node nil) target))

(define-generator go (exit label)
  (unbind-to (exit-bound exit))
  (add-jump label))

;;; Calls

;; With no NAME, the first of NODES is the function. Interlisp keeps other callers on the stack,
;; so that a break can show them.
(defun generate-call (name nodes target)
  (let ((operands (operands-of nodes)))
    (if (and (eq target 'tail) (or (not *interlisp*) (eq name (procedure-name *procedure*))))
        (add-step 'tail-call nil operands name)
        (computing (cell target) (add-step 'call cell operands name)))))

(define-generator call (name . nodes)
  (if name
      (generate-call name nodes target)
      (generate-call nil (cons (constant-node nil) nodes) target)))

(define-generator funcall nodes (generate-call nil nodes target))

(define-generator closure procedure
  (let ((code (constant-node (procedure-object procedure)))
        (holders (map-list (variable (procedure-free procedure)) (variable-holder variable))))
    (if holders
        (computing (cell target)
          (add-step 'primitive cell (cons code (dreverse holders)) (primitive-named '%closure)))
        (deliver code target))))

(define-generator primitive (primitive checked . nodes)
  (let* ((operands (operands-of nodes))
         (folded (folded-constant primitive operands)))
    (cond (folded (deliver folded target))
          ((memb (primitive-kind primitive) '(test filter))
           (generate-test primitive checked operands target))
          ((eq (primitive-kind primitive) 'store)
           (setf (step-checked (add-step 'primitive nil operands primitive)) checked)
           (deliver (car (last operands)) target))
          (t (computing (cell target)
               (setf (step-checked (add-step 'primitive cell operands primitive)) checked))))))

(defun generate-test (primitive checked operands target)
  (if (branch-p target)
      (add-test primitive checked operands target)
      (let ((otherwise (new-label))
            (truth (if (eq (primitive-kind primitive) 'filter) (car operands) (constant-node t))))
        (add-test primitive checked operands (make-branch nil otherwise))
        (alternatives otherwise (deliver truth target) (deliver (constant-node nil) target)))))

;; The value of PRIMITIVE, if it is arithmetic on constants that cannot fail.
(defun folded-constant (primitive operands)
  (destructure (a b) operands
    (and (constant-p a) (constant-p b) (getprop (primitive-name primitive) 'foldable)
         (fixp (cdr a)) (fixp (cdr b)) (neq (cdr b) 0)
         (constant-node (funcall (primitive-name primitive) (cdr a) (cdr b))))))

;; The steps of *PROCEDURE*, whose first arguments arrive in the cells ARRIVING.
(defun procedure-steps (arriving)
  (let ((*steps* nil) (*bound* nil) (number 0)
        (parameters (procedure-parameters *procedure*)))
    (add-label (new-label))
    (generate-bound parameters
                    (map-list (parameter parameters)
                      (incf number)
                      (or (pop arriving)
                          (add-primitive '%argument (new-cell) (constant-node number))))
                    nil (procedure-body *procedure*) 'tail)
    (dreverse *steps*)))
