;;; The functions that a file written by MAKEFILE calls when it is loaded.

(defnlambda rpaqq (name value) (saveset name value t 'noprint))
(defnlambda rpaq (name form) (saveset name (eval form) t 'noprint))
(defnlambda rpaqh (name description)
  (saveset name (described-structure description name) t 'noprint))

(defnlambda rpaq? (name form) (when (eq (gettopval name) 'nobind) (saveset name (eval form) t)))

(defun extend-variable (name elements at-end)
  (let* ((old (listp (gettopval name)))
         (new (filter-list (element elements) (not (member element old)))))
    (/settopval name (if at-end (append old new) (append new old)))
    name))

(defnlambda addtovar arguments (extend-variable (car arguments) (cdr arguments) nil))
(defnlambda appendtovar arguments (extend-variable (car arguments) (cdr arguments) t))
(defnlambda prettycomprint (name) (print name t t))

(defnlambda filesload names
  (dolist (name (filter-list (name names) (nlistp name)))
    (load? (or (infilep (compiled-file-name name)) name))))

;; Calls FUNCTION on each form of a DECLARE:, with whether the tags so far have turned ON or OFF
;; whatever they govern. It starts as INITIALLY.
(defun map-declared (items on off initially function)
  (dolist (item items)
    (cond ((listp item) (funcall function item initially))
          ((memb item on) (setq initially t))
          ((memb item off) (setq initially nil)))))

(defnlambda |DECLARE:| items
  (map-declared items '(eval@load doeval@load) '(donteval@load) t
                (lambda (form wanted) (when wanted (eval form)))))

(defun listtoarray (elements origin)
  (let ((array (array (length elements) nil nil origin)) (index origin))
    (dolist (element elements array)
      (seta array (1- (incf index)) element))))
