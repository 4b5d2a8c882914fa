;;; Data types that a user declares, and copying and comparing data of every type. An instance is a
;;; record whose type is an atom apart from its name, so that it can never pass for the system's.

(defvar *user-datatypes* nil)

(defun datatype-atom (name) (intern-string (string-append name " datatype")))

;; The name of the type of X, if a user declared it.
(defun datatype-of (x) (getprop (record-type x) 'datatype-name))

;; A field's descriptor is (type index specification).
(defun getdescriptors (name)
  (let ((type (datatype-atom (if (litatom name) name (typename name)))) (index -1))
    (map-list (specification (getprop type 'datatype-fields))
      (list type (incf index) specification))))

(defun getfieldspecs (name) (append (getprop (datatype-atom name) 'datatype-fields)))
(defun userdatatypes () (reverse *user-datatypes*))

(defun field-specification-p (x)
  (or (memb x '(pointer xpointer fixp integer floatp floating flag byte word signedword))
      (and (memb (car x) '(bits signedbits)) (fixp (cadr x)))))

(defun declaredatatype (name specifications)
  (dolist (specification specifications)
    (unless (field-specification-p specification) (lisp-error +illegal-arg+ specification)))
  (when (> (length specifications) +record-length-mask+) (error "too many fields" name))
  (putprop (datatype-atom name) 'datatype-name name)
  (putprop (datatype-atom name) 'datatype-fields specifications)
  (unless (memb name *user-datatypes*) (push name *user-datatypes*))
  (getdescriptors name))

;; What a field of that SPECIFICATION holds when it is given VALUE.
(defun field-contents (specification value)
  (case specification
    ((pointer xpointer) value)
    (flag (and value t))
    ((floatp floating) (float value))
    ((fixp integer signedword) (fix value))
    (byte (logand value #o377))
    (word (logand value #o177777))
    (t (if (eq (car specification) 'bits)
           (logand value (1- (llsh 1 (cadr specification))))
           (fix value)))))

(defun empty-field (specification)
  (field-contents specification (if (memb specification '(pointer xpointer flag)) nil 0)))

(defun new-instance (type model)
  (unless (getprop type 'datatype-name) (lisp-error +illegal-data-type+ type))
  (when (and model (neq (record-type model) type)) (lisp-error +incorrect-type+ model))
  (let* ((specifications (getprop type 'datatype-fields))
         (instance (make-record type (length specifications)))
         (index 0))
    (dolist (specification specifications instance)
      (setf (record-ref instance index)
            (if model (record-ref model index) (empty-field specification)))
      (incf index))))

(defun ncreate (name model) (new-instance (datatype-atom name) model))

(definline described-instance (descriptor x)
  (if (and x (eq (record-type x) (car descriptor))) x (lisp-error +incorrect-type+ x)))

(defun fetchfield (descriptor x)
  (record-ref (described-instance descriptor x) (cadr descriptor)))

(defun replacefield (descriptor x value)
  (let ((contents (field-contents (caddr descriptor) value)))
    (setf (record-ref (described-instance descriptor x) (cadr descriptor)) contents)
    value))

;; What a call of FUNCTION compiles to: the primitive FAST, if the field is known and is a pointer.
(defun field-access-form (function arguments variables fast)
  (destructure ((head (type index specification)) . operands) arguments
    (if (and (eq head 'quote) (eq specification 'pointer) (fixp index) (>= index 0)
             (< index (length (getprop type 'datatype-fields)))
             (eq (length operands) (length variables)))
        `((lambda ,variables
            (cond ((%record-p ',type ,(length (getprop type 'datatype-fields)) %datum)
                   (,fast %datum ,(1+ index) ,@(cdr variables)))
                  (t (apply* ',function ,(car arguments) ,@variables))))
          ,@operands)
        `(apply* ',function ,@arguments))))

(define-interlisp-macro fetchfield arguments
  (field-access-form 'fetchfield arguments '(%datum) '%word))

(define-interlisp-macro replacefield arguments
  (field-access-form 'replacefield arguments '(%datum %value) '%set-word))

;; As REPLACEFIELD, but returns X.
(defun replacefieldval (descriptor x value)
  (replacefield descriptor x value)
  x)

;;; Whole structures.

;; SEEN is NIL, or a table of the copies made so far, which keeps what is shared or circular so.
(defun deep-copy (x seen)
  (cond ((atom x) x)
        ((and seen (table-get seen x)))
        ((listp x) (deep-copy-list x seen))
        (t (let ((copy (shallow-copy x)))
             (when seen (table-put seen x copy))
             (deep-copy-parts copy seen)
             copy))))

(defun deep-copy-list (list seen)
  (let* ((head (list nil)) (last head))
    (while (and (listp list) (not (and seen (table-get seen list))))
      (setf (cdr last) (list nil))
      (setq last (cdr last))
      (when seen (table-put seen list last))
      (setf (car last) (deep-copy (pop list) seen)))
    (setf (cdr last) (deep-copy list seen))
    (cdr head)))

(defun shallow-copy (x)
  (cond ((string-p x) (string-append x))
        ((vector-p x) (copyarray x))
        ((harray-p x) (rehash x (harray (harraysize x))))
        ((readtable-p x) (copyreadtable x))
        ((datatype-of x) (new-instance (record-type x) x))
        (t x)))

(defun deep-copy-parts (x seen)
  (cond ((vector-p x)
         (dotimes (i (arraysize x)) (seta x (1+ i) (deep-copy (elt x (1+ i)) seen))))
        ((harray-p x)
         (dolist (pair (harray-pairs x)) (puthash (car pair) (deep-copy (cdr pair) seen) x)))
        ((datatype-of x)
         (dotimes (i (record-length x))
           (setf (record-ref x i) (deep-copy (record-ref x i) seen))))))

(defun copyall (x) (deep-copy x nil))
(defun hcopyall (x) (deep-copy x (make-eq-table)))

(defun equal-hash-arrays-p (a b)
  (and (eq (table-count (harray-table a)) (table-count (harray-table b)))
       (for-all (pair (harray-pairs a)) (equalall (cdr pair) (gethash (car pair) b)))))

(defun equalall (a b)
  (cond ((eq a b) t)
        ((listp a) (and (listp b) (equalall (car a) (car b)) (equalall (cdr a) (cdr b))))
        ((vector-p a) (and (vector-p b) (equalall (cdr (vector-list a)) (cdr (vector-list b)))))
        ((harray-p a) (and (harray-p b) (equal-hash-arrays-p a b)))
        ((datatype-of a)
         (and (eq (record-type a) (record-type b))
              (dotimes (i (record-length a) t)
                (unless (equalall (record-ref a i) (record-ref b i)) (return nil)))))
        (t (equal a b))))
