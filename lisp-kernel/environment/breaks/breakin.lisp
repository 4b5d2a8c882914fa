;;; BREAKIN, which edits calls of BREAK1 into a definition, and taking them out again.

(defun inserted-break-p (x)
  (and (eq (car x) 'break1) (memb (cadr (fourth x)) '(|before| |after| |around|))))

;; FORM's elements without the breaks that BREAKIN put among them, and with aliases as they were.
(defun without-insertions (form)
  (cond ((nlistp form) (if (getprop form 'alias) (cdr (getprop form 'alias)) form))
        ((inserted-break-p form) (without-insertions (second form)))
        ((and (eq (car form) 'progn) (inserted-break-p (second form)) (null (cdddr form))
              (eq (cadr (fourth (second form))) '|before|))
         (without-insertions (third form)))
        ((and (eq (car form) 'prog1) (inserted-break-p (third form)) (null (second (third form))))
         (without-insertions (second form)))
        (t (nconc (map-list (part (filter-list (part form)
                                    (not (and (inserted-break-p part) (null (second part))))))
                    (without-insertions part))
                  (cdr (last form))))))

;; NAME's definition as its author wrote it, or NIL if there is no source.
(defun virginfn (name)
  (let ((plain (plain-definition name)))
    (without-insertions (if (listp plain) plain (getprop name 'expr)))))

(defun unbreakin (name)
  (let ((plain (plain-definition name)))
    (when (listp plain) (rplacd plain (cdr (without-insertions plain))))
    (remprop name 'broken-in)
    (rebuild-wrapping name)
    name))

(defun edit-parent () (car (edit-enclosing *edit-chain*)))

;; Among a PROG's statements the break is one more; elsewhere it must leave the form's value alone.
(defun insert-break (name place condition commands)
  (edit-locate (cdr place))
  (while (memb (car (edit-parent)) '(go quote *))
    (edit-locate (cdr place)))
  (let ((statement (eq (car (edit-parent)) 'prog))
        (call `(break1 nil ,condition (,name ,(l-case (car place)) ,@(cdr place)) ,commands)))
    (when (and (nlistp (edit-element)) (not statement) (neq (car place) 'around))
      (setq *edit-chain* (edit-enclosing *edit-chain*)))
    (case (car place)
      (around (edit-replace `((break1 ,(edit-element) ,@(cddr call)))))
      (before
       (if statement
           (edit-insert-before (list call))
           (edit-replace `((progn ,call ,(edit-element))))))
      (after
       (if statement
           (edit-insert-after (list call))
           (edit-replace `((prog1 ,(edit-element) ,call)))))
      (t (edit-fail)))))

(defun insert-breaks (name places condition commands)
  (let ((*edit-smashed* nil) (*edit-changed* nil) (*edit-unfind* nil) (*edit-last-tail* nil))
    (dolist (place places)
      (let ((*edit-chain* (list (plain-definition name))))
        (insert-break name place condition commands)
        (putprop name 'broken-in t)
        (note-broken name)))))

(defnlambda breakin (name place condition commands)
  (cond ((nlistp (plain-definition name)) (list name '|unbreakable|))
        (t (write-line "searching..." *terminal*)
           (let ((done (guarded-call (lambda ()
                                       (insert-breaks name
                                                      (if (listp (car place)) place (list place))
                                                      (or condition t) commands))
                                     'quiet)))
             (rebuild-wrapping name)
             (if done name '(|not| |found|))))))
