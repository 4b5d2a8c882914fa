;;; BREAK and TRACE, and taking them off and putting them back.

(defvar brokenfns nil)
(defvar brkinfolst nil)                 ; (name . BRKINFO) for REBREAK, newest first

(defun note-broken (name)
  (/settopval 'brokenfns (cons name (remove-eq name brokenfns)))
  name)

(defun break0 (specification condition commands)
  (for-functions (if (listp specification) specification (list specification)) #'make-alias
                 (lambda (name)
                   (cond ((null (getd name)) (list (list name '|not| '|a| '|function|)))
                         (t (/putprop name 'brkinfo (list (or condition t) commands))
                            (rebuild-wrapping name)
                            (note-broken name))))))

(defun in-phrase-p (x) (eq (cadr x) 'in))

(defnlambda break arguments
  (append-map (each (mklist arguments))
    (mklist (if (and (listp each) (not (in-phrase-p each))) (apply #'break0 each) (break0 each)))))

(defnlambda trace arguments
  (append-map (each (mklist arguments))
    (mklist (if (and (listp each) (not (in-phrase-p each)))
                (break0 (car each) t `(trace ?= ,(or (cdr each) '(nil)) go))
                (break0 each t '(trace ?= nil go))))))

(defun unbreak0 (specification)
  (for-functions specification #'alias-name
                 (lambda (name)
                   (let ((info (getprop name 'brkinfo)) (inside (getprop name 'broken-in)))
                     (when info (push (cons name info) brkinfolst))
                     (when inside (unbreakin name))
                     (/settopval 'brokenfns (remove-eq name brokenfns))
                     (when info (/remprop name 'brkinfo) (rebuild-wrapping name))
                     (if (or info inside) name (list (list name 'not 'broken)))))))

(defnlambda unbreak arguments
  (unless arguments (setq brkinfolst nil))
  (append-map (each (chosen-functions arguments brokenfns)) (mklist (unbreak0 each))))

(defnlambda rebreak arguments
  (append-map (name (chosen-functions arguments (saved-names brkinfolst)))
    (if (assoc name brkinfolst)
        (apply #'break0 (assoc name brkinfolst))
        (list (list name '- "no break information saved")))))
