;;; COMPILE, and what a program can tell the compiler.

;; NLAMBDAs, nospread and spread, that will be defined after their callers are compiled.
(defvar nlama nil)
(defvar nlaml nil)

(defvar localvars nil)
(defvar specvars t)
(defvar globalvars nil)

(defun declared-nlambda-p (name) (or (memb name nlama) (memb name nlaml)))

(defun global-declarations ()
  (list (cons 'specvars (append (listp specvars) globalvars)) (cons 'localvars localvars)))

;; NAMES is a list to add to the declared ones, or T for all.
(defun extended-declaration (declared names)
  (if (listp names) (append names (listp declared)) (or names declared)))

(defnlambda localvars names (setq localvars (extended-declaration localvars names)))
(defnlambda globalvars names (setq globalvars (extended-declaration globalvars names)))

(defnlambda specvars names
  (when (eq names t) (setq localvars (listp localvars)))
  (setq specvars (extended-declaration specvars names)))

;; The source is kept as the EXPR property.
(defun compile1 (name definition)
  (let ((code (load-object (interlisp-object name definition))))
    (putprop name 'expr definition)
    (putd name code)
    name))

(defun compile (names)
  (map-list (name (if (listp names) names (and names (list names))))
    (restore-plain-definition name)
    (let ((definition (if (exprp name) (getd name) (getprop name 'expr))))
      (if (lambda-p definition)
          (compile1 name definition)
          (print (list name '|not| '|compileable|) t)))))
