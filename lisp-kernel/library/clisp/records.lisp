;;; Record operations: fetch, replace, create, type? and with.

(defun occurrence-count (atom tree)
  (if (listp tree)
      (+ (occurrence-count atom (car tree)) (occurrence-count atom (cdr tree)))
      (if (eq atom tree) 1 0)))

;; TEMPLATE with forms for DATUM and NEWVALUE, each of which is evaluated once.
(defun fill-template (template datum value)
  (let ((fill (lambda (forms) (subpair '(datum newvalue) forms template))))
    (if (and (eq (occurrence-count 'datum template) 1) (<= (occurrence-count 'newvalue template) 1))
        (funcall fill (list datum value))
        (once-only-form (list datum value) fill))))

;;; Finding fields.

;; The field NAME, which must mean the same in every record that has it.
(defun unambiguous-field (name)
  (let ((fields (append-map (layout *layouts*) (mklist (find-field name layout)))))
    (dolist (other (cdr fields) (or (car fields) (error "no such record field" name)))
      (unless (equal (layout-field-fetch other) (layout-field-fetch (car fields)))
        (error "ambiguous record field" name)))))

;; The field that PATH leads to. Its names are of fields, each after that of its record if need be.
(defun path-field (path)
  (let* ((layout (and (cdr path) (find-layout (car path))))
         (named (and layout (find-field (cadr path) layout)))
         (field (or named (unambiguous-field (car path))))
         (rest (if named (cdr path) path)))
    (cond ((null (cdr rest)) field)
          ((inner-field-of-p layout (car rest) (cadr rest))
           (path-field (cons (car path) (cdr rest))))
          (t (field-through field (path-field (if (and (find-layout (car rest))
                                                       (find-field (cadr rest)
                                                                   (find-layout (car rest))))
                                                  rest
                                                  (cdr rest))))))))

(defun inner-field-of-p (layout holder name)
  (and layout (for-any (inner (layout-inner layout))
                (and (eq (layout-name inner) holder) (find-field name inner)))))

;; NAME is a field, a path, or a path with periods in it.
(defun named-field (name)
  (path-field (cond ((listp name) name)
                    ((record-field-p name) (list name))
                    (t (mapcar (split-string (text-of name) #\.) #'mkatom)))))

;;; fetch and replace.

(defun after-word (word elements)
  (if (eq (clisp-word (car elements)) word) (cdr elements) elements))

(defun fetched-datum (form) (clisp-form (after-word 'of (cddr form))))

(defun fetch-form (form)
  (fill-template (layout-field-fetch (named-field (cadr form))) (fetched-datum form)))

(defun replacement-form (name datum value)
  (fill-template (or (layout-field-replace (named-field name))
                     (error "REPLACE undefined for field" name))
                 datum value))

(defun replace-form (form)
  (destructure (datum . value) (split-at-words (after-word 'of (cddr form)) '(with))
    (unless value (clisp-error "missing WITH" form))
    (replacement-form (cadr form) (clisp-form datum) (clisp-form (cdr value)))))

(dolist (word '(fetch ffetch)) (set-clisp-word word #'fetch-form))
(dolist (word '(replace freplace)) (set-clisp-word word #'replace-form))

(defun named-layout (name)
  (or (if (listp name) (declared-layout name) (find-layout name)) (error "not a record" name)))

(define-clisp-word type? (form)
  (fill-template (or (layout-test (named-layout (cadr form)))
                     (error "TYPE? not defined for this record" (cadr form)))
                 (clisp-form (cddr form))))

;;; create.

(defconstant +create-words+ '(using copying reusing smashing))

(defun create-clause-p (elements layout)
  (or (memb (clisp-word (car elements)) +create-words+)
      (and (eq (cadr elements) '_) (find-field (car elements) layout))))

;; The (field . form) and (word . form) pairs of a create, in order.
(defun create-clauses (elements layout form)
  (when elements
    (unless (create-clause-p elements layout) (clisp-error "no such record field" form))
    (let* ((word (neq (cadr elements) '_))
           (start (if word (cdr elements) (cddr elements)))
           (end (some (cdr start) (lambda (x tail) (create-clause-p tail layout)))))
      (when (memb '_ (ldiff start end)) (clisp-error "no such record field" form))
      (cons (cons (if word (clisp-word (car elements)) (car elements))
                  (clisp-form (ldiff start end)))
            (create-clauses end layout form)))))

(defun touches-layout-p (clauses layout)
  (for-any (clause clauses) (find-field (car clause) layout)))

(defun default-form (name layouts)
  (cdr (for-any (layout layouts)
         (or (assoc name (layout-defaults layout)) (assoc 'default (layout-defaults layout))))))

;; The form for the field NAME of the first of LAYOUTS, which lies inside the others. MODEL is NIL,
;; or (word . form) for the instance that gives what CLAUSES do not.
(defun created-field-form (name layouts clauses model)
  (let* ((layout (car layouts))
         (inner (find-first (inner (layout-inner layout))
                  (and (eq (layout-name inner) name) (layout-builder inner))))
         (old (and model
                   (fill-template (layout-field-fetch (find-field name layout)) (cdr model)))))
    (cond ((assoc name clauses) (cdr (assoc name clauses)))
          ((and inner (if model
                          (or (neq (car model) 'reusing) (touches-layout-p clauses inner))
                          (not (assoc name (layout-defaults layout)))))
           (creation-form (cons inner layouts) clauses (and model (cons (car model) old))))
          ((eq (car model) 'copying) (list 'copyall old))
          (model old)
          (t (default-form name layouts)))))

;; A form for the part of the model at PATH, if the new instance takes that part as it is: one with
;; no name, or when reusing one in which CLAUSES change nothing.
(defun kept-part-form (tree path layout clauses model)
  (and model
       (or (null tree)
           (and (eq (car model) 'reusing)
                (for-all (clause clauses)
                  (or (memb (car clause) +create-words+)
                      (and (eq (occurrence-count (car clause) tree) 0)
                           (memb (find-field (car clause) layout) (layout-own-fields layout)))))))
       (fill-template path (cdr model))))

(defun creation-form (layouts clauses model)
  (funcall (or (layout-builder (car layouts))
               (error "CREATE not defined for this record" (layout-name (car layouts))))
           (lambda (part path)
             (if path
                 (kept-part-form part path (car layouts) clauses model)
                 (created-field-form part layouts clauses model)))))

;; The fields that a builder does not set: those of hash links and other overlays.
(defun overlaid-fields (layout)
  (append-map (inner (layout-inner layout))
    (unless (and (layout-builder inner) (find-field (layout-name inner) layout))
      (inner-fields inner layout))))

;; A form that gives the FIELDS of INSTANCE the values that VALUE-OF has for them, and returns it.
(defun replacing-form (instance fields value-of)
  (if fields
      (once-only-form (list instance)
                      (lambda (names)
                        `(progn ,@(map-list (field fields)
                                    (fill-template (layout-field-replace field) (car names)
                                                   (funcall value-of (layout-field-name field))))
                                ,(car names))))
      instance))

;; A form that moves the fields of a new instance into OLD.
(defun smashing-form (layout clauses old)
  (once-only-form (list (creation-form (list layout) clauses nil))
                  (lambda (names)
                    (replacing-form old (layout-own-fields layout)
                                    (lambda (name)
                                      (fill-template (layout-field-fetch (find-field name layout))
                                                     (car names)))))))

;; A copy of the sparse MODEL, with the fields that CLAUSES give.
(defun amended-copy-form (layout clauses model)
  (replacing-form (list (if (eq (car model) 'copying) 'copyall 'copy) (cdr model))
                  (append-map (clause clauses) (mklist (find-field (car clause) layout)))
                  (lambda (name) (cdr (assoc name clauses)))))

(defun create-form (layout clauses)
  (let ((model (find-first (clause clauses) (memb (car clause) +create-words+)))
        (*named-fields* (mapcar clauses #'car)))
    (replacing-form (cond ((eq (car model) 'smashing) (smashing-form layout clauses (cdr model)))
                          ((and model (layout-sparse layout))
                           (amended-copy-form layout clauses model))
                          (t (creation-form (list layout) clauses model)))
                    (filter-list (field (overlaid-fields layout))
                      (or (assoc (layout-field-name field) clauses)
                          (assoc (layout-field-name field) (layout-defaults layout))))
                    (lambda (name) (created-field-form name (list layout) clauses nil)))))

;; The values are computed in the order in which they are written.
(define-clisp-word create (form)
  (let* ((layout (named-layout (cadr form)))
         (clauses (create-clauses (free-arrows (cddr form) (lambda (name) (find-field name layout)))
                                  layout form)))
    (once-only-form (mapcar clauses #'cdr)
                    (lambda (values)
                      (create-form layout (map2car (mapcar clauses #'car) values #'cons))))))

;;; with.

;; FORM, with each field of LAYOUT that it uses as a variable taken from DATUM.
(defun with-fields-form (form layout datum)
  (let ((field (find-field (if (eq (car form) 'setq) (cadr form) form) layout)))
    (cond ((and field (nlistp form)) (fill-template (layout-field-fetch field) datum))
          (field (fill-template (layout-field-replace field) datum
                                (with-fields-form (clisp-form (cddr form)) layout datum)))
          (t (map-subforms form (lambda (part) (with-fields-form part layout datum)))))))

(define-clisp-word with (form)
  (destructure (name datum . body) (cdr form)
    (let* ((layout (named-layout name))
           (variable (clisp-temporary))
           (*clisp-variables* (append (mapcar (layout-fields layout) #'layout-field-name)
                                      *clisp-variables*)))
      `((lambda (,variable) ,(with-fields-form (cons 'progn body) layout variable)) ,datum))))

(defun recordaccess (field datum declaration operation value)
  (let ((field (if declaration
                   (find-field field (declared-layout declaration))
                   (named-field field))))
    (eval (fill-template (if (memb (u-case operation) '(replace freplace))
                             (layout-field-replace field)
                             (layout-field-fetch field))
                         (list 'quote datum) (list 'quote value)))))
