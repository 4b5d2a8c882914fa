;;; HPRINT and HREAD, which keep what is shared or circular, and arrays and datatypes too.
;;; A structure is printed as (HPRINT 1 root node ...). A node is (type contents ...), and in the
;;; root and the contents a list of a number stands for the node at that index.

(defconstant +hprint-version+ 1)

;; The kind of the structure X and what it holds.
(defun structure-parts (x)
  (cond ((listp x) (list 'listp (car x) (cdr x)))
        ((vector-p x) `(arrayp ,(arraytyp x) ,@(cdr (vector-list x))))
        ((harray-p x) `(harrayp ,(harraysize x) ,@(append-map (pair (harray-pairs x))
                                                    (list (car pair) (cdr pair)))))
        ((datatype-of x)
         (let ((fields nil))
           (dotimes (i (record-length x)) (push (record-ref x i) fields))
           `(datatype ,(datatype-of x) ,@(dreverse fields))))
        (t (lisp-error +illegal-arg+ x))))

;; What stands for X. A structure that is new gets an index, and joins those that are WAITING.
(defun structure-reference (x indexes waiting)
  (cond ((or (atom x) (string-p x)) x)
        ((table-get indexes x))
        (t (queue-add waiting x)
           (table-put indexes x (list (table-count indexes))))))

(defun structure-description (x)
  (let* ((indexes (make-eq-table))
         (waiting (make-queue))
         (root (structure-reference x indexes waiting)))
    `(hprint ,+hprint-version+ ,root
             ,@(map-list (structure (queue-items waiting))
                 (map-list (part (structure-parts structure))
                   (structure-reference part indexes waiting))))))

(defun hprint (x file)
  (let* ((description (structure-description x))
         (open (or (null file) (openp file 'output)))
         (target (if open file (openfile file 'output 'new))))
    (print description target filerdtbl)
    (if open file (closef target))))

(defun empty-structure (node)
  (case (car node)
    (listp (list nil))
    (arrayp (array (length (cddr node)) (cadr node)))
    (harrayp (harray (cadr node)))
    (t (ncreate (cadr node)))))

(defun fill-structure (x parts)
  (let ((index 0))
    (cond ((listp x) (rplnode x (car parts) (cadr parts)))
          ((vector-p x) (dolist (part (cdr parts)) (seta x (incf index) part)))
          ((harray-p x) (map (cdr parts) (lambda (tail) (puthash (car tail) (cadr tail) x)) #'cddr))
          (t (dolist (part (cdr parts)) (setf (record-ref x (1- (incf index))) part))))))

;; SOURCE is where DESCRIPTION came from.
(defun described-structure (description source)
  (destructure (mark version root . nodes) description
    (unless (and (eq mark 'hprint) (eq version +hprint-version+))
      (error "not written by HPRINT:" source))
    (let* ((structures (list-vector (mapcar nodes #'empty-structure)))
           (meaning (lambda (x) (if (listp x) (vref structures (car x)) x))))
      (map2c (vector-list structures) nodes
             (lambda (x node) (fill-structure x (mapcar (cdr node) meaning))))
      (funcall meaning root))))

(defun hread (file) (described-structure (read file filerdtbl) file))
