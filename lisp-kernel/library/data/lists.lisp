;;; Interlisp's list functions, beyond the kernel's.

(definline the-list (x) (if (listp x) x (lisp-error +arg-not-list+ x)))

;; The "fast" functions differed only in not checking their arguments.
(definline frplaca (x value) (rplaca x value))
(definline frplacd (x value) (rplacd x value))
(definline fmemb (x list) (memb x list))
(definline fassoc (key pairs) (assoc key pairs))
(definline flast (list) (last list))
(definline flength (list) (length list))
(definline fnth (list n) (nth list n))

(defun rplnode (x a d) (rplacd (rplaca (the-list x) a) d))
(defun rplnode2 (x y) (rplnode x (car (and y (the-list y))) (cdr y)))
(defun frplnode (x a d) (rplnode x a d))
(defun frplnode2 (x y) (rplnode2 x y))

;;; Building.

(defun mklist (x) (if (or (null x) (listp x)) x (list x)))
(defun nconc1 (list x) (nconc list (list x)))

(defun attach (x list)
  (if list (rplnode (the-list list) x (cons (car list) (cdr list))) (list x)))

(defun tconc (queue x)
  (when (and queue (nlistp queue)) (error "bad argument - TCONC" queue))
  (queue-add (or queue (make-queue)) x))

(defun lconc (queue list)
  (cond ((null list) queue)
        ((or (nlistp list) (cdr (last list))) (error "bad argument - LCONC" list))
        ((null queue) (cons list (last list)))
        ((nlistp queue) (error "bad argument - LCONC" queue))
        (t (if (car queue) (setf (cddr queue) list) (setf (car queue) list))
           (rplacd queue (last list)))))

;; RING is the last cell of a circular list, until ENDCOLLECT opens it.
(defun docollect (x ring)
  (let ((cell (cons x (cdr ring))))
    (setf (cdr (or (listp ring) cell)) cell)
    cell))

(defun endcollect (ring tail)
  (if ring (prog1 (cdr ring) (setf (cdr ring) tail)) tail))

;; A copy of LIST with FORM in place of each element X, and END in place of the atom that ends it.
(defmacro map-tree-level ((x list) form end)
  `(let* ((%head (list nil)) (%last %head) (,x nil) (%rest ,list))
     (while (listp %rest)
       (setq ,x (car %rest))
       (setf (cdr %last) (list ,form))
       (setq %last (cdr %last))
       (setq %rest (cdr %rest)))
     (setq ,x %rest)
     (setf (cdr %last) ,end)
     (cdr %head)))

(defun copy (tree) (if (listp tree) (map-tree-level (x tree) (copy x) x) tree))

(defun remove (x list) (filter-list (element list) (not (equal x element))))

(defun dremove (x list)
  (while (and (listp (cdr list)) (eq x (car list))) (rplnode2 list (cdr list)))
  (unless (or (nlistp list) (eq x (car list)))
    (let ((cell list))
      (while (listp (cdr cell))
        (if (eq x (cadr cell)) (setf (cdr cell) (cddr cell)) (setq cell (cdr cell))))
      list)))

;;; Taking apart.

(defun nleft (list n tail)
  (let ((ahead list))
    (dotimes (i n)
      (when (or (eq ahead tail) (nlistp ahead)) (return-from nleft nil))
      (pop ahead))
    (while (and (neq ahead tail) (listp ahead))
      (pop ahead)
      (pop list))
    list))

(defun lastn (list n)
  (let ((tail (and (listp list) (>= (length list) n) (drop-first (- (length list) n) list))))
    (cond (tail (cons (ldiff list tail) tail))
          ((and (listp list) (eq n 0)) (list (append list))))))

(defun tailp (tail list)
  (while (listp list)
    (when (eq tail list) (return tail))
    (pop list)))

(defun ldiff (list tail front)
  (if (or tail front)
      (let ((taken nil))
        (while (neq list tail)
          (when (nlistp list) (error "LDIFF: not a tail" tail))
          (push (pop list) taken))
        (nconc front (dreverse taken)))
      list))

(defun count (tree)
  (let ((cells 0))
    (dolist (x tree cells) (incf cells (1+ (count x))))))

(defun countdown (tree n)
  (while (and (listp tree) (> n 0)) (setq n (countdown (pop tree) (1- n))))
  n)

(defun eqlength (list n)
  (cond ((< n 0) nil)
        ((eq n 0) (nlistp list))
        (t (let ((tail (nth list n))) (and (listp tail) (nlistp (cdr tail)))))))

;; T or NIL, or ? if A and B agree as far as DEPTH.
(defun equaln (a b depth)
  (cond ((eq a b) t)
        ((or (nlistp a) (nlistp b)) (equal a b))
        ((and depth (< depth 1)) '?)
        (t (let* ((depth (and depth (1- depth)))
                  (heads (equaln (car a) (car b) depth)))
             (if (eq heads t) (equaln (cdr a) (cdr b) depth) heads)))))

;;; Sets and association lists.

(defun eqmemb (x y) (or (eq x y) (and (memb x y) t)))
(defun ldifference (a b) (filter-list (x a) (not (member x b))))
(defun union (a b) (nconc (ldifference a b) b))

(defun intersection (a b)
  (let ((common nil))
    (dolist (x a (dreverse common))
      (when (and (member x b) (not (member x common))) (push x common)))))

(defun sassoc (key pairs) (find-first (pair pairs) (and (listp pair) (equal key (car pair)))))

(defun putassoc (key value pairs)
  (let ((pair (assoc key (the-list pairs))))
    (if pair (setf (cdr pair) value) (nconc1 pairs (cons key value)))
    value))
