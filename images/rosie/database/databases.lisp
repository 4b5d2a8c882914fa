;;; The global and alternate databases, and their contents as propositions.

;; STORES is a table from a relation's atom to its store.
(defrecord database name stores)

(defvar *databases* (list (make-database 'global (make-eq-table))))
(defvar *database* (car *databases*))

;; The atoms whose values are stores of the active database.
(defvar *attached-relations* nil)

(defun attach-store (atom)
  (let* ((stores (database-stores *database*))
         (store (or (table-get stores atom) (table-put stores atom (new-store atom nil)))))
    (push atom *attached-relations*)
    (settopval atom store)))

(defun detach-stores ()
  (dolist (atom *attached-relations*)
    (settopval atom 'nobind))
  (setq *attached-relations* nil))

(defun active-database-name () (database-name *database*))
(defun database-names () (map-list (database *databases*) (database-name database)))

(defun database-called (name)
  (unless (eq (element-type name) 'name) (rosie-error "Illegal DATABASE name:" name))
  (or (find-first (database *databases*) (same-element-p (database-name database) name))
      (let ((database (make-database name (make-eq-table))))
        (setq *databases* (append *databases* (list database)))
        database)))

(defun activate-database (name)
  (let ((database (database-called name)))
    (unless (eq database *database*)
      (without-interrupts
        (detach-stores)
        (setq *database* database)))))

(defun call-in-database (name function)
  (let ((original (active-database-name)))
    (activate-database name)
    (unwind-protect (funcall function) (activate-database original))))

(defmacro with-database (name . body) `(call-in-database ,name (lambda () ,@body)))

(defun clear-database ()
  (without-interrupts
    (detach-stores)
    (clear-table (database-stores *database*))))

(defun filled-stores ()
  (let ((stores nil))
    (do-table (atom store (database-stores *database*))
      (when (> (store-count store) 0) (push store stores)))
    stores))

(defun forget-element (element)
  (dolist (store (filled-stores))
    (dolist (sentence (sentences-mentioning store element))
      (remove-sentence store sentence))))

;;; Listings

(defun listing-group (store)
  (list-position (verb-form-kind (relation-form (store-relation store))) '(verb noun adjective)))

(defun listed-before-p (a b)
  (if (eq (listing-group a) (listing-group b))
      (< (store-rank a) (store-rank b))
      (< (listing-group a) (listing-group b))))

(defun sentence-propositions (store sentences)
  (map-list (sentence sentences)
    (make-proposition (relation-atom (store-relation store))
                      (sentence-arguments sentence)
                      (eq (sentence-truth sentence) 'false))))

;; SELECT gives the sentences of a store that are wanted.
(defun listed-propositions (select)
  (append-map (store (sort-list (filled-stores) #'listed-before-p))
    (sentence-propositions store (funcall select store))))

(defun database-sentences () (listed-propositions #'all-sentences))

(defun sentences-about (element)
  (listed-propositions
   (lambda (store) (in-order-of-assertion (sentences-mentioning store element)))))

;; The answer to a query: the stored sentences that cover ARGUMENTS, which may be probes.
(defun sentences-fitting (place arguments wanted)
  (let ((store (store-at place)))
    (sentence-propositions store
                           (filter-list (sentence (all-sentences store))
                             (sentence-covers-p sentence arguments wanted)))))

;;; Propositions

(defun checked-proposition (x)
  (if (proposition-p x) x (rosie-error "Not a proposition:" x)))

;; Calls FUNCTION on the place, subject, key and truth of PROPOSITION.
(defun call-with-proposition (function proposition)
  (destructure (subject . others) (proposition-arguments (checked-proposition proposition))
    (funcall function (proposition-relation proposition) subject (arguments-key others)
             (if (proposition-negated proposition) 'false 'true))))

(defun assert-proposition (proposition) (call-with-proposition #'assert-sentence proposition))
(defun deny-proposition (proposition) (call-with-proposition #'deny-sentence proposition))
(defun proposition-holds-p (proposition) (call-with-proposition #'holds proposition))

(defun opposite-proposition (x) (negated-proposition (checked-proposition x)))
