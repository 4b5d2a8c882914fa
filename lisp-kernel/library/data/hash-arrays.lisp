;;; Hash arrays. Each is a table, with a limit that is raised if the array is given in a list, as
;;; (array . growth).

(defrecord harray table size)

(defun prime-from (n)
  (let ((divisor 2))
    (loop (cond ((> (* divisor divisor) n) (return n))
                ((eq (iremainder n divisor) 0) (incf n) (setq divisor 2))
                (t (incf divisor))))))

(defun harray (size) (make-harray (make-eq-table) (prime-from (imax size 2))))
(defun harrayp (x) (and (harray-p x) x))

(defvar syshasharray (list (harray 512)))

(defun the-harray (x)
  (let ((array (if (listp (or x syshasharray)) (car (or x syshasharray)) (or x syshasharray))))
    (if (harray-p array) array (lisp-error +arg-not-array+ x))))

(definline harray-links (x) (harray-table (if (harray-p x) x (the-harray x))))

(defun harraysize (array) (harray-size (the-harray array)))

;; GROWTH is a factor, an increment, or a function of HOLDER that gives a size.
(defun grown-size (size growth holder)
  (cond ((floatp growth) (* size growth))
        ((fixp growth) (+ size growth))
        (t (or (numberp (funcall growth holder)) (grown-size size 1.5)))))

;; Makes room for one more link.
(defun enlarge-harray (holder)
  (unless (listp holder) (lisp-error +hash-table-full+ holder))
  (let ((size (harraysize holder)))
    (setf (harray-size (the-harray holder))
          (prime-from (imax (1+ size) (grown-size size (or (cdr holder) 1.5) holder))))))

(defun gethash (key array) (table-get (harray-links array) key))

(defun puthash (key value array)
  (let ((links (harray-links array)))
    (when (and value (>= (table-count links) (harraysize array)) (not (table-find links key)))
      (enlarge-harray (or array syshasharray)))
    (if value (table-put links key value) (table-remove links key))
    value))

(defun clrhash (array)
  (clear-table (harray-links array))
  array)

(defun harray-pairs (array)
  (let ((pairs nil))
    (do-table (key value (harray-links array)) (push (cons key value) pairs))
    (dreverse pairs)))

(defun maphash (array function)
  (dolist (pair (harray-pairs array) array) (funcall function (cdr pair) (car pair))))

(defun rehash (old new)
  (dolist (pair (prog1 (harray-pairs old) (clrhash new)) new)
    (puthash (car pair) (cdr pair) new)))

(defnlambda dmphash names
  (dolist (name names)
    (let ((array (eval name)))
      (print `(setq ,name ,(if (listp array)
                               `(cons (harray ,(harraysize array)) ,(cdr array))
                               `(harray ,(harraysize array)))))
      (dolist (pair (harray-pairs array))
        (print `(puthash ',(car pair) ',(cdr pair) ,name))))))
