;;; What differs when the source is Interlisp: dynamic variables, the user's own macros and
;;; definitions, and CLISP.

;; The variables bound round the form that TRANSLATE-CLISP is given.
(defvar *clisp-variables* nil)

;; The declarations in force in BODY.
(defun body-declarations (body)
  (if *interlisp*
      (%append (append-map (form body) (and (eq (car form) 'declare) (cdr form))) *declarations*)
      *declarations*))

;; Whether NAME was made up by a macro or by CLISP.
(defun private-name-p (name)
  (let ((bytes (atom-name name)))
    (and (> (bytes-length bytes) 1)
         (or (eq (byte-ref bytes 0) #\%)
             (and (eq (byte-ref bytes 0) #\$) (eq (byte-ref bytes 1) #\$))))))

(defun declared-local-p (name)
  (let ((declaration
         (or (find-first (declaration *declarations*) (memb name (cdr declaration)))
             (find-first (declaration *declarations*) (eq (cdr declaration) t)))))
    (or (eq (car declaration) 'localvars) (private-name-p name))))

(defun analyse-interlisp-variable (name variable)
  (cond ((and variable (eq (variable-owner variable) *procedure*)) (global-node name))
        ((and (unknown-atom-p name) (translation-of name)) (analyse (translation-of name)))
        (t (primitive-node '%bound-value (constant-node name)))))

(defun unknown-atom-p (x)
  (and (litatom x) (eq (%word x +value+) 'nobind) (not (find-variable x))))

(defun translation-of (form)
  (let ((*clisp-variables* (map-list (pair *variables*) (car pair))))
    (translate-clisp form)))

;; The translation of FORM, if one of its arguments looks like CLISP.
(defun clisp-translation (form)
  (and (for-any (argument (cdr form)) (unknown-atom-p argument))
       (translation-of form)))

;; FORMS, a body or a clause, without the operators of CLISP that may stand between them.
(defun forms-meant-by (forms)
  (or (and *interlisp* (for-any (form forms) (unknown-atom-p form))
           (let ((*clisp-variables* (map-list (pair *variables*) (car pair))))
             (translate-clisp-forms forms)))
      forms))

(defun analyse-interlisp-form (form)
  (let* ((name (car form))
         (definition (%word name +definition+))
         (expansion (if (getprop name 'analyser) form (expand-macro form))))
    (cond ((neq expansion form) (analyse expansion))
          ((private-name-p name) (analyse-known-call form))
          ((null definition) (analyse-undefined-form form))
          ((not (or (proper-p form) (quoting-p definition))) (analyse-dotted-call form))
          (t (let ((translation (and (evaluating-p name) (clisp-translation form))))
               (cond (translation (analyse translation))
                     ((eq name '*) (constant-node (cadr form)))
                     ((system-code-p definition) (analyse-known-call form))
                     (t (analyse-call name (cdr form)))))))))

;; As in the interpreter, the arguments are evaluated before the error.
(defun analyse-dotted-call (form)
  `(progn ,@(analyse-all (cdr form))
          (call lisp-error ,(constant-node +unusual-cdr-arg-list+)
                ,(constant-node (cdr (last form))))))

;; A call of what may be defined later, unless it is CLISP.
(defun analyse-undefined-form (form)
  (let ((translation (translation-of form)))
    (cond (translation (analyse translation))
          ((not (litatom (car form)))
           (list 'call 'lisp-error (constant-node +undefined-car-of-form+)
                 (constant-node (car form))))
          ((declared-nlambda-p (car form)) (quoting-call (constant-node (car form)) (cdr form)))
          (t (call-node (car form) (analyse-all (cdr form)))))))

;; DEFINITION, but with a nospread LAMBDA's arguments put where ARG finds them.
(defun spread-definition (definition)
  (destructure (kind count . body) definition
    (if (and (eq kind 'lambda) count (litatom count))
        `(lambda %arguments
           ((lambda (,count *nospread-arguments*) ,@body)
            (length %arguments)
            (cons (cons ',count %arguments) *nospread-arguments*)))
        definition)))
