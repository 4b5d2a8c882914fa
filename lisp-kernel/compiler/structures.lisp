;;; The compiler's data. A function passes through three shapes.
;;;
;;; A tree, whose nodes are lists:
;;;   (constant . value)              (local . variable)          (set-local variable node)
;;;   (if test then else)             (or first second)           (progn node...)
;;;   (let variables nodes body)      (closure . procedure)       (call name node...)
;;;   (block exit body)               (return exit node)          (funcall node...)
;;;   (tagbody exit item...)          (go exit label)             (primitive it checked node...)
;;;
;;; Steps, in a row, whose operands are cells or constant nodes. And instructions.

;; OWNER is the procedure that binds it. An open-coded function's is STEADY: its argument cannot
;; change while the body runs. OPERAND is where its value, or the box that holds that, is found.
(defrecord variable name owner dynamic steady assigned captured operand)

;; A function being compiled. FREE lists the variables that it closes over.
(defrecord procedure name arglist parameters arity quotes body free parent)

;; A block or tagbody. When a closure leaves it, it is ESCAPED, and TAG then holds its catch tag.
;; BOUND is the list of dynamic bindings in force at it.
(defrecord exit name owner escaped tag target end bound)

;; A local value, which lives in an accumulator, a slot of the frame, or both. It is live from step
;; FIRST to step LAST, at most.
(defrecord cell hint writes first last slot)

(defrecord label following uses loops live facts state offset)

;; KIND is LABEL, JUMP, TEST, MOVE, PRIMITIVE, CALL, TAIL-CALL, RETURN or NOTHING. DETAIL is a
;; primitive, or the name to call. A test jumps if its truth is SENSE. LIVE is the cells that
;; are needed after it.
(defrecord step kind result operands detail checked label sense live)

;; A target that jumps to LABEL if the truth of the value is SENSE. The others are EFFECT, TAIL and
;; a cell.
(defrecord branch sense label)

;; An operation that is open-coded. KIND says what it yields:
;;   VALUE    a result; ACCESS is the same, and can be dropped if that is not needed
;;   STORE    its last operand
;;   TEST     T or NIL; FILTER is the same, with its operand for T
;; ARITY is NIL if it takes any number of operands. Those it must fetch for itself.
(defrecord primitive name kind arity emitter)

(defun constant-node (value) (cons 'constant value))
(definline constant-p (operand) (eq (car operand) 'constant))

(defun new-cell () (make-cell nil 0))
(defun new-label () (make-label nil 0))

(definline primitive-named (name) (getprop name 'open-coded))

(defun primitive-node (name . arguments)
  `(primitive ,(primitive-named name) nil ,@arguments))
