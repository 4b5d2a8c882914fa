;;; The iterative statement's tests and bodies, and I.S.OPR, with which users define more.

;; A number stands for the test that the variable has passed it.
(defun ending-form (loop operand)
  (if (and (numberp (car operand)) (null (cdr operand)))
      (list 'greaterp (first-variable loop) (car operand))
      (operand-form loop operand)))

;; Forms that are not lists would be taken for labels.
(defun add-statements (queue forms)
  (dolist (form forms)
    (queue-add queue (if (or (listp form) (not (has-operator-p (clisp-name form))))
                         form
                         (list 'progn form)))))

(define-iterative-operator while (loop operand)
  (add-forms (iteration-tests loop) (leave-unless (operand-form loop operand))))

(define-iterative-operator until (loop operand)
  (add-forms (iteration-tests loop) (leave-when (ending-form loop operand))))

(define-iterative-operator repeatwhile (loop operand)
  (add-forms (iteration-after-tests loop) (leave-unless (operand-form loop operand))))

(define-iterative-operator repeatuntil (loop operand)
  (add-forms (iteration-after-tests loop) (leave-when (ending-form loop operand))))

(define-iterative-operator when (loop operand)
  (add-forms (iteration-filters loop) `(or ,(operand-form loop operand) (go $$iterate))))

(define-iterative-operator unless (loop operand)
  (add-forms (iteration-filters loop) `(and ,(operand-form loop operand) (go $$iterate))))

(define-iterative-operator first (loop operand)
  (add-statements (iteration-first loop) (operand-forms loop operand)))

(define-iterative-operator eachtime (loop operand)
  (add-statements (iteration-eachtime loop) (operand-forms loop operand)))

(define-iterative-operator finally (loop operand)
  (add-statements (iteration-finally loop) (operand-forms loop operand)))

(dolist (word '(declare |DECLARE:|))
  (set-iterative-operator word (lambda (loop operand) nil)))

;;; Bodies.

(defun body-forms (loop operand)
  (operand-forms loop operand (and (null (cdr operand)) (applied-name-p (car operand))
                                   (first-variable loop))))

(define-iterative-operator do (loop operand)
  (add-statements (iteration-body loop) (body-forms loop operand)))

;; STATEMENT is made of the operand's form, BODY. $$VAL starts as INITIAL.
(defmacro define-iteration-body (name (loop body) initial statement)
  `(define-iterative-operator ,name (,loop operand)
     (let ((,body (progn-form (body-forms ,loop operand))))
       (iterate-bind ,loop '$$val ,initial)
       (add-forms (iteration-body ,loop) ,statement))))

;; A form that joins the list CELLS to the end of $$VAL, whose last cell is kept in a variable.
(defun joining-form (loop cells single)
  (let* ((new (iterate-temporary loop))
         (end (iterate-temporary loop))
         (link `(cond (,end (rplacd ,end ,new)) (t (setq $$val ,new)))))
    (if single
        `(progn (setq ,new ,cells) ,link (setq ,end ,new))
        `(cond ((listp (setq ,new ,cells)) ,link (setq ,end (last ,new)))))))

(defun extreme-form (loop body better)
  (let ((new (iterate-temporary loop)))
    (iterate-bind loop '$$extreme)
    `(progn (setq ,new ,body)
            (cond ((or (null $$extreme) (,better ,new $$extreme))
                   (setq $$extreme ,new)
                   (setq $$val ,(first-variable loop)))))))

(define-iteration-body collect (loop body) nil (joining-form loop (list 'list body) t))
(define-iteration-body join (loop body) nil (joining-form loop body))
(define-iteration-body sum (loop body) 0 `(setq $$val ,(declared-call 'plus '$$val body)))
(define-iteration-body count (loop body) 0 `(and ,body (setq $$val (add1 $$val))))
(define-iteration-body always (loop body) t `(cond ((null ,body) (setq $$val nil) (go $$out))))
(define-iteration-body never (loop body) t `(cond (,body (setq $$val nil) (go $$out))))
(define-iteration-body largest (loop body) nil (extreme-form loop body 'greaterp))
(define-iteration-body smallest (loop body) nil (extreme-form loop body 'lessp))

(define-iteration-body thereis (loop body) nil
  `(cond (,body (setq $$val (or ,(first-variable loop) t)) (go $$out))))

;;; Operators of the user's.

(defun define-iterative-synonym (name old)
  (set-iterative-operator name (or (iterative-operator old) (error "not an i.s.opr" old)))
  (putprop name 'clisp-spelling (clisp-word old))
  (putprop (l-case name) 'clisp-spelling (clisp-word old)))

(dolist (pair '((find for) (suchthat thereis) (isthere thereis) (where when) (fcollect collect)))
  (apply #'define-iterative-synonym pair))

;; FORM is done each time round, and OTHERS are more operators. BODY and I.V. in them stand for the
;; operand and the variable.
(defun run-user-operator (loop operand form others)
  (let ((pairs (list (cons 'body (progn-form (body-forms loop operand)))
                     (cons '|I.V.| (first-variable loop))))
        (*clisp-variables* (append '(body |I.V.|) (iteration-variables others) *clisp-variables*)))
    (dolist (clause (iteration-clauses others))
      (funcall (iterative-operator (car clause)) loop
               (sublis pairs (if (driving-clause-p clause)
                                 (free-arrows (cdr clause) #'litatom)
                                 (mapcar (clisp-forms (cdr clause)) #'expanded-tree)))))
    (when form (add-forms (iteration-body loop) (sublis pairs (expanded-tree form))))))

;; TREE with the infix in all of it translated, so that BODY and I.V. stand alone.
(defun expanded-tree (tree)
  (let ((meaning (and (not (clisp-variable-p tree)) (neq (car tree) 'quote)
                      (if (listp tree) (translate-infix-form tree) (translate-infix-atom tree)))))
    (cond (meaning (expanded-tree meaning))
          ((or (nlistp tree) (eq (car tree) 'quote)) tree)
          (t (map-list (part tree) (expanded-tree part))))))

(defun |I.S.OPR| (name form others computed)
  (let ((name (u-case name)))
    (putprop name '|I.S.OPR| (list name form others computed))
    (if (and form (litatom form))
        (define-iterative-synonym name form)
        (set-iterative-operator name
                                (lambda (loop operand)
                                  (run-user-operator loop operand (if computed (eval form) form)
                                                     (if computed (eval others) others))))))
  (forget-translations)
  name)

(defun |I.S.TYPE| (name form others) (|I.S.OPR| name form others))
