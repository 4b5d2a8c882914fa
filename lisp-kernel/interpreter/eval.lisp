;;; EVAL, and applying what is not compiled. Each call has a catch frame, for the stack functions.

;; The form whose atom was unbound or whose function was undefined, in the latest such error.
(defvar *failed-form* nil)

(definline quick-eval (form)
  (cond ((listp form) (eval-list form))
        ((not (litatom form)) form)
        ((eq (%word form +value+) 'nobind) (eval-unbound form))
        (t (%word form +value+))))

(defun eval (form) (quick-eval form))

(definline unbound-p (form) (and (litatom form) (eq (%word form +value+) 'nobind)))
(definline unbound-among-p (forms) (for-any (form forms) (unbound-p form)))

(defun translated-forms (forms) (or (known-translation forms +body+) forms))

;; CLISP's operators may stand between the FORMS.
(defun eval-body (forms)
  (when (and (cdr forms) (unbound-among-p forms)) (setq forms (translated-forms forms)))
  (let ((value nil))
    (dolist (form forms value)
      (setq value (quick-eval form)))))

(defun eval-unbound (atom)
  (let ((translation (unless (outermost-binding atom) (known-translation atom nil))))
    (cond (translation (eval (car translation)))
          (t (setq *failed-form* atom)
             (unbound-value atom)))))

;; Whether the arguments of NAME are forms, among which CLISP's operators may stand.
(defun evaluating-p (name)
  (or (not (quoting-p (getd name))) (memb name '(setq and or progn))))

(defun eval-list (form)
  (let* ((head (car form))
         (definition (if (litatom head) (%word head +definition+) head))
         (translation (and definition (unbound-among-p (cdr form)) (clisp-arguments-p form)
                           (known-translation form nil))))
    (cond (translation (eval (car translation)))
          ((eq (%tag definition) +code-tag+) (eval-code-call form definition))
          (t (case (car definition)
               (lambda (apply-lambda head definition (eval-arguments (cdr form))))
               (nlambda (apply-lambda head definition (cdr form)))
               (t (eval-rare-call form definition)))))))

(defun eval-rare-call (form definition)
  (let ((function (if (eq (car definition) 'funarg) (definition-of (cadr definition)) definition)))
    (if (or (compiled-p definition) (eq (car definition) 'funarg))
        (apply-in-frame form definition
                        (if (quoting-p function) (cdr form) (eval-arguments (cdr form))))
        (eval-undefined form))))

;; A variable that is being set for the first time is no sign of CLISP.
(defun clisp-arguments-p (form)
  (cond ((eq (car form) 'setq) (cdddr form))
        ((litatom (car form)) (evaluating-p (car form)))
        (t (neq (caar form) 'nlambda))))

(defun eval-arguments (forms)
  (cond ((listp forms)
         (let ((value (quick-eval (car forms))))
           (cons value (eval-arguments (cdr forms)))))
        (forms (lisp-error +unusual-cdr-arg-list+ forms))))

(defun apply-in-frame (form definition arguments)
  (if (listp definition)
      (apply-funarg definition arguments)
      (%catch (make-call-frame (car form) definition arguments) (code-of %apply)
              definition arguments)))

;; Calls CODE on OPERANDS in line and with no frame, if it is one of the functions that never fail,
;; or one of those for INTEGERS and they are small.
(defmacro quick-call (form code operands safe integers)
  `(cond ,@(map-list (name safe) `((eq ,code (code-of ,name)) (,name ,@operands)))
         ((not (and ,@(map-list (operand operands) `(immediate-p ,operand))))
          (apply-in-frame ,form ,code (list ,@operands)))
         ,@(map-list (name integers) `((eq ,code (code-of ,name)) (,name ,@operands)))
         (t (apply-in-frame ,form ,code (list ,@operands)))))

(defun eval-unary-call (form code)
  (let ((a (quick-eval (cadr form))))
    (quick-call form code (a) (car cdr null not zerop cadr cddr atom listp nlistp) (sub1 add1))))

(defun eval-binary-call (form code)
  (let* ((a (quick-eval (cadr form))) (b (quick-eval (caddr form))))
    (quick-call form code (a b) (eq cons)
                (iplus ilessp idifference igreaterp plus lessp difference greaterp))))

(defun eval-code-call (form code)
  (let* ((forms (cdr form)) (others (cdr forms)))
    (cond ((eq (%word code +code-quotes+) 1)
           (if (memb (car form) +special-forms+)
               (%apply code forms)
               (apply-in-frame form code forms)))
          ((and (listp forms) (null others)) (eval-unary-call form code))
          ((and (listp others) (null (cdr others))) (eval-binary-call form code))
          (t (apply-in-frame form code (eval-arguments forms))))))

(defun eval-undefined (form)
  (let* ((head (car form))
         (translation (known-translation form (or (user-macro head) (system-macro head)))))
    (cond (translation (eval (car translation)))
          (t (setq *failed-form* form)
             (offer-error +undefined-car-of-form+ head)))))

(defun bind-parameters (kind parameters arguments)
  (cond ((listp parameters)
         (dolist (parameter parameters)
           (bind-variable parameter (pop arguments))))
        ((null parameters))
        ((eq kind 'nlambda) (bind-variable parameters arguments))
        (t (bind-variable parameters (length arguments))
           (bind-variable '*nospread-arguments*
                          (cons (cons parameters (append arguments)) *nospread-arguments*)))))

(defun run-lambda (definition arguments)
  (with-binding-scope
    (bind-parameters (car definition) (cadr definition) arguments)
    (eval-body (cddr definition))))

(defun apply-lambda (function definition arguments)
  (%catch (make-call-frame function definition arguments) (code-of run-lambda)
          definition arguments))

;; The core calls this for whatever is not compiled.
(defun apply-uncompiled (function arguments)
  (let ((definition (definition-of function)))
    (cond ((lambda-p definition) (apply-lambda function definition arguments))
          ((eq (car definition) 'funarg) (apply-funarg definition arguments))
          ((and (null definition) (system-macro function)) (eval (cons function arguments)))
          (t (setq *failed-form* (cons function (map-list (value arguments) (kwote value))))
             (offer-error (undefined-function-error function) function)))))

;; A form fails alike when it is compiled, and only APPLY's failure has the other number.
(defun undefined-function-error (function)
  (prog1 (if (eq function *linked-function*) +undefined-car-of-form+ +undefined-function+)
    (setq *linked-function* 'nobind)))

(set-definition 'apply-interpreted (getd 'apply-uncompiled))

(defun evala (form pairs)
  (with-binding-scope
    (dolist (pair pairs)
      (bind-variable (car pair) (cdr pair)))
    (eval form)))

(defun kwote (x) (if (or (null x) (eq x t) (numberp x)) x (list 'quote x)))
