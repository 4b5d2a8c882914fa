;;; A store holds the sentences of one relation, in one database or in one invocation of a ruleset.
;;; Adding, finding and removing a sentence take constant time.
;;;
;;; Affirmed sentences also lie on a ring, in the order of assertion. A class with phrases has one
;;; ring for each key, so that "each child of John" meets no other child. A ring's head is a
;;; sentence record whose subject is that key.

;; RING is the only ring, or else RINGS is an index of their heads. GENERAL lists the sentences with
;; class elements. RANK is the stamp of the first assertion, and LATEST that of the last.
;; MENTIONS and AGENDAS are made only when needed, by the files of those names.
(defrecord store relation sentences ring rings general rank latest mentions agendas private)

;; Stamps rise through the negative integers, which are never boxed. A head's is above them all.
(defvar *stamp* -34000000000)
(defconstant +head-stamp+ 0)

;; Makes HEAD an empty ring, unless it is a ring already.
(definline as-ring (head)
  (unchecked
    (unless (sentence-next head)
      (setf (sentence-stamp head) +head-stamp+)
      (setf (sentence-next head) head)
      (setf (sentence-previous head) head))
    head))

(defun new-store (atom private)
  (let* ((relation (relation-named atom))
         (keyed (and (eq (relation-verb relation) '|is-a|) (relation-prepositions relation))))
    (make-store relation (new-index) (unless keyed (as-ring (make-sentence)))
                (when keyed (new-index)) nil nil nil nil nil private)))

(defun private-store (atom) (new-store atom t))

;; A place is a private store, or a relation's atom. That atom's value is its store in the active
;; database, once it has been used there.
(definline store-at (place)
  (if (litatom place)
      (let ((store (%word place +value+)))
        (if (eq store 'nobind) (attach-store place) store))
      place))

(definline store-count (store) (unchecked (index-count (store-sentences store))))

(definline find-sentence (store subject key)
  (index-find (unchecked (store-sentences store)) subject key))

;;; Rings

(definline find-ring (store key)
  (unchecked (or (store-ring store) (index-find (store-rings store) key nil))))

;; The first non-nil value of BODY for the sentences of the ring at HEAD, which may be nil. The body
;; may change the ring. Sentences that it adds are not met, and a removed one still leads onward.
(defmacro search-ring ((sentence head) . body)
  `(let ((,sentence ,head) (%limit *stamp*))
     (while ,sentence
       (setq ,sentence (unchecked (sentence-next ,sentence)))
       (when (unchecked (> (sentence-stamp ,sentence) %limit)) (return nil))
       (let ((%found (and (unchecked (sentence-truth ,sentence)) (progn ,@body))))
         (when %found (return %found))))))

(defun ring-sentences (head)
  (let ((sentences nil))
    (search-ring (sentence head)
      (push sentence sentences)
      nil)
    sentences))

(definline link-sentence (sentence head)
  (unchecked
    (let ((final (sentence-previous head)))
      (setf (sentence-previous sentence) final)
      (setf (sentence-next sentence) head)
      (setf (sentence-next final) sentence)
      (setf (sentence-previous head) sentence))))

(defun unlink-sentence (store sentence)
  (let ((before (sentence-previous sentence))
        (after (sentence-next sentence)))
    (setf (sentence-next before) after)
    (setf (sentence-previous after) before)
    (when (and (eq before after) (store-rings store)) (index-remove (store-rings store) before))))

;;; Changes. Whatever can run out of memory comes before the sentence is in the index.

(defun add-sentence (store subject key hash truth)
  (unchecked
    (without-interrupts
      (let ((sentence (make-sentence subject key hash truth (incf *stamp*) nil nil nil))
            (head (and (eq truth 'true)
                       (or (store-ring store) (as-ring (index-entry (store-rings store) key))))))
        (index-add (store-sentences store) sentence)
        (when head (link-sentence sentence head))
        (setf (store-latest store) *stamp*)
        (unless (store-rank store) (setf (store-rank store) *stamp*))
        (when (or (general-p subject) (general-p key))
          (setf (store-general store) (append (store-general store) (list sentence))))
        (when (store-mentions store) (note-mentions store sentence))))))

(defun remove-sentence (store sentence)
  (without-interrupts
    (index-remove (store-sentences store) sentence)
    (when (eq (sentence-truth sentence) 'true) (unlink-sentence store sentence))
    (setf (sentence-truth sentence) nil)
    (when (memb sentence (store-general store))
      (setf (store-general store) (remove-eq sentence (store-general store))))
    (when (store-mentions store) (age-mentions store))))

;; TRUTH is FALSE for a sentence with "not", which displaces its opposite.
(defun assert-sentence (place subject key truth)
  (let* ((store (store-at place))
         (hash (arguments-hash subject key))
         (old (find-by-hash (unchecked (store-sentences store)) subject key hash)))
    (unless (and old (eq (sentence-truth old) truth))
      (when old (remove-sentence store old))
      (add-sentence store subject key hash truth))))

(defun deny-sentence (place subject key truth)
  (let* ((store (store-at place))
         (old (find-sentence store subject key)))
    (when (and old (eq (sentence-truth old) truth)) (remove-sentence store old))))

;; The one sentence of a class that serves as a variable. With one bucket, it can change in place.
(definline sole-sentence (store)
  (unchecked
    (let ((index (store-sentences store)))
      (and (store-ring store) (eq (index-count index) 1) (eq (index-size index) 1)
           (null (store-general store))
           (let ((sentence (vref (index-buckets index) 0)))
             (and (eq (sentence-truth sentence) 'true) sentence))))))

;; Makes VALUE the only member of a class, as "let" does.
(defun assign-member (place key value)
  (let* ((store (store-at place))
         (sole (sole-sentence store)))
    (cond ((and sole (not (class-p value)))
           (unchecked (setf (sentence-subject sole) value)
                      (setf (sentence-hash sole) (element-hash value))
                      (setf (sentence-stamp sole) (incf *stamp*))
                      (setf (store-latest store) *stamp*)))
          (t (search-ring (sentence (find-ring store key))
               (remove-sentence store sentence)
               nil)
             (assert-sentence store value key 'true)))))

(defun in-order-of-assertion (sentences)
  (sort-list sentences (lambda (a b) (unchecked (< (sentence-stamp a) (sentence-stamp b))))))

(defun all-sentences (store) (in-order-of-assertion (index-sentences (store-sentences store))))

(defun sentence-arguments (sentence)
  (cons (sentence-subject sentence) (key-arguments (sentence-key sentence))))
