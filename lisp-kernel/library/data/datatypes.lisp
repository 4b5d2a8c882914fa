;;; Data types that a user declares, and the names of all types. An instance is a record whose type
;;; is an atom apart from its name, so that it can never pass for the system's.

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
  (when (and model (neq (record-type model) type)) (lisp-error +incorrect-type+ model))
  (let* ((specifications (getprop type 'datatype-fields))
         (instance (make-record type (length specifications)))
         (index 0))
    (dolist (specification specifications instance)
      (setf (record-ref instance index)
            (if model (record-ref model index) (empty-field specification)))
      (incf index))))

(defun ncreate (name model)
  (unless (memb name *user-datatypes*) (error name "not a user datatype"))
  (new-instance (datatype-atom name) model))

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

(defun ffetchfield (descriptor x) (fetchfield descriptor x))
(defun freplacefield (descriptor x value) (replacefield descriptor x value))

;;; The names of types.

(defun typename (x)
  (cond ((litatom x) 'litatom)
        ((listp x) 'listp)
        ((smallp x) 'smallp)
        ((fixp x) 'fixp)
        ((floatp x) 'floatp)
        ((string-p x) 'stringp)
        ((vector-p x) 'arrayp)
        ((compiled-p x) 'ccodep)
        ((harray-p x) 'harrayp)
        ((readtable-p x) 'readtablep)
        ((termtablep x) 'termtablep)
        ((stackp x) 'stackp)
        (t (or (getprop (record-type x) 'datatype-name) (record-type x) 'bytes))))

(defun typenamep (x name) (eq (typename x) name))

(defconstant +type-numbers+
  '((arrayp . 1) (ccodep . 1) (stackp . 2) (listp . 8) (litatom . 12) (floatp . 16) (fixp . 18)
    (smallp . 20) (stringp . 24)))

(defun ntyp (x) (or (cdr (assoc (typename x) +type-numbers+)) 31))
(defun typep (x number) (eq (ntyp x) number))
