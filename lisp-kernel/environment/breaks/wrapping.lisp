;;; Wrapping a function in breaks and advice. Its plain definition is kept, and its working one is
;;; built afresh from that, its ADVICE property and its BRKINFO property when any of them changes.

;; The WRAPPED property is (working . plain). It is stale if the function has been defined anew.
(defun plain-definition (name)
  (let ((pair (getprop name 'wrapped)))
    (if (and pair (eq (car pair) (getd name))) (cdr pair) (getd name))))

(defun wrapper-parameters (plain)
  (if (and (compiled-p plain) (nospread-p plain)) 'arguments (arglist plain)))

;; A form that does the work of PLAIN, given that its parameters are bound.
(defun plain-body (plain)
  (cond ((lambda-p plain) (if (cdddr plain) (cons 'progn (cddr plain)) (third plain)))
        ((not (nospread-p plain)) `(apply ',plain (list ,@(arglist plain))))
        ((quoting-p plain) `(apply ',plain arguments))
        (t `(apply ',plain (nospread-cell-or-nil 'arguments)))))

(defun nospread-cell-or-nil (variable) (cdr (assoc variable *nospread-arguments*)))

;; The forms of the advice of one KIND, each placed as it asked to be.
(defun advice-forms (advice kind)
  (let ((holder (list 'advice)))
    (dolist (piece advice (cdr holder))
      (destructure (time place form) piece
        (cond ((neq time kind) nil)
              ((memb place '(first top)) (push form (cdr holder)))
              ((nlistp place) (nconc1 holder form))
              (t (edite holder `((lc ,@(shifted-location (cdr place)))
                                 (i ,(insertion-command place) ',form)))))))))

(defun insertion-command (place) (case (car place) (before 'b) (after 'a) (t (car place))))

;; The list that is edited starts with a heading, which the user's numbers do not count.
(defun shifted-location (location)
  (if (fixp (car location)) (list (1+ (car location))) `(,@location (below ^))))

(defun advised-body (body advice)
  (dolist (piece advice)
    (when (eq (first piece) 'around) (setq body (subst body '* (third piece)))))
  `(prog (!value)
     (setq !value (prog nil ,@(advice-forms advice 'before) (return ,body)))
     ,@(advice-forms advice 'after)
     (return !value)))

(defun working-definition (name plain)
  (let ((body (plain-body plain)) (info (getprop name 'brkinfo)))
    (when (getprop name 'advice) (setq body (advised-body body (getprop name 'advice))))
    (when info (setq body `(break1 ,body ,(first info) ,name ,(second info))))
    (list (if (quoting-p plain) 'nlambda 'lambda) (wrapper-parameters plain) body)))

(defun rebuild-wrapping (name)
  (let ((plain (plain-definition name)))
    (cond ((and plain (or (getprop name 'advice) (getprop name 'brkinfo)))
           (/putprop name 'wrapped (cons (/putd name (working-definition name plain)) plain)))
          ((/remprop name 'wrapped)
           (/putd name plain)
           (restore-alias name)))))

;; Calls FUNCTION while NAME is not broken.
(defun without-break (name function)
  (let ((info (getprop name 'brkinfo)))
    (when info (/remprop name 'brkinfo) (rebuild-wrapping name))
    (unwind-protect (funcall function)
      (when info (/putprop name 'brkinfo info) (rebuild-wrapping name)))))

;; Undoes all breaks and advice of NAME, which is about to be redefined, and returns its definition.
(defun restore-plain-definition (name)
  (when (or (getprop name 'brkinfo) (getprop name 'broken-in))
    (unbreak0 name)
    (write-format *terminal* "~s unbroken.\n" name))
  (when (getprop name 'advice)
    (remove-advice name)
    (write-format *terminal* "~s unadvised.\n" name))
  (getd name))

;;; (FN1 IN FN2), which stands for the calls that FN2 makes of FN1

(defun changename (name old new)
  (let ((definition (plain-definition name)) (*edit-smashed* nil) (*edit-changed* nil))
    (when (and (listp definition) (edit-replace-all new old (cddr definition)))
      name)))

(defun alias-name (called caller) (pack (list called '-in- caller)))

(defun make-alias (called caller)
  (let ((alias (alias-name called caller)))
    (cond ((getprop alias 'alias) alias)
          ((and (getd called) (changename caller called alias))
           (/putd alias (plain-definition called))
           (/putprop alias 'alias (cons caller called))
           alias)
          (t (list called '|not| '|found| '|in| caller)))))

(defun restore-alias (alias)
  (let ((names (getprop alias 'alias)))
    (when names
      (changename (car names) alias (cdr names))
      (/remprop alias 'alias)
      (/putd alias nil))))

;; Calls ACTION on each function that SPECIFICATION names. ALIAS gives the name for FN1 IN FN2.
(defun for-functions (specification alias action)
  (cond ((nlistp specification) (funcall action specification))
        ((eq (cadr specification) 'in)
         (append-map (caller (mklist (third specification)))
           (map-list (called (mklist (first specification)))
             (let ((name (funcall alias called caller)))
               (if (listp name) name (funcall action name))))))
        (t (append-map (each specification) (mklist (for-functions each alias action))))))

;; No arguments mean all of NAMES, oldest first, and T the newest.
(defun chosen-functions (arguments names)
  (cond ((null arguments) (reverse names))
        ((equal (mklist arguments) '(t)) (take-first 1 names))
        (t (mklist arguments))))

(defun saved-names (pairs)
  (let ((names (map-list (pair pairs) (car pair)))) (intersection names names)))
