;;; A loop such as "while there is an idle ship" asks again and again for the first member that fits
;;; a clue (see guides.lisp). Scanning from the start each time would take quadratic time, so once
;;; enough has been scanned in vain, an agenda keeps the members that fit in a heap, by stamp.

;; CLUE-STORE and MENTIONS are what the heap was made from, and STAMP is when it was last brought up
;; to date, or nil if there is no heap yet. WASTED counts members scanned, and ADDED those put in.
(defrecord agenda key clue clue-store mentions stamp heap wasted added)

(defconstant +most-agendas+ 4)          ; for each store

;; A heap is made once scanning has cost this many times what the heap will.
(defconstant +agenda-patience+ 4)

;;; A pairing heap is nil, or (sentence . heaps).

(defun meld-heaps (a b)
  (cond ((null a) b)
        ((null b) a)
        ((unchecked (< (sentence-stamp (car b)) (sentence-stamp (car a)))) (meld-heaps b a))
        (t (push b (cdr a))
           a)))

(defun heap-without-top (heap)
  (let ((children (cdr heap)) (pairs nil) (result nil))
    (while children
      (push (meld-heaps (car children) (second children)) pairs)
      (setq children (cddr children)))
    (dolist (pair pairs result)
      (setq result (meld-heaps pair result)))))

;;; Keeping an agenda up to date

(defun ring-since (head stamp)
  (let ((sentence (sentence-previous head)) (sentences nil))
    (while (and (neq sentence head) (> (sentence-stamp sentence) stamp))
      (push sentence sentences)
      (setq sentence (sentence-previous sentence)))
    sentences))

(defun clue-sentences-since (clue stamp)
  (let ((store (store-at (car clue))) (sentences nil))
    (if (clue-anchor clue)
        (dolist (sentence (mention-list store (clue-anchor clue)) sentences)
          (unless (> (sentence-stamp sentence) stamp) (return sentences))
          (push sentence sentences))
        (ring-since (store-ring store) stamp))))

(defun add-to-agenda (agenda sentences)
  (dolist (sentence sentences)
    (incf (agenda-added agenda))
    (setf (agenda-heap agenda) (meld-heaps (agenda-heap agenda) (list sentence)))))

(defun fits-clue-p (sentence clue)
  (and (eq (sentence-truth sentence) 'true)
       (holds-fitting (car clue)
                      (map-list (argument (cdr clue))
                        (if (eq argument +it+) (sentence-subject sentence) argument))
                      'true)))

(defun update-agenda (agenda store)
  (let ((clue (agenda-clue agenda))
        (key (agenda-key agenda))
        (stamp (agenda-stamp agenda)))
    (add-to-agenda agenda (indicated-sentences store key clue (clue-sentences-since clue stamp)))
    (add-to-agenda agenda (filter-list (sentence (ring-since (find-ring store key) stamp))
                            (fits-clue-p sentence clue)))
    (setf (agenda-stamp agenda) *stamp*)
    (while (and (agenda-heap agenda) (not (fits-clue-p (car (agenda-heap agenda)) clue)))
      (setf (agenda-heap agenda) (heap-without-top (agenda-heap agenda))))))

;; One that has had many more additions than its class has members is mostly dead weight.
(defun agenda-current-p (agenda store)
  (let ((clue-store (store-at (car (agenda-clue agenda)))))
    (and (eq (agenda-clue-store agenda) clue-store)
         (or (null (agenda-stamp agenda)) (eq (agenda-mentions agenda) (store-mentions clue-store)))
         (< (agenda-added agenda) (* +agenda-patience+ (store-count store))))))

(defun find-agenda (store key clue)
  (or (find-first (agenda (store-agendas store))
        (and (same-element-p (agenda-key agenda) key) (same-items-p (agenda-clue agenda) clue)
             (agenda-current-p agenda store)))
      (let ((agenda (make-agenda key clue (store-at (car clue)) nil nil nil 0 0)))
        (setf (store-agendas store)
              (cons agenda (take-first (1- +most-agendas+) (store-agendas store))))
        agenda)))

;; Counting the clue's sentences takes time too, so it is done only when the waste has doubled.
(defun charge-agenda (agenda store scanned)
  (let* ((before (agenda-wasted agenda))
         (wasted (incf (agenda-wasted agenda) scanned))
         (clue (agenda-clue agenda))
         (sources (and (> (logxor before wasted) before)
                       (clue-sentences clue (iquotient wasted +agenda-patience+)))))
    (when sources
      (add-to-agenda agenda (indicated-sentences store (agenda-key agenda) clue (car sources)))
      (setf (agenda-mentions agenda) (store-mentions (agenda-clue-store agenda)))
      (setf (agenda-stamp agenda) *stamp*))))

;; The first sentence of the class that fits CLUE; NONE; or nil if that is not known. The caller has
;; just SCANNED so many members.
(defun first-on-agenda (store key clue scanned)
  (when (and (find-ring store key) (or (clue-anchor clue) (store-ring (store-at (car clue)))))
    (without-interrupts
      (let ((agenda (find-agenda store key clue)))
        (unless (agenda-stamp agenda) (charge-agenda agenda store scanned))
        (when (agenda-stamp agenda)
          (update-agenda agenda store)
          (or (car (agenda-heap agenda)) 'none))))))
