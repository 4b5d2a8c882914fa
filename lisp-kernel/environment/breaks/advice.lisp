;;; ADVISE, and taking advice off and putting it back.

(defvar advisedfns nil)
(defvar advinfolst nil)

(defun add-advice (name piece)
  (unless (getd name) (error name "not defined."))
  (let ((advice (append (getprop name 'advice) (list piece))))
    (advised-body nil advice)
    (/putprop name 'advice advice))
  (rebuild-wrapping name)
  (/settopval 'advisedfns (cons name (remove-eq name advisedfns)))
  name)

;; (ADVISE fn [when [where]] what)
(defun advise (specification . others)
  (let ((time (or (and (cdr others) (car others)) 'before))
        (place (and (cddr others) (cadr others))))
    (unless (memb time '(before after around)) (lisp-error +illegal-arg+ time))
    (for-functions specification #'make-alias
                   (lambda (name) (add-advice name (list time place (copy (car (last others)))))))))

(defun remove-advice (name)
  (let ((advice (getprop name 'advice)))
    (cond ((null advice) (list (list name 'not 'advised)))
          (t (push (cons name advice) advinfolst)
             (when (getprop name 'readvice) (/putprop name 'readvice advice))
             (/remprop name 'advice)
             (rebuild-wrapping name)
             (/settopval 'advisedfns (remove-eq name advisedfns))
             name))))

(defnlambda unadvise arguments
  (unless arguments (setq advinfolst nil))
  (append-map (each (chosen-functions arguments advisedfns))
    (mklist (for-functions each #'alias-name #'remove-advice))))

(defnlambda readvise arguments
  (map-list (name (chosen-functions arguments (saved-names advinfolst)))
    (let ((advice (or (getprop name 'readvice) (cdr (assoc name advinfolst)))))
      (cond ((null advice) (list name '- "no advice saved"))
            (t (/putprop name 'readvice advice)
               (/remprop name 'advice)
               (dolist (piece advice name)
                 (add-advice name piece)))))))
