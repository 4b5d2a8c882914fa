;;; Arrays.

;;; An array is a vector. Its element 0 is a shape, or just a list of what it was filled with if no
;;; element holds only integers and none has been given a second half.

(defrecord array-shape
  numbers                               ; how many elements, from the first, hold only integers
  fill
  halves)                               ; the vector that ELTD reads, or NIL

(defconstant +largest-array+ 100000000)

(defun arrayp (x) (and (or (vector-p x) (harrayp x)) x))
(defun the-array (x) (if (vector-p x) x (lisp-error +arg-not-array+ x)))
(defun arraysize (array) (1- (vector-length (the-array array))))
(defun arrayorig (array) (the-array array) 1)

(defun array-numbers (array)
  (if (listp (vref array 0)) 0 (array-shape-numbers (vref array 0))))

(defun arraytyp (array) (array-numbers (the-array array)))

(defun integer-element-count (type size)
  (cond ((numberp type) (fix type))
        ((memb type '(nil pointer doublepointer flag floatp floating)) 0)
        ((or (memb type '(fixp integer word byte)) (memb (car type) '(bits between))) size)
        (t (lisp-error +illegal-arg+ type))))

(defun array (size type fill origin)
  (unless (and (numberp size) (>= size 0)) (lisp-error +illegal-arg+ size))
  (when (> size +largest-array+) (lisp-error +arrays-full+ size))
  (unless (or (null origin) (eq origin 1)) (lisp-error +illegal-arg+ origin))
  (let* ((numbers (min (integer-element-count type (fix size)) (fix size)))
         (array (make-vector (add1 size)
                             (if (memb type '(floatp floating)) (float (or fill 0)) fill))))
    (setf (vref array 0) (if (eq numbers 0) (list fill) (make-array-shape numbers fill)))
    (dotimes (i numbers array) (setf (vref array (1+ i)) (or (fixp fill) 0)))))

(definline array-index-p (array n)
  (and (vector-p array) (eq (%tag n) 0) (neq n 0) (unchecked (< n (vector-length array)))))

(defun checked-array-index (array n message)
  (the-array array)
  (if (array-index-p array (fix n)) (fix n) (error message n)))

(defun checked-elt (array n) (vref array (checked-array-index array n "out of bounds ELT")))

(defun checked-seta (array n value)
  (let ((n (checked-array-index array n "out of bounds SETA")))
    (setf (vref array n) (if (> n (array-numbers array)) value (fix value)))
    value))

(definline elt (array n)
  (if (array-index-p array n) (unchecked (vref array n)) (checked-elt array n)))

(definline seta (array n value)
  (if (and (array-index-p array n) (listp (unchecked (vref array 0))))
      (progn (unchecked (setf (vref array n) value)) value)
      (checked-seta array n value)))

;; The vector that holds the second half of element N.
(defun array-halves (array n)
  (when (listp (vref array 0)) (setf (vref array 0) (make-array-shape 0 (car (vref array 0)))))
  (let ((shape (vref array 0)))
    (cond ((<= n (array-shape-numbers shape)) array)
          ((array-shape-halves shape))
          (t (setf (array-shape-halves shape)
                   (make-vector (vector-length array) (array-shape-fill shape)))
             (array-shape-halves shape)))))

(defun eltd (array n)
  (let ((n (checked-array-index array n "out of bounds ELTD")))
    (vref (array-halves array n) n)))

(defun setd (array n value)
  (let* ((n (checked-array-index array n "out of bounds SETD"))
         (halves (array-halves array n)))
    (if (eq halves array) (seta array n value) (setf (vref halves n) value))
    value))

(defun copy-vector (vector) (grow-vector vector (vector-length vector)))

(defun copyarray (array)
  (let ((copy (copy-vector (the-array array))) (shape (vref array 0)))
    (unless (listp shape)
      (let ((halves (array-shape-halves shape)))
        (setf (vref copy 0)
              (make-array-shape (array-shape-numbers shape) (array-shape-fill shape)
                                (and halves (copy-vector halves))))))
    copy))
