;;; Record declarations. Each kind says how its fields are reached and how an instance is made.

(defrecord layout
  name
  declaration
  fields                                ; its own and those of its inner declarations
  own-fields
  sparse                                ; whether an instance holds only the fields that are given
  builder                               ; from a function that gives each own field's form, a form
  test                                  ; a form in DATUM, or NIL
  defaults                              ; (field . form) pairs
  inner)                                ; the layouts declared inside it

;; FETCH is a form in DATUM, and REPLACE one in DATUM and NEWVALUE.
(defrecord layout-field name fetch replace)

;; All the declared layouts, newest first.
(defvar *layouts* nil)

(defun find-layout (name) (find-first (layout *layouts*) (eq (layout-name layout) name)))

(defun find-field (name layout)
  (find-first (field (layout-fields layout)) (eq (layout-field-name field) name)))

(defun record-field-p (name) (for-any (layout *layouts*) (find-field name layout)))

;; BODY completes the LAYOUT of a declaration of KIND with those FIELDS.
(defmacro define-record-kind (kind (layout fields) . body)
  `(progn (putprop ',kind 'record-kind (lambda (,layout ,fields) ,@body))
          (defnlambda ,kind declaration (declare-record (cons ',kind declaration)))))

(defun add-field (layout name fetch replace)
  (when name
    (setf (layout-own-fields layout)
          (nconc1 (layout-own-fields layout) (make-layout-field name fetch replace)))))

;; FIELDS without comments, and with a number standing for so many unnamed ones.
(defun plain-fields (fields)
  (cond ((nlistp fields) fields)
        ((eq (caar fields) '*) (plain-fields (cdr fields)))
        ((fixp (car fields))
         (append (vector-list (make-vector (car fields) nil)) (plain-fields (cdr fields))))
        (t (cons (plain-fields (car fields)) (plain-fields (cdr fields))))))

;;; Lists.

(defun add-list-fields (layout tree path)
  (cond ((listp tree)
         (add-list-fields layout (car tree) (list 'car path))
         (add-list-fields layout (cdr tree) (list 'cdr path)))
        (t (add-field layout tree path (and (listp path) (place-assignment path 'newvalue))))))

;; VALUE-OF may also have a form for a whole TREE, or for a part with no name, given its PATH.
(defun list-building-form (tree value-of path)
  (if (and tree (litatom tree))
      (funcall value-of tree)
      (or (funcall value-of tree path) (consing-form tree value-of path))))

(defun consing-form (tree value-of path)
  (when tree
    (let ((head (list-building-form (car tree) value-of (list 'car path)))
          (tail (and (cdr tree) (list-building-form (cdr tree) value-of (list 'cdr path)))))
      (if (or (null tail) (and (listp (cdr tree)) (eq (car tail) 'list)))
          `(list ,head ,@(cdr tail))
          (list 'cons head tail)))))

(define-record-kind record (layout fields)
  (add-list-fields layout fields 'datum)
  (setf (layout-builder layout) (lambda (value-of) (list-building-form fields value-of 'datum))))

(define-record-kind typerecord (layout fields)
  (add-list-fields layout fields '(cdr datum))
  (setf (layout-test layout) `(eq (car datum) ',(layout-name layout))
        (layout-builder layout)
        (lambda (value-of)
          `(cons ',(layout-name layout) ,(list-building-form fields value-of '(cdr datum))))))

;; The fields that the create being translated names, in its order.
(defvar *named-fields* nil)

;; The (name form) lists of the FIELDS that are given a value, or else of the first.
(defun given-fields (fields value-of)
  (or (append-map (name (append (intersection *named-fields* fields)
                                (ldifference fields *named-fields*)))
        (let ((form (funcall value-of name)))
          (and (or form (memb name *named-fields*)) `((',name ,form)))))
      `((',(car fields) nil))))

(define-record-kind proprecord (layout fields)
  (dolist (name fields)
    (add-field layout name `(listget datum ',name) `(listput datum ',name newvalue)))
  (setf (layout-sparse layout) t
        (layout-test layout) `(every datum (function (lambda ($$x) (memb $$x ',fields))) 'cddr)
        (layout-builder layout)
        (lambda (value-of) (cons 'list (append-map (pair (given-fields fields value-of)) pair)))))

(define-record-kind assocrecord (layout fields)
  (dolist (name fields)
    (add-field layout name `(cdr (assoc ',name datum)) `(putassoc ',name newvalue datum)))
  (setf (layout-sparse layout) t
        (layout-test layout) `(every datum (function (lambda ($$x) (memb (car $$x) ',fields))))
        (layout-builder layout)
        (lambda (value-of)
          (cons 'list (map-list (pair (given-fields fields value-of)) (cons 'cons pair))))))

;;; Other data.

;; A builder that makes an instance with the form NEW, and then replaces the fields that are given.
(defun replacing-builder (layout new)
  (lambda (value-of)
    (let ((instance (clisp-temporary)))
      `((lambda (,instance)
          ,@(append-map (field (layout-own-fields layout))
              (let ((form (funcall value-of (layout-field-name field))))
                (and form (list (fill-template (layout-field-replace field) instance form)))))
          ,instance)
        ,new))))

(define-record-kind arrayrecord (layout fields)
  (let ((index 0))
    (dolist (name fields)
      (incf index)
      (add-field layout name `(elt datum ,index) `(seta datum ,index newvalue)))
    (setf (layout-test layout) '(arrayp datum)
          (layout-builder layout) (replacing-builder layout `(array ,index)))))

(define-record-kind atomrecord (layout fields)
  (dolist (name fields)
    (add-field layout name `(getprop datum ',name) `(putprop datum ',name newvalue)))
  (setf (layout-test layout) '(litatom datum)
        (layout-builder layout) (replacing-builder layout '(gensym))))

(defun field-specification (field)
  (destructure (type size) (cdr field)
    (cond ((null type) 'pointer)
          ((memb type '(bits signedbits)) (list type size))
          ((memb type '(between integer)) 'fixp)
          ((eq type 'floating) 'floatp)
          (t type))))

(define-record-kind datatype (layout fields)
  (let* ((name (layout-name layout))
         (descriptors (declaredatatype name (mapcar fields #'field-specification))))
    (dolist (field fields)
      (let ((descriptor (pop descriptors)))
        (add-field layout (car (mklist field)) `(fetchfield ',descriptor datum)
                   `(replacefield ',descriptor datum newvalue))))
    (setf (layout-test layout) `(typenamep datum ',name)
          (layout-builder layout) (replacing-builder layout `(ncreate ',name)))))

;; The fields are (name array size), or a name alone for SYSHASHARRAY.
(define-record-kind hashlink (layout fields)
  (destructure (name array size) (mklist fields)
    (when (and array (not (boundp array))) (settopval array (list (harray (or size 100)))))
    (add-field layout name `(gethash datum ,array) `(puthash datum newvalue ,array))))

;; Each field is (name fetch replace), where a function's name may stand for its call.
(define-record-kind accessfns (layout fields)
  (dolist (field (if (listp (car fields)) fields (list fields)))
    (destructure (name fetch replace) field
      (add-field layout name
                 (if (and (litatom fetch) (neq fetch 'datum)) (list fetch 'datum) fetch)
                 (if (and replace (litatom replace)) (list replace 'datum 'newvalue) replace)))))

(defnlambda hashrecord declaration (declare-record (cons 'hashlink declaration)))
(defnlambda accessfn declaration (declare-record (cons 'accessfns declaration)))

;;; What follows the fields.

;; The fields of INNER as they are reached from OUTER's datum.
(defun inner-fields (inner outer)
  (let ((holder (find-first (field (layout-own-fields outer))
                  (eq (layout-field-name field) (layout-name inner)))))
    (map-list (field (layout-fields inner))
      (if holder (field-through holder field) field))))

(defun field-through (holder field)
  (let ((datum (layout-field-fetch holder)))
    (make-layout-field (layout-field-name field)
                       (fill-template (layout-field-fetch field) datum)
                       (and (layout-field-replace field)
                            (fill-template (layout-field-replace field) datum 'newvalue)))))

(defun add-synonyms (layout name synonyms)
  (let ((field (find-first (own (layout-own-fields layout)) (eq (layout-field-name own) name))))
    (dolist (synonym (mklist synonyms))
      (push (make-layout-field synonym (layout-field-fetch field) (layout-field-replace field))
            (layout-fields layout)))))

;; A CREATE form may name fields, and DATUM for what would have been made.
(defun set-custom-builder (layout form)
  (let ((usual (layout-builder layout)))
    (setf (layout-builder layout)
          (lambda (value-of)
            (sublis `((datum . ,(and usual (funcall usual value-of)))
                      ,@(map-list (field (layout-own-fields layout))
                          (cons (layout-field-name field)
                                (funcall value-of (layout-field-name field)))))
                    form)))))

(defun declare-record-option (layout option)
  (let ((kind (u-case (car option))))
    (case kind
      (create (set-custom-builder layout (cadr option)))
      (type? (setf (layout-test layout)
                   (if (litatom (cadr option)) (list (cadr option) 'datum) (cadr option))))
      (init (mapc (cdr option) #'eval))
      (synonym (add-synonyms layout (cadr option) (caddr option)))
      (subrecord (push (or (find-layout (cadr option)) (error "not a record" (cadr option)))
                       (layout-inner layout)))
      ((* system))
      (t (push (declared-layout (cons kind (cdr option))) (layout-inner layout))))))

;; Takes the options in TAIL, among which FIELD _ form gives a default.
(defun declare-record-options (layout tail)
  (while tail
    (cond ((listp (car tail)) (declare-record-option layout (pop tail)))
          ((eq (cadr tail) '_)
           (let ((end (value-end (cddr tail))))
             (push (cons (car tail) (clisp-form (ldiff (cddr tail) end))) (layout-defaults layout))
             (setq tail end)))
          (t (error "bad record declaration" (layout-declaration layout))))))

;; A declaration is (kind name fields . options), and may leave out its name.
(defun declared-layout (declaration)
  (destructure (kind name fields . options)
      (if (listp (cadr declaration)) `(,(car declaration) nil ,@(cdr declaration)) declaration)
    (let ((layout (make-layout name declaration)))
      (funcall (or (getprop kind 'record-kind) (error "bad record declaration" declaration))
               layout (if (memb kind '(record typerecord arrayrecord))
                          (plain-fields fields)
                          (if (listp fields) (filter-list (x fields) (neq (car x) '*)) fields)))
      (declare-record-options layout (free-arrows options #'litatom))
      (setf (layout-fields layout)
            (append (layout-own-fields layout) (layout-fields layout)
                    (append-map (inner (layout-inner layout)) (inner-fields inner layout))))
      layout)))

(defun declare-record (declaration)
  (let* ((layout (declared-layout declaration))
         (name (layout-name layout)))
    (when (and name (null dfnflg) (reclook name) (not (equal (reclook name) declaration)))
      (print (list '|record| name '|redeclared|) t))
    (setq *layouts* (cons layout (remove-eq (and name (find-layout name)) *layouts*)))
    (forget-translations)
    name))

(defun reclook (name)
  (let ((layout (find-layout name)))
    (and layout (layout-declaration layout))))

(defun fieldlook (name)
  (append-map (layout *layouts*) (and (find-field name layout) (list (layout-declaration layout)))))

(defun recordfieldnames (name)
  (let ((layout (find-layout name)))
    (and layout (reverse (mapcar (layout-fields layout) #'layout-field-name)))))
