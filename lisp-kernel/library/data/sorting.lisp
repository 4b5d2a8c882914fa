;;; SORT and MERGE, and the order that they take unless they are given one.

;; Numbers come first, then atoms and strings, then all else.
(defun alphabetic-rank (x)
  (cond ((numberp x) 0) ((or (litatom x) (string-p x)) 1) (t 2)))

(defun alphorder (a b)
  (let ((rank (alphabetic-rank a)))
    (cond ((neq rank (alphabetic-rank b)) (< rank (alphabetic-rank b)))
          ((eq rank 0) (<= a b))
          ((eq rank 1) (not (string< b a)))
          (t t))))

(defun ualphorder (a b) (alphorder (u-case a) (u-case b)))

(defun alphorder-of-cars (a b)
  (alphorder (if (listp a) (car a) a) (if (listp b) (car b) b)))

(defun sorting-order (order)
  (case order ((nil) #'alphorder) ((t) #'alphorder-of-cars) (t order)))

;; The test for MERGE-SORTED, which asks of a later element and an earlier one.
(defun out-of-order-test (order)
  (let ((order (sorting-order order)))
    (lambda (later earlier) (not (funcall order earlier later)))))

;; The cells stay where they are, and the elements move among them.
(defun sort (list order)
  (when (and list (nlistp list)) (error "DATA NOT LIST:" list))
  (let ((cell list))
    (dolist (x (sort-list list (out-of-order-test order)) list)
      (setf (car cell) x)
      (pop cell))))

;; Takes from RUN for as long as it is in ORDER with the OTHER list, and then changes sides.
(defun merge-runs (run other order)
  (let* ((head (list nil)) (last head))
    (while (and (listp run) (listp other))
      (unless (funcall order (car run) (car other)) (setq run (prog1 other (setq other run))))
      (setf (cdr last) run)
      (setq last run)
      (pop run))
    (setf (cdr last) other)
    (cdr head)))

;; Afterwards A and B are both the merged list.
(defun merge (a b order)
  (cond ((null a) b)
        ((null b) a)
        (t (rplnode2 a (merge-runs (cons (car (the-list a)) (cdr a))
                                   (cons (car (the-list b)) (cdr b))
                                   (sorting-order order)))
           (rplnode2 b a)
           a)))

;; The tail of LIST that begins with the name most like X's, or NIL if none begins as X does.
(defun likest-tail (x list)
  (let ((name (text-of x)) (best nil) (most 0))
    (do-tails (list nil best)
      (let ((alike 0))
        (do-chars (char (text-of (car list)))
          (if (eq char (char-at name alike)) (incf alike) (return nil)))
        (when (> alike most) (setq best list) (setq most alike))))))

;; Puts X among its like, in a list that may be in order only here and there.
(defun mergeinsert (x list once)
  (if (and once (member x list))
      list
      (let* ((like (likest-tail x list))
             (previous (car like))
             (place (some (or like list)
                          (lambda (y)
                            (prog1 (or (alphorder x y) (and like (not (alphorder previous y))))
                              (setq previous y))))))
        (cond (place (attach x place) list)
              (t (nconc1 list x))))))
