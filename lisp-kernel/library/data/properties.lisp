;;; Property lists, of atoms and on their own, beyond the kernel's.

(definline getp (atom property) (getprop atom property))
(defun put (atom property value) (putprop atom property value))

;; NIL to be told when a function, a property or a record is defined anew; T not to be; PROP to have
;; DEFINE save a definition rather than use it.
(defvar dfnflg nil)

(defnlambda putprops (atom . properties)
  (while (listp properties)
    (destructure (property value) properties
      (when (and (null dfnflg) (getprop atom property) (not (equal (getprop atom property) value)))
        (print `(|new| ,property |property| |for| ,atom) t))
      (putprop atom property value))
    (setq properties (cddr properties))))

(defun addprop (atom property x at-front)
  (let ((old (getprop atom property)))
    (putprop atom property (if at-front (cons x old) (nconc1 old x)))))

(defun remproplist (atom properties)
  (dolist (property properties) (remprop atom property)))

(defun propnames (atom) (and (litatom atom) (maplist (getproplist atom) #'car #'cddr)))

(defun getlis (x properties)
  (let ((tail (if (litatom x) (getproplist x) x)))
    (while (listp tail)
      (when (memb (car tail) properties) (return tail))
      (setq tail (cddr tail)))))

(defun changeprop (atom old new)
  (let ((tail (getlis (the-litatom atom) (list old))))
    (when tail
      (setf (car tail) new)
      atom)))

(defun deflist (entries property)
  (dolist (entry entries) (putprop (car entry) property (cadr entry))))

(defun listget (list property)
  (while (listp list)
    (when (eq (car list) property) (return (cadr list)))
    (setq list (cddr list))))

;; A list that does not end after a value gets the new property at its front.
(defun listput (list property value)
  (let ((tail (the-list list)))
    (loop (cond ((nlistp (cdr tail)) (return (attach property (attach value list))))
                ((eq (car tail) property) (return (setf (cadr tail) value)))
                ((null (cddr tail)) (return (setf (cddr tail) (list property value)))))
          (setq tail (cddr tail)))
    value))

(defun listget1 (list property) (cadr (memb property list)))
(defun get (list property) (listget1 list property))

(defun putl (list property value)
  (if list (listput1 list property value) (list property value)))

(defun listput1 (list property value)
  (let ((tail (memb property (the-list list))))
    (cond ((null tail) (nconc list (list property value)))
          (t (if (listp (cdr tail)) (setf (cadr tail) value) (setf (cdr tail) (list value)))
             list))))
