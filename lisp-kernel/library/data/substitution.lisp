;;; Substitution in trees, and comparing two of them for a reader.

(defun subst (new old tree)
  (map-tree-level (x tree)
                  (cond ((equal old x) (copy new)) ((listp x) (subst new old x)) (t x))
                  (if (and x (eq old x)) (copy new) x)))

(defun lsubst (new old tree)
  (let ((reversed nil))
    (while (listp tree)
      (let ((x (pop tree)))
        (if (equal old x)
            (dolist (element new) (push (copy element) reversed))
            (push (lsubst new old x) reversed))))
    (nconc (dreverse reversed) (if (and tree (eq old tree)) new tree))))

(defun dsubst (new old tree)
  (let ((cell tree))
    (while (and (listp cell) (neq old tree))
      (if (equal old (car cell)) (setf (car cell) (copy new)) (dsubst new old (car cell)))
      (when (and old (eq old (cdr cell))) (return (setf (cdr cell) (copy new))))
      (pop cell))
    (if (eq old tree) (copy new) tree)))

;; Unless COPYING, the result shares every part in which nothing changes.
(defun sublis (pairs tree copying)
  (if (listp tree)
      (let ((a (sublis pairs (car tree) copying))
            (d (and (cdr tree) (sublis pairs (cdr tree) copying))))
        (if (and (not copying) (eq a (car tree)) (eq d (cdr tree))) tree (cons a d)))
      (let ((pair (assoc tree pairs)))
        (cond ((null pair) tree) (copying (copy (cdr pair))) (t (cdr pair))))))

(defun dsublis (pairs tree copying)
  (if (listp tree)
      (rplnode tree (dsublis pairs (car tree) copying)
               (and (cdr tree) (dsublis pairs (cdr tree) copying)))
      (sublis pairs tree copying)))

(defun subpair (old new tree copying)
  (let ((pairs nil))
    (while (listp old) (push (cons (pop old) (pop new)) pairs))
    (when old (push (cons old new) pairs))
    (sublis (dreverse pairs) tree copying)))

;; An (old -> new) list for each place in which A and B differ.
(defun list-differences (a b)
  (cond ((equal a b) nil)
        ((and (listp a) (listp b))
         (append (list-differences (car a) (car b)) (list-differences (cdr a) (cdr b))))
        (t (list (list a '-> b)))))

(defun comparelists (a b)
  (if (equal a b) (prin1 'same) (maprint (list-differences a b) nil nil nil " " #'prin2))
  (terpri))
