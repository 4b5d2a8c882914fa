;;; Hash tables. Entries lie in a vector in the order in which they were put, and each bucket is a
;;; chain through it.

(defrecord table
  equal                                 ; whether keys are compared with EQUAL
  buckets                               ; the index of each chain's first entry, or NIL
  entries
  fill                                  ; the index for the next entry
  count
  epoch)                                ; *COLLECTIONS* when addresses were hashed, if any were

;; The parts of an entry. A removed entry's link is T.
(define-constants +table-key+ 0 +table-value+ 1 +table-link+ 2 +table-entry-size+ 3)

(define-constants +table-first-size+ 8 +hash-mask+ #o77777777 +hash-depth+ 4 +hash-length+ 16)

(defun make-eq-table () (clear-table (make-table nil)))
(defun make-equal-table () (clear-table (make-table t)))

(defun clear-table (table)
  (setf (table-buckets table) (make-vector +table-first-size+ nil)
        (table-entries table) (make-vector (* +table-first-size+ +table-entry-size+) nil)
        (table-fill table) 0
        (table-count table) 0
        (table-epoch table) nil)
  table)

;; Neighbouring addresses and integers must spread over the low bits.
(definline spread-hash (n)
  (let ((n (logand n +hash-mask+)))
    (unchecked (logxor n (lsh n -3) (lsh n -11)))))

(definline combine-hashes (a b) (unchecked (logand (+ (- (lsh a 5) a) b) +hash-mask+)))

;; Numbers that are equal hash alike, whatever their types.
(defun number-hash (x)
  (let ((bits (float-bits x)))
    (if (< (abs x) 100000000)
        (spread-hash (if (= x (fix x)) (fix x) (logxor bits (left-half bits))))
        (spread-hash (logxor bits (left-half bits))))))

(definline atomic-hash (x)
  (cond ((litatom x) (spread-hash (address-of x)))
        ((and (fixp x) (< x 100000000) (> x -100000000)) (spread-hash x))
        ((numberp x) (number-hash x))))

(defun string-hash (string)
  (let ((hash 0))
    (do-chars (char string (spread-hash hash))
      (setq hash (combine-hashes hash char)))))

(defun structure-hash (x depth)
  (cond ((listp x)
         (let ((hash 7))
           (dotimes (i (if (eq depth 0) 0 +hash-length+) (spread-hash hash))
             (unless (listp x) (return (spread-hash (combine-hashes hash (structure-hash x 0)))))
             (setq hash (combine-hashes hash (structure-hash (pop x) (1- depth)))))))
        ((atomic-hash x))
        ((string-p x) (string-hash x))
        (t (address-hash (record-type x)))))

(defun address-hash (x) (spread-hash (address-of x)))
(defun equal-hash (x) (structure-hash x +hash-depth+))

(definline table-bucket (table key)
  (logand (cond ((atomic-hash key))
                ((table-equal table) (equal-hash key))
                (t (address-hash key)))
          (1- (vector-length (table-buckets table)))))

;; Whether KEY's hash in TABLE changes when the collector moves it.
(definline table-moves-p (table key)
  (and (movable-p key) (not (table-equal table)) (not (numberp key))))

(defun table-link-entry (table index)
  (let* ((entries (table-entries table))
         (bucket (table-bucket table (vref entries index))))
    (setf (vref entries (+ index +table-link+)) (vref (table-buckets table) bucket))
    (setf (vref (table-buckets table) bucket) index)))

;; Runs BODY with INDEX at each entry that has not been removed.
(defmacro do-table-entries ((index table) . body)
  `(let ((,index 0))
     (while (< ,index (table-fill ,table))
       (unless (eq (vref (table-entries ,table) (+ ,index +table-link+)) t) ,@body)
       (incf ,index +table-entry-size+))))

(defmacro do-table ((key value table) . body)
  `(let ((%table ,table))
     (do-table-entries (%entry %table)
       (let ((,key (vref (table-entries %table) %entry))
             (,value (vref (table-entries %table) (+ %entry +table-value+))))
         ,@body))))

;; Hashes every key again. Nothing here allocates, so no key moves meanwhile.
(defun table-rehash (table)
  (let ((buckets (table-buckets table)))
    (dotimes (i (vector-length buckets)) (setf (vref buckets i) nil)))
  (when (table-epoch table) (setf (table-epoch table) *collections*))
  (do-table-entries (index table) (table-link-entry table index)))

;; Rebuilds a full table without its removed entries, and larger unless half of it was those.
(defun table-grow (table)
  (let* ((size (vector-length (table-buckets table)))
         (size (if (> (* 2 (table-count table)) size) (* 2 size) size))
         (buckets (make-vector size nil))
         (entries (make-vector (* size +table-entry-size+) nil))
         (fill 0))
    (do-table (key value table)
      (setf (vref entries fill) key (vref entries (+ fill +table-value+)) value)
      (incf fill +table-entry-size+))
    (without-interrupts
      (setf (table-buckets table) buckets (table-entries table) entries (table-fill table) fill)
      (table-rehash table))))

;; Whether keys that are not EQ are the same all the same.
(defun table-keys-alike-p (table a b)
  (if (table-equal table) (equal a b) (same-number-p a b)))

;; The index of KEY's entry, or NIL.
(defun table-find (table key)
  (when (and (table-epoch table) (neq (table-epoch table) *collections*) (table-moves-p table key))
    (table-rehash table))
  (let ((bucket (table-bucket table key))
        (exact (or (litatom key) (not (or (table-equal table) (numberp key))))))
    (unchecked
     (let ((index (vref (table-buckets table) bucket)))
       (while index
         (let ((other (vref (table-entries table) index)))
           (when (or (eq key other) (and (not exact) (table-keys-alike-p table key other)))
             (return index)))
         (setq index (vref (table-entries table) (+ index +table-link+))))))))

(defun table-get (table key default)
  (let ((index (table-find table key)))
    (if index (unchecked (vref (table-entries table) (+ index +table-value+))) default)))

;; Makes an entry for KEY, which has none, and returns its index.
(defun table-add (table key)
  (when (eq (table-fill table) (vector-length (table-entries table))) (table-grow table))
  (when (and (null (table-epoch table)) (table-moves-p table key))
    (setf (table-epoch table) *collections*))
  (let ((index (table-fill table)))
    (setf (vref (table-entries table) index) key)
    (incf (table-fill table) +table-entry-size+)
    (incf (table-count table))
    (table-link-entry table index)
    index))

(defun table-put (table key value)
  (let ((index (or (table-find table key) (table-add table key))))
    (setf (vref (table-entries table) (+ index +table-value+)) value)
    value))

(define-setter table-get table-put)

(defun table-unlink (table index)
  (let* ((entries (table-entries table))
         (holder (table-buckets table))
         (place (table-bucket table (vref entries index))))
    (while (neq (vref holder place) index)
      (setq place (+ (vref holder place) +table-link+))
      (setq holder entries))
    (setf (vref holder place) (vref entries (+ index +table-link+)))))

;; Returns T if KEY was there.
(defun table-remove (table key)
  (let ((index (table-find table key))
        (entries (table-entries table)))
    (when index
      (table-unlink table index)
      (setf (vref entries index) nil
            (vref entries (+ index +table-value+)) nil
            (vref entries (+ index +table-link+)) t)
      (decf (table-count table))
      t)))

(defun table-keys (table)
  (let ((keys nil))
    (do-table (key value table) (push key keys))
    (dreverse keys)))
