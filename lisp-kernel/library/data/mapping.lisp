;;; The mapping functions. Each may be given a STEP function to take in place of CDR.

(definline next-tail (tail step) (if step (funcall step tail) (cdr tail)))

;; Runs BODY with TAIL, a variable that holds a list, at each of its tails.
(defmacro do-tails ((tail step result) . body)
  `(loop (unless (listp ,tail) (return ,result))
         ,@body
         (setq ,tail (next-tail ,tail ,step))))

(defmacro collect-tails ((tail step) . body)
  `(let* ((%head (list nil)) (%last %head))
     (do-tails (,tail ,step (cdr %head)) ,@body)))

;; Joins the cells of FORM's value to those that COLLECT-TAILS has.
(defmacro collect-cells (form)
  `(let ((%cells ,form))
     (when (listp %cells)
       (setf (cdr %last) %cells)
       (setq %last (last %cells)))))

(defun map (list function step) (do-tails (list step) (funcall function list)))
(defun mapc (list function step) (do-tails (list step) (funcall function (car list))))

(defun maplist (list function step)
  (collect-tails (list step) (collect-element (funcall function list))))

(defun mapcar (list function step)
  (collect-tails (list step) (collect-element (funcall function (car list)))))

(defun mapcon (list function step)
  (collect-tails (list step) (collect-cells (funcall function list))))

(defun mapconc (list function step)
  (collect-tails (list step) (collect-cells (funcall function (car list)))))

(defun subset (list test step)
  (collect-tails (list step) (when (funcall test (car list)) (collect-element (car list)))))

(defun map2c (a b function step)
  (do-tails (a step)
    (unless (listp b) (return nil))
    (funcall function (car a) (car b))
    (setq b (next-tail b step))))

(defun map2car (a b function step)
  (collect-tails (a step)
    (unless (listp b) (return (cdr %head)))
    (collect-element (funcall function (car a) (car b)))
    (setq b (next-tail b step))))

(defun some (list test step)
  (do-tails (list step) (when (funcall test (car list) list) (return list))))

(defun every (list test step)
  (do-tails (list step t) (unless (funcall test (car list) list) (return nil))))

(defun notany (list test step) (not (some list test step)))
(defun notevery (list test step) (not (every list test step)))
