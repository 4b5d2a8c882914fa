;;; The list functions that everything else is written with.

(defmacro define-compositions (name outer inner . others)
  (when name
    `(progn (definline ,name (x) (,outer (,inner x)))
            (define-compositions ,@others))))

(define-compositions
  caar car car   cadr car cdr   cdar cdr car   cddr cdr cdr
  caaar car caar   caadr car cadr   cadar car cdar   caddr car cddr
  cdaar cdr caar   cdadr cdr cadr   cddar cdr cdar   cdddr cdr cddr
  caaaar car caaar   caaadr car caadr   caadar car cadar   caaddr car caddr
  cadaar car cdaar   cadadr car cdadr   caddar car cddar   cadddr car cdddr
  cdaaar cdr caaar   cdaadr cdr caadr   cdadar cdr cadar   cdaddr cdr caddr
  cddaar cdr cdaar   cddadr cdr cdadr   cdddar cdr cddar   cddddr cdr cdddr)

(defun list all all)

;; Storing NIL in a part of NIL changes nothing, so Interlisp allows it.
(defun refuse-rplac (x value)
  (cond (x (lisp-error +arg-not-list+ x))
        (value (lisp-error +attempt-to-rplac-nil+ value))))

(definline set-car (x value)
  (if (listp x) (%set-word x +car+ value) (refuse-rplac x value)))

(definline set-cdr (x value)
  (if (listp x) (%set-word x +cdr+ value) (refuse-rplac x value)))

(definline set-cadr (x value) (set-car (cdr x) value))
(definline set-cddr (x value) (set-cdr (cdr x) value))
(definline set-caddr (x value) (set-car (cddr x) value))
(definline rplaca (x value) (set-car x value) x)
(definline rplacd (x value) (set-cdr x value) x)

(defun length (list)
  (let ((count 0))
    (dolist (element list count)
      (setq count (%unchecked (1+ count))))))

;; The last cell of LIST.
(defun last (list)
  (while (listp (cdr list))
    (setq list (cdr list)))
  (listp list))

;; The tail of LIST that starts with element N, counting from 1.
(defun nth (list n)
  (cond ((ilessp n 1) (cons nil list))
        (t (while (and (igreaterp n 1) (listp list))
             (setq list (cdr list))
             (setq n (%idifference n 1)))
           (unless (igreaterp n 1) list))))

;; The names in PARAMETERS, which may end with one for the rest.
(defun parameter-list (parameters)
  (cond ((listp parameters) (cons (car parameters) (parameter-list (cdr parameters))))
        (parameters (list parameters))))

(defun reverse (list)
  (let ((reversed nil))
    (dolist (element list reversed)
      (setq reversed (cons element reversed)))))

(defun dreverse (list)
  (let ((reversed nil))
    (while (listp list)
      (let ((next (cdr list)))
        (set-cdr list reversed)
        (setq reversed list)
        (setq list next)))
    reversed))

;; Copies all but the last of LISTS; a list that is given alone is copied too.
(defun append lists
  (cond ((cddr lists) (%append (car lists) (%apply 'append (cdr lists))))
        ((cdr lists) (%append (car lists) (cadr lists)))
        ((listp (car lists)) (%append (car lists) (cdr (last (car lists)))))
        (t (car lists))))

(defun %nconc (front back)
  (cond ((listp front) (set-cdr (last front) back) front)
        (t back)))

(defun nconc lists
  (if (cdr lists)
      (%nconc (car lists) (%apply 'nconc (cdr lists)))
      (car lists)))

(defun memb (x list)
  (while (listp list)
    (when (eq x (car list)) (return list))
    (setq list (cdr list))))

(defun member (x list)
  (while (listp list)
    (when (equal x (car list)) (return list))
    (setq list (cdr list))))

(defun assoc (key pairs)
  (dolist (pair pairs)
    (when (and (listp pair) (eq key (car pair))) (return pair))))

(defun equal (a b)
  (loop (cond ((eq a b) (return t))
              ((nlistp a) (return (and (not (litatom a)) (equal-data-p a b))))
              ((not (and (listp b) (equal (car a) (car b)))) (return nil)))
        (setq a (cdr a))
        (setq b (cdr b))))

(defun equal-data-p (a b)
  (if (numberp a)
      (and (numberp b) (%equal a b))
      (same-text-p a b)))
