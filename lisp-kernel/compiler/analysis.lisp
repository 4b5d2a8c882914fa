;;; From a form to a tree: variables, calls and functions. forms.lisp has the special forms.

(defvar *interlisp* nil)                ; whether the source is Interlisp or system Lisp
(defvar *checked* t)
(defvar *procedure* nil)
(defvar *variables* nil)                ; in scope: pairs of name and variable
(defvar *blocks* nil)
(defvar *tagbodies* nil)
(defvar *declarations* nil)             ; of LOCALVARS and SPECVARS, innermost first

(defun analyse (form)
  (cond ((listp form) (analyse-list form))
        ((or (null form) (eq form t) (not (litatom form))) (constant-node form))
        (t (analyse-variable form))))

(defun analyse-all (forms)
  (map-list (form forms) (analyse form)))

(defun analyse-body (forms)
  (setq forms (forms-meant-by forms))
  (if (cdr forms)
      (cons 'progn (analyse-all forms))
      (analyse (car forms))))

;;; Variables

(defun find-variable (name) (cdr (assoc name *variables*)))

(defun lexical-p (variable) (and variable (not (variable-dynamic variable))))

;; Makes each function between this one and VARIABLE's owner close over it.
(defun use-variable (variable)
  (let ((user *procedure*))
    (while (neq user (variable-owner variable))
      (setf (variable-captured variable) t)
      (unless (memb variable (procedure-free user)) (push variable (procedure-free user)))
      (setq user (procedure-parent user))))
  variable)

(defun global-node (name) (primitive-node '%value (constant-node name)))

(defun analyse-variable (name)
  (let ((variable (find-variable name)))
    (cond ((lexical-p variable) (cons 'local (use-variable variable)))
          (*interlisp* (analyse-interlisp-variable name variable))
          ((eq (variable-kind name) 'constant) (constant-node (%word name +value+)))
          ((variable-kind name) (global-node name))
          (t (error "Undeclared variable:" name)))))

(defun analyse-assignment (name node)
  (let ((variable (find-variable name)))
    (cond ((lexical-p variable)
           (setf (variable-assigned variable) t)
           (list 'set-local (use-variable variable) node))
          ((if *interlisp* (bindable-p name) (eq (variable-kind name) 'dynamic))
           (primitive-node '%set-value (constant-node name) node))
          (*interlisp* (list 'call 'set (constant-node name) node))
          (t (error "Cannot set:" name)))))

(defun bindable-p (name) (and name (neq name t) (litatom name)))

;; Adds a variable for each of NAMES to the scope, and returns them.
(defun declare-variables (names steady)
  (map-list (name names)
    (when (or (not (bindable-p name))
              (and (not *interlisp*) (eq (variable-kind name) 'constant)))
      (if *interlisp*
          (lisp-error (if (litatom name) +attempt-to-bind-nil+ +arg-not-litatom+) name)
          (error "Cannot bind:" name)))
    (let ((variable (make-variable name *procedure* (dynamic-name-p name) steady)))
      (push (cons name variable) *variables*)
      variable)))

(defun dynamic-name-p (name)
  (or (eq (variable-kind name) 'dynamic)
      (and *interlisp* (not (declared-local-p name)))))

;;; Calls

(defun analyse-list (form)
  (let ((head (car form)))
    (cond ((listp head) (analyse-lambda-call form))
          ((not (litatom head)) (analyse-strange-call form))
          (*interlisp* (analyse-interlisp-form form))
          (t (analyse-system-form form)))))

(defun analyse-strange-call (form)
  (if *interlisp*
      (analyse-undefined-form form)
      (error "Not a function:" (car form))))

(defun analyse-system-form (form)
  (let ((macro (or (getprop (car form) 'source-macro) (getprop (car form) 'macro-expander))))
    (if macro
        (analyse (funcall macro (cdr form)))
        (analyse-known-call form))))

;; The function that analyses calls of NAME specially, if there is one.
(definline form-analyser (name) (getprop name 'analyser))

(defun analyse-known-call (form)
  (let ((name (car form)) (arguments (cdr form)))
    (cond ((form-analyser name) (funcall (form-analyser name) arguments))
          ((getprop name 'abbreviates) (analyse (%append (getprop name 'abbreviates) arguments)))
          ((primitive-named name) (analyse-primitive (primitive-named name) arguments))
          ((getprop name 'inline) (analyse-inline (getprop name 'inline) (analyse-all arguments)))
          (t (analyse-call name arguments)))))

(defun analyse-call (name arguments)
  (cond ((quoting-p (%word name +definition+)) (quoting-call (constant-node name) arguments))
        (t (call-node name (analyse-all arguments)))))

(defun quoting-call (function-node arguments)
  (list 'call '%apply function-node (constant-node arguments)))

(defun call-node (name nodes)
  (if (nth nodes (1+ +most-arguments+))
      (list 'call '%apply (constant-node name) (list-node nodes))
      `(call ,name ,@nodes)))

;; A node that lists the values of NODES, in pieces small enough to allocate in line.
(defun list-node (nodes)
  (let ((piece nil) (room +most-arguments+))
    (while (and nodes (> room 0))
      (push (pop nodes) piece)
      (decf room))
    (cond (nodes (list 'call '%nconc (list-node (dreverse piece)) (list-node nodes)))
          (piece `(primitive ,(primitive-named '%list*) nil
                             ,@(dreverse (cons (constant-node nil) piece))))
          (t (constant-node nil)))))

;; Exactly COUNT of NODES. Any others are evaluated with the last, for their effects.
(defun fit-arguments (nodes count)
  (cond ((eq count 0) nil)
        ((null nodes) (cons (constant-node nil) (fit-arguments nil (1- count))))
        ((and (eq count 1) (cdr nodes)) (list (first-value-node nodes)))
        (t (cons (car nodes) (fit-arguments (cdr nodes) (1- count))))))

;; A node that evaluates NODES and yields the first.
(defun first-value-node (nodes)
  (let ((variable (make-variable nil *procedure*)))
    `(let (,variable) (,(car nodes)) (progn ,@(cdr nodes) (local . ,variable)))))

(defun analyse-primitive (primitive arguments)
  (let ((nodes (analyse-all arguments)))
    (when (primitive-arity primitive)
      (setq nodes (fit-arguments nodes (primitive-arity primitive))))
    `(primitive ,primitive ,*checked* ,@nodes)))

;; DEFINITION is system Lisp, and sees nothing of its caller.
(defun analyse-inline (definition nodes)
  (let ((*interlisp* nil) (*variables* nil) (*blocks* nil) (*tagbodies* nil))
    (analyse-let (car definition) nodes (cdr definition) t)))

(defun analyse-let (names nodes body steady)
  (if names
      (let* ((*variables* *variables*)
             (*declarations* (body-declarations body))
             (variables (declare-variables names steady)))
        (list 'let variables (fit-arguments nodes (length names)) (analyse-body body)))
      (let ((*declarations* (body-declarations body)))
        `(progn ,@nodes ,(analyse-body body)))))

(defun proper-p (list) (null (if (listp list) (cdr (last list)) list)))

(defun analyse-lambda-call (form)
  (destructure ((kind parameters . body) . arguments) form
    (cond ((eq kind 'nlambda) (quoting-call (analyse-function (car form) nil) arguments))
          ((neq kind 'lambda) (analyse-strange-call form))
          ((and *interlisp* (clisp-translation form)) (analyse (clisp-translation form)))
          ((proper-p parameters) (analyse-let parameters (analyse-all arguments) body nil))
          (t `(funcall ,(analyse-function (car form) nil) ,@(analyse-all arguments))))))

;;; Functions

;; How many arguments PARAMETERS take, or -1 less that if the rest follow.
(defun parameters-arity (parameters)
  (when (>= (length parameters) +most-arguments+) (error "Too many parameters:" parameters))
  (if (proper-p parameters) (length parameters) (- -1 (length parameters))))

;; A closure node for a LAMBDA or NLAMBDA. One without a NAME is known by its parent's.
(defun analyse-function (definition name)
  (destructure (kind parameters . body) (if *interlisp* (spread-definition definition) definition)
    (let ((procedure (make-procedure (or name (and *procedure* (procedure-name *procedure*)))
                                     (cadr definition) nil (parameters-arity parameters)
                                     (eq kind 'nlambda) nil nil *procedure*)))
      (let ((*procedure* procedure)
            (*variables* *variables*)
            (*declarations* (body-declarations body)))
        (setf (procedure-parameters procedure) (declare-variables (parameter-list parameters)))
        (setf (procedure-body procedure) (analyse-body body)))
      (cons 'closure procedure))))
