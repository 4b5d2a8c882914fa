;;; Queues, vectors, small list utilities and the stable sort.

;; A queue is a cell that holds a list and its last cell, as TCONC's is.
(definline make-queue () (cons nil nil))
(definline queue-items (queue) (car queue))

(defun queue-add (queue x)
  (let ((cell (list x)))
    (if (cdr queue) (setf (cddr queue) cell) (setf (car queue) cell))
    (setf (cdr queue) cell)
    queue))

(defun list-vector (list)
  (let ((vector (make-vector (length list) nil)) (index 0))
    (dolist (x list vector)
      (setf (vref vector index) x)
      (incf index))))

(defun vector-list (vector)
  (let ((list nil) (index (vector-length vector)))
    (while (> index 0)
      (decf index)
      (push (vref vector index) list))
    list))

(defun grow-vector (vector size)
  (let ((larger (make-vector size nil)))
    (dotimes (i (vector-length vector) larger)
      (setf (vref larger i) (vref vector i)))))

(defun list-position (x list)
  (let ((index 0))
    (dolist (element list)
      (when (eq element x) (return index))
      (incf index))))

(defun remove-eq (x list) (filter-list (element list) (neq element x)))

(defun take-first (n list)
  (let ((taken nil))
    (while (and (> n 0) (listp list))
      (push (pop list) taken)
      (decf n))
    (dreverse taken)))

(defun drop-first (n list)
  (dotimes (i n list)
    (setq list (cdr list))))

;; Joins the cells of two sorted lists. Ties go to EARLIER.
(defun merge-sorted (earlier later before)
  (let* ((head (list nil)) (last head))
    (while (and (listp earlier) (listp later))
      (cond ((funcall before (car later) (car earlier))
             (setf (cdr last) later)
             (setq later (cdr later)))
            (t (setf (cdr last) earlier)
               (setq earlier (cdr earlier))))
      (setq last (cdr last)))
    (setf (cdr last) (or (listp earlier) later))
    (cdr head)))

;; Sorts the cells of LIST, which has COUNT of them.
(defun sort-cells (list count before)
  (if (< count 2)
      list
      (let* ((half (lsh count -1))
             (middle (drop-first (1- half) list))
             (back (cdr middle)))
        (setf (cdr middle) nil)
        (merge-sorted (sort-cells list half before) (sort-cells back (- count half) before)
                      before))))

(defun sort-list (list before)
  (sort-cells (map-list (x list) x) (length list) before))
