;;; The iterative statement. Each operator adds to the parts of a loop, which become a PROG.

(defrecord iteration
  form                                  ; the statement, for messages
  bindings                              ; these parts are queues of forms
  first
  steps-in                              ; what sets the variables at the top of the loop
  eachtime
  limits                                ; these two end the loop before the body
  tests
  filters
  body
  after-tests
  steps-out
  finally
  drivers)                              ; newest first

;; A variable of iteration, and the operands of the operators that drive it, as (word . form).
(defrecord driver variable old operands)

(defun new-iteration (form)
  (make-iteration form (make-queue) (make-queue) (make-queue) (make-queue) (make-queue) (make-queue)
                  (make-queue) (make-queue) (make-queue) (make-queue) (make-queue)))

(defun add-forms (queue . forms) (dolist (form forms) (queue-add queue form)))
(defun leave-when (test) `(cond (,test (go $$out))))
(defun leave-unless (test) `(or ,test (go $$out)))

;; Binds VARIABLE for the loop, to VALUE's value if there is one.
(defun iterate-bind (loop variable value)
  (let* ((bindings (iteration-bindings loop))
         (cell (some (queue-items bindings) (lambda (old) (eq (car (mklist old)) variable)))))
    (cond ((null cell) (queue-add bindings (if value (list variable value) variable)))
          (value (setf (car cell) (list variable value))))
    variable))

(defun iterate-temporary (loop value)
  (iterate-bind loop (pack* '$$tem (length (queue-items (iteration-bindings loop)))) value))

;;; Operators.

;; BODY adds to LOOP what the word NAME and its OPERAND, a list of elements, ask for.
(defmacro define-iterative-operator (name (loop operand) . body)
  `(set-iterative-operator ',name (lambda (,loop ,operand) ,@body)))

(defun set-iterative-operator (name action)
  (putprop name 'iterative-operator action)
  (set-clisp-word name #'translate-iteration))

(defun iterative-operator (x) (getprop (clisp-word x) 'iterative-operator))

(defun present-driver (loop)
  (unless (iteration-drivers loop) (push (make-driver) (iteration-drivers loop)))
  (car (iteration-drivers loop)))

(defun driven-variable (loop driver)
  (unless (driver-variable driver) (setf (driver-variable driver) (iterate-temporary loop)))
  (driver-variable driver))

(defun first-variable (loop)
  (present-driver loop)
  (driven-variable loop (car (last (iteration-drivers loop)))))

;; The forms of an operand. A lone function is applied to the variable.
(defun operand-forms (loop operand variable)
  (cond ((null operand) (clisp-error "missing operand" (iteration-form loop)))
        ((and (null (cdr operand))
              (or (applied-name-p (car operand)) (memb (caar operand) '(lambda function))))
         (list (list (if (eq (caar operand) 'function) (cadar operand) (car operand))
                     (or variable (driven-variable loop (present-driver loop))))))
        (t (clisp-forms operand))))

(defun operand-form (loop operand variable) (progn-form (operand-forms loop operand variable)))

;;; Variables.

;; The (variable . value) pairs that ELEMENTS declare: X, X_1, (X _ 1), (X 1), (SETQ X 1), (X Y).
(defun declared-variables (elements)
  (let ((elements (free-arrows elements #'litatom)))
    (destructure (x . others) elements
      (cond ((null elements) nil)
            ((eq (car others) '_)
             (let ((end (value-end (cdr others))))
               (cons (cons x (clisp-form (ldiff (cdr others) end))) (declared-variables end))))
            ((nlistp x) (cons (list x) (declared-variables others)))
            (t (append (bracketed-variables x) (declared-variables others)))))))

(defun bracketed-variables (list)
  (cond ((eq (car list) 'setq) (list (cons (cadr list) (caddr list))))
        ((and (eqlength list 2) (litatom (car list)) (not (memb '_ (free-arrows list #'litatom)))
              (or (not (litatom (cadr list))) (constant-form-p (cadr list))))
         (list (cons (car list) (cadr list))))
        (t (declared-variables list))))

;; What follows the value that ELEMENTS begin with, which goes on while there are operators.
(defun value-end (elements)
  (while (and (cddr elements) (operator-named (cadr elements))) (setq elements (cddr elements)))
  (cdr elements))

(defun old-operand (operand)
  (cond ((eq (clisp-word (car operand)) 'old) (cdr operand))
        ((eq (clisp-word (caar operand)) 'old) (append (cdar operand) (cdr operand)))))

;; Makes the variables of OPERAND the loop's, and returns the first.
(defun iterate-variables (loop operand)
  (let* ((old (old-operand operand))
         (pairs (declared-variables (or old operand))))
    (dolist (pair pairs (caar pairs))
      (unless (litatom (car pair)) (clisp-error "bad variable" (iteration-form loop)))
      (cond ((not (and old (eq pair (car pairs)))) (iterate-bind loop (car pair) (cdr pair)))
            ((cdr pair) (queue-add (iteration-first loop) (list 'setq (car pair) (cdr pair))))))))

(defun name-driver (loop operand)
  (let ((driver (present-driver loop)))
    (setf (driver-variable driver) (iterate-variables loop operand)
          (driver-old driver) (old-operand operand))))

(define-iterative-operator for (loop operand) (name-driver loop operand))
(define-iterative-operator bind (loop operand) (iterate-variables loop operand))

(define-iterative-operator as (loop operand)
  (present-driver loop)
  (push (make-driver) (iteration-drivers loop))
  (name-driver loop operand))

(defun note-driver-operand (loop word operand)
  (let ((driver (present-driver loop)))
    (when (or (null operand) (assoc word (driver-operands driver)))
      (clisp-error (string-append "misplaced " word) (iteration-form loop)))
    (push (cons word operand) (driver-operands driver))))

(dolist (word '(in on inside from to by))
  (set-iterative-operator word (lambda (loop operand) (note-driver-operand loop word operand))))

(defun driver-operand (driver word) (cdr (assoc word (driver-operands driver))))

;;; Drivers.

;; The variable that runs down the list of IN, ON or INSIDE. It is OWN, if that is not NIL.
(defun tail-variable (loop operand own)
  (cond ((old-operand operand) (iterate-variables loop operand))
        (own (iterate-bind loop own (or (clisp-form operand) ''nil)))
        (t (iterate-temporary loop (or (clisp-form operand) ''nil)))))

(defun drive-down-list (loop driver word)
  (let* ((operand (driver-operand driver word))
         (variable (driven-variable loop driver))
         (tail (tail-variable loop operand (and (eq word 'on) (not (driver-old driver)) variable)))
         (by (driver-operand driver 'by))
         (step (if by (translated-form (operand-form loop by variable)) `(cdr ,tail))))
    (add-forms (iteration-steps-in loop) `(setq ,variable ,(element-form word tail)))
    (add-forms (iteration-steps-out loop)
               `(setq ,tail ,(sublis (map-list (alias (tail-aliases variable operand))
                                       (cons alias tail))
                                     step)))))

(defun element-form (word tail)
  (case word
    (in `(car ,(leave-unless `(listp ,tail))))
    (on (leave-unless `(listp ,tail)))
    (t `(cond ((listp ,tail) (car ,tail)) (,tail) (t (go $$out))))))

;; What stands for the present tail in the operand of BY: the variable, and the list's own name.
(defun tail-aliases (variable operand)
  (cons variable (and (car operand) (litatom (car operand)) (null (cdr operand)) operand)))

;; The test that VARIABLE has passed LIMIT, going by STEP from START.
(defun passed-limit-form (variable limit step start)
  (let ((above (list (declared-function 'greaterp start limit step) variable limit))
        (below (list (declared-function 'lessp start limit step) variable limit)))
    (cond ((not (numberp step)) `(cond ((minusp ,step) ,below) ((zerop ,step)) (t ,above)))
          ((< step 0) below)
          (t above))))

(defun steady-operand (loop form) (if (numberp form) form (iterate-temporary loop form)))

(defun drive-through-numbers (loop driver)
  (let* ((variable (driven-variable loop driver))
         (from (clisp-form (driver-operand driver 'from)))
         (to (clisp-form (driver-operand driver 'to)))
         (by (or (clisp-form (driver-operand driver 'by))
                 (if (and (numberp from) (numberp to) (< to from)) -1 1)))
         (step (if (or (numberp by) (null to)) by (iterate-temporary loop))))
    (start-counter loop driver from)
    (when (neq step by) (add-forms (iteration-first loop) `(setq ,step ,by)))
    (when to
      (add-forms (iteration-limits loop)
                 (leave-when (passed-limit-form variable (steady-operand loop to) step from))))
    (add-forms (iteration-steps-out loop)
               `(setq ,variable (,(declared-function 'plus from by) ,variable
                                 ,(if (eq step by) by `(setq ,step ,by)))))))

(defun start-counter (loop driver from)
  (let ((variable (driver-variable driver)))
    (cond ((driver-old driver)
           (when (or from (not (cdar (declared-variables (driver-old driver)))))
             (setf (car (iteration-first loop))
                   (cons `(setq ,variable ,(or from 1)) (queue-items (iteration-first loop))))
             (setf (cdr (iteration-first loop)) (last (queue-items (iteration-first loop))))))
          ((or from (not (assoc variable (queue-items (iteration-bindings loop)))))
           (iterate-bind loop variable (or from 1))))))

(defun drive-variable (loop driver)
  (let ((lists (filter-list (word '(in on inside)) (driver-operand driver word)))
        (counts (or (driver-operand driver 'from) (driver-operand driver 'to)))
        (step (driver-operand driver 'by)))
    (cond ((or (cdr lists) (and lists counts))
           (clisp-error "conflicting operators" (iteration-form loop)))
          (lists (drive-down-list loop driver (car lists)))
          (counts (drive-through-numbers loop driver))
          (step (let ((variable (driven-variable loop driver)))
                  (add-forms (iteration-steps-out loop)
                             `(setq ,variable ,(operand-form loop step variable))))))))

;;; The statement.

;; The (word . operand) pairs of ELEMENTS. A word that is a variable may be an operand.
(defun iteration-clauses (elements)
  (let ((clauses nil))
    (dolist (x elements (dreverse (map-list (clause clauses) (dreverse clause))))
      (if (and (iterative-operator x) (not (expects-operand-p (car clauses) x)))
          (push (list (if (and (null clauses) (opens-search-p elements)) 'for (clisp-word x)))
                clauses)
          (push x (car clauses))))))

;; Whether ELEMENTS are as in (thereis X in L suchthat ...), where the first word means FOR.
(defun opens-search-p (elements)
  (and (eq (clisp-word (car elements)) 'thereis)
       (for-any (x (cdr elements)) (eq (clisp-word x) 'thereis))))

;; CLAUSE, newest element first, is what precedes the word X.
(defun expects-operand-p (clause x)
  (and clause
       (if (cdr clause)
           (and (clisp-variable-p x)
                (or (operator-named (car clause)) (eq (clisp-word (car clause)) 'old)))
           (or (clisp-variable-p x) (memb (car clause) '(for as bind))))))

;; DO may be left out before forms that follow another operator's operand.
(defun with-implied-body (clauses)
  (append-map (clause clauses)
    (let ((forms (and (memb (car clause) '(in on inside from to by while until when unless))
                      (listp (car (last clause))) (not (old-operand (cdr clause)))
                      (clisp-forms (cdr clause)))))
      (if (cdr forms) `((,(car clause) ,(car forms)) (do ,@(cdr forms))) (list clause)))))

(defun iterate-clauses (loop clauses)
  (dolist (clause clauses)
    (funcall (iterative-operator (car clause)) loop (cdr clause))))

;; The variables that FORM binds, which are known before any operand is parsed.
(defun iteration-variables (form)
  (append-map (clause (iteration-clauses form))
    (when (memb (car clause) '(for as bind))
      (mapcar (declared-variables (or (old-operand (cdr clause)) (cdr clause))) #'car))))

(defun iteration-prog (loop)
  `(prog ,(queue-items (iteration-bindings loop))
      ,@(queue-items (iteration-first loop))
    $$lp
      ,@(append-map (part (list (iteration-steps-in loop) (iteration-eachtime loop)
                                (iteration-limits loop) (iteration-tests loop)
                                (iteration-filters loop) (iteration-body loop)))
          (queue-items part))
    $$iterate
      ,@(queue-items (iteration-after-tests loop))
      ,@(queue-items (iteration-steps-out loop))
      (go $$lp)
    $$out
      ,@(queue-items (iteration-finally loop))
      (return $$val)))

(defun translate-iteration (form)
  (let ((loop (new-iteration form))
        (*clisp-variables* `($$val $$extreme ,@(iteration-variables form) ,@*clisp-variables*)))
    (iterate-bind loop '$$val)
    (let ((clauses (with-implied-body (iteration-clauses form))))
      (iterate-clauses loop (filter-list (clause clauses) (driving-clause-p clause)))
      (iterate-clauses loop (filter-list (clause clauses) (not (driving-clause-p clause)))))
    (dolist (driver (reverse (iteration-drivers loop))) (drive-variable loop driver))
    (iteration-prog loop)))

(defun driving-clause-p (clause) (memb (car clause) '(for as bind in on inside from to by)))
