;;; The data base: objects, their classes and attributes, and indexes by attribute value.

;; A name, whatever its case. ATOM serves to tell keywords. SPELLING is how it was first written as
;; the name of a class or attribute, and KIND is the class of that name.
(defrecord word atom spelling kind)

;; A class. MADE is the highest number that it has given. WATCHERS rely on its having one object.
(defrecord kind word pool made indexes watchers flags)

;; FLAGS holds (flag . attribute), with nil for all attributes. WATCHERS rely on its existence.
(defrecord thing kind number slots flags watchers deleted)

;; PURSUED is set while deduction tries for the value, and SOUGHT once it has. RISERS are watchers
;; that do not mind if a number rises or a list gains members, and FALLERS if a number falls.
(defrecord slot attribute value pursued sought watchers risers fallers)

;; A set of objects by number. ARRIVALS is the last cell of a list of the numbers that have joined,
;; and SURVEYS holds its searches. WATCHERS rely on nothing joining.
(defrecord pool members size arrivals surveys watchers)

;; POOLS holds the objects of a class by the keys of their values of ATTRIBUTES.
(defrecord index attributes pools)

(defvar *words* (make-equal-table))
(defvar *all-kinds* nil)
(defvar *kinds* (make-queue))           ; Those that have had objects, in that order.
(defvar *population* 0)
(defvar *flags-for-all* nil)

;; The word whose key is TEXT. Unquoted names are looked up in lower case.
(defun find-word (text)
  (or (table-get *words* text)
      (table-put *words* (string-append text)
                 (make-word (and (<= (string-length text) 12)
                                 (intern-string (string-upcase text)))))))

(defun new-pool () (make-pool nil 0 (list nil)))


(defun kind-named (word)
  (or (word-kind word)
      (setf (word-kind word)
            (car (push (make-kind word (new-pool) 0 nil nil *flags-for-all*) *all-kinds*)))))

(definline kind-size (kind) (pool-size (kind-pool kind)))
(defun kind-things (kind) (set-items (pool-members (kind-pool kind)) nil))
(defun all-things () (append-map (kind (queue-items *kinds*)) (kind-things kind)))

;; The one object of KIND, or nil.
(defun only-thing (kind)
  (watch (kind-watchers kind))
  (and (eq (kind-size kind) 1) (twig-item (pool-members (kind-pool kind)))))

(defun thing-name (thing)
  (format-string "~a<~a>" (word-spelling (kind-word (thing-kind thing))) (thing-number thing)))

(defun slot-name (thing attribute)
  (format-string "the ~a of ~a" (word-spelling attribute) (thing-name thing)))

(definline find-slot (thing attribute)
  (find-first (slot (thing-slots thing)) (eq (slot-attribute slot) attribute)))

;; THING's slot for ATTRIBUTE, which from now on is displayed even if it is not known.
(defun mention-slot (thing attribute)
  (or (find-slot thing attribute)
      (let ((slot (make-slot attribute)))
        (setf (thing-slots thing) (nconc (thing-slots thing) (list slot)))
        slot)))

(defun stored-value (thing attribute)
  (let ((slot (find-slot thing attribute)))
    (and slot (slot-value slot))))

;;; Pools and indexes.

(defun join-pool (pool thing)
  (setf (pool-members pool) (set-with (pool-members pool) (thing-number thing) thing))
  (incf (pool-size pool))
  (when (pool-surveys pool)
    (incf *notes*)
    (setf (pool-arrivals pool) (setf (cdr (pool-arrivals pool)) (list (thing-number thing)))))
  (wake (pool-watchers pool)))

(defun leave-pool (pool thing)
  (setf (pool-members pool) (set-without (pool-members pool) (thing-number thing)))
  (decf (pool-size pool)))

;; All lists are filed together, so that a long one is cheap to change.
(defun index-key (value) (if (series-p value) 'series (value-key value)))

(defun index-pool (index keys)
  (or (table-get (index-pools index) keys)
      (progn (incf *notes*) (table-put (index-pools index) keys (new-pool)))))

(defun thing-pool (index thing)
  (index-pool index (map-list (attribute (index-attributes index))
                      (index-key (stored-value thing attribute)))))

;; KIND's index by ATTRIBUTES, which is made when it is first wanted.
(defun kind-index (kind attributes)
  (or (find-first (index (kind-indexes kind)) (equal (index-attributes index) attributes))
      (let ((index (make-index attributes (make-equal-table))))
        (dolist (thing (kind-things kind)) (join-pool (thing-pool index thing) thing))
        (push index (kind-indexes kind))
        index)))

;;; Changes.

;; A new object of KIND, with the list of (attribute . value) SETTINGS.
(defun add-thing (kind number settings)
  (let ((thing (make-thing kind (or number (1+ (kind-made kind))) nil (kind-flags kind))))
    (dolist (setting settings)
      (setf (slot-value (mention-slot thing (car setting))) (cdr setting)))
    (when (eq (kind-made kind) 0) (queue-add *kinds* kind))
    (setf (kind-made kind) (imax (kind-made kind) (thing-number thing)))
    (incf *population*)
    (join-pool (kind-pool kind) thing)
    (dolist (index (kind-indexes kind)) (join-pool (thing-pool index thing) thing))
    (wake (kind-watchers kind))
    thing))

;; TREND is RISE, FALL or nil.
(defun wake-slot (slot trend)
  (wake (slot-watchers slot))
  (unless (eq trend 'rise) (wake (slot-risers slot)))
  (unless (eq trend 'fall) (wake (slot-fallers slot))))

(defun value-trend (old new)
  (and (value-quantity old) (value-quantity new) (if (< (value-order old new) 0) 'rise 'fall)))

(defun remove-thing (thing)
  (let ((kind (thing-kind thing)))
    (setf (thing-deleted thing) t)
    (decf *population*)
    (leave-pool (kind-pool kind) thing)
    (dolist (index (kind-indexes kind)) (leave-pool (thing-pool index thing) thing))
    (wake (kind-watchers kind))
    (wake (thing-watchers thing))
    (dolist (slot (thing-slots thing)) (wake-slot slot nil))))

;; Numbering starts again, so that what DISPLAY saved can be loaded.
(defun remove-all-things ()
  (dolist (thing (all-things)) (remove-thing thing))
  (dolist (kind (queue-items *kinds*)) (setf (kind-made kind) 0))
  (setq *kinds* (make-queue)))

;; GROWN says that VALUE is a list with all the members of the old one.
(defun store-value (thing slot value grown)
  (let ((indexes (filter-list (index (kind-indexes (thing-kind thing)))
                   (memb (slot-attribute slot) (index-attributes index))))
        (trend (cond (grown 'rise)
                     ((or (slot-risers slot) (slot-fallers slot))
                      (value-trend (slot-value slot) value)))))
    (dolist (index indexes) (leave-pool (thing-pool index thing) thing))
    (setf (slot-value slot) value)
    (dolist (index indexes) (join-pool (thing-pool index thing) thing))
    (wake-slot slot trend)))

;; Drops all that the data base holds for the monitor's sake.
(defun forget-watchers ()
  (setf *notes* 0 *standing* 0 *clock-watchers* nil)
  (dolist (kind *all-kinds*)
    (setf (kind-indexes kind) nil (kind-watchers kind) nil)
    (setf (pool-surveys (kind-pool kind)) nil (pool-watchers (kind-pool kind)) nil)
    (dolist (thing (kind-things kind))
      (setf (thing-watchers thing) nil)
      (dolist (slot (thing-slots thing))
        (setf (slot-watchers slot) nil (slot-risers slot) nil (slot-fallers slot) nil)))))
