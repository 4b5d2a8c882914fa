;;; Records: objects with a type, which is an atom, and a fixed number of fields.

(defun record-type (x)
  (and (eq (%tag x) +record-tag+)
       (%object +atom-tag+ (+ +nil-address+ (%lsh (%header x) (- +record-length-bits+))))))

;; Defines the function NAME, and has the compiler put PREFIX in its place.
(defmacro define-abbreviation (name parameters prefix)
  `(progn (defun ,name ,parameters (,@prefix ,@parameters))
          (abbreviate ',name ',prefix)))

(defun field-definitions (type size index field)
  (let ((reader (join-names type '- field)))
    `(progn (define-abbreviation ,reader (record) (%field ',type ,size ,index))
            (define-setter ,reader (%set-field ',type ,size ,index)))))

(defmacro defrecord (type . fields)
  (let ((size (length fields))
        (index 0)
        (parameters (map-list (field fields) (join-names '% field))))
    (when (> size +record-length-mask+) (error "Too many fields:" type))
    `(progn (definline ,(join-names 'make- type) ,parameters (%make-record ',type ,@parameters))
            (define-abbreviation ,(join-names type '-p) (x) (%record-p ',type ,size))
            ,@(map-list (field fields) (field-definitions type size (incf index) field)))))
