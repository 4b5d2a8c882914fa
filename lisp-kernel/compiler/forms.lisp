;;; The special forms, which both dialects share.

;; BODY returns the node for a form that starts with NAME.
(defmacro define-form (name . definition)
  `(putprop ',name 'analyser (function ,(expander-lambda definition))))

(define-form quote (value) (constant-node value))
(define-form progn forms (analyse-body forms))
(define-form prog1 forms (first-value-node (analyse-all (or forms '(nil)))))
(define-form declare (first) (constant-node first))
(define-form setq (name . forms) (analyse-setq name forms))
(define-form cond clauses (analyse-clauses clauses))
(define-form list forms (list-node (analyse-all forms)))

(defun analyse-setq (name forms)
  (analyse-assignment name (if (cdr forms)
                               (first-value-node (analyse-all forms))
                               (analyse (car forms)))))

(define-form %unchecked forms
  (let ((*checked* nil)) (analyse-body forms)))

(define-form null forms
  (list 'if (car (fit-arguments (analyse-all forms) 1)) (constant-node nil) (constant-node t)))

(defun analyse-clauses (clauses)
  (destructure ((test . body) . others) (cons (forms-meant-by (car clauses)) (cdr clauses))
    (cond ((nlistp clauses) (constant-node nil))
          ((null body) (list 'or (analyse test) (analyse-clauses others)))
          ((eq test t) (analyse-body body))
          (t (list 'if (analyse test) (analyse-body body) (analyse-clauses others))))))

(defun analyse-conjunction (forms)
  (if (cdr forms)
      (list 'if (analyse (car forms)) (analyse-conjunction (cdr forms)) (constant-node nil))
      (analyse (car forms))))

(defun analyse-disjunction (forms)
  (if (cdr forms)
      (list 'or (analyse (car forms)) (analyse-disjunction (cdr forms)))
      (analyse (car forms))))

(define-form and forms (analyse-conjunction (or forms '(t))))
(define-form or forms (analyse-disjunction forms))

;;; Functions

(define-form function (function variables)
  (cond (variables (list 'call 'make-funarg (analyse `(function ,function))
                         (constant-node variables)))
        ((memb (car function) '(lambda nlambda)) (analyse-function function nil))
        (*interlisp* (constant-node function))
        (t (constant-node (named-function function)))))

(defun named-function (name)
  (let ((function (or (getprop name 'source-synonym) name)))
    (unless (litatom function) (error "Not a function:" name))
    (unless (%word function +definition+)
      (push (cons function (and *procedure* (procedure-name *procedure*))) *awaited-functions*))
    function))

(define-form %named-lambda (name parameters . body)
  (analyse-function `(lambda ,parameters (%block ,name ,@body)) name))

(define-form funcall forms (analyse-funcall forms))
(define-form apply* forms (analyse-funcall forms))

(defun analyse-funcall (forms)
  (let ((nodes (analyse-all (or forms '(nil)))))
    (if (nth nodes (1+ +most-arguments+))
        (list 'call '%apply (car nodes) (list-node (cdr nodes)))
        (cons 'funcall nodes))))

;;; Blocks and labels. Whether a closure leaves one is known only after its body has been analysed;
;;; if so, it is analysed again inside a catch.

(defun local-exit-p (exit) (eq (exit-owner exit) *procedure*))

;; A node that leaves EXIT from inside a closure, with the value of NODE.
(defun escape-node (exit node)
  (setf (exit-escaped exit) t)
  (if (exit-tag exit)
      (list 'call '%throw (cons 'local (use-variable (exit-tag exit))) node)
      node))

(defun analyse-block (name body tag)
  (let* ((exit (make-exit name *procedure* nil tag))
         (node (let ((*blocks* (cons exit *blocks*))) (analyse-body body))))
    (if (and (exit-escaped exit) (not tag))
        (analyse `((lambda (%tag)
                     (%catch %tag (function (lambda (%a %b) (%caught-block ,name ,@body)))))
                   (list nil)))
        (list 'block exit node))))

(define-form %block (name . body) (analyse-block name body nil))
(define-form %caught-block (name . body) (analyse-block name body (find-variable '%tag)))

(defun analyse-return (name form)
  (let ((exit (find-first (exit *blocks*) (eq (exit-name exit) name)))
        (node (analyse form)))
    (cond ((null exit) (misplaced +illegal-return+ node "No block to return from:" name))
          ((local-exit-p exit) (list 'return exit node))
          (t (escape-node exit node)))))

;; In Interlisp a misplaced RETURN or GO is an error only when it is reached.
(defun misplaced (number node message name)
  (if *interlisp*
      (list 'call 'lisp-error (constant-node number) node)
      (error message name)))

(define-form %return (name form) (analyse-return name form))
(define-form return (form) (analyse-return nil form))

;; A tagbody's name is a list of pairs of name and label.
(defun analyse-tagbody (items tag)
  (let* ((names (filter-list (item items) (nlistp item)))
         (exit (make-exit (map-list (name names) (cons name (new-label))) *procedure* nil tag))
         (nodes (let ((*tagbodies* (cons exit *tagbodies*)))
                  (map-list (item items) (analyse-statement item exit)))))
    (if (and (exit-escaped exit) (not tag))
        (analyse (caught-tagbody-form names items))
        `(tagbody ,exit ,@nodes))))

(defun analyse-statement (item exit)
  (if (listp item) (analyse item) (cdr (assoc item (exit-name exit)))))

;; A GO from a closure throws the label's name, and the body is entered again to go there.
(defun caught-tagbody-form (names items)
  (let ((dispatch (map-list (name names) `((eq (car %to) ',name) (go ,name)))))
    `((lambda (%tag %to)
        (%tagbody
         %again
         (setq %to (%catch %tag
                           (function (lambda (%to %b) (%caught-tagbody (cond ,@dispatch) ,@items)))
                           %to))
         (cond (%to (go %again)))))
      (list nil))))

(define-form %tagbody items (analyse-tagbody items nil))
(define-form %caught-tagbody items (analyse-tagbody items (find-variable '%tag)))

(define-form go (name)
  (let ((exit (find-first (exit *tagbodies*) (assoc name (exit-name exit)))))
    (cond ((null exit) (misplaced +illegal-go+ (constant-node name) "No such label:" name))
          ((local-exit-p exit) (list 'go exit (cdr (assoc name (exit-name exit)))))
          (t (escape-node exit (constant-node (list name)))))))

;; A variable with several forms gets the value of the first.
(defun prog-binding (binding)
  (if (cddr binding) (list (car binding) (cons 'prog1 (cdr binding))) binding))

(define-form prog (bindings . items)
  (let ((declarations (filter-list (item items) (eq (car item) 'declare))))
    (analyse (binding-form (map-list (binding bindings) (prog-binding binding))
                           `(,@declarations (%block nil (%tagbody ,@items)))))))
