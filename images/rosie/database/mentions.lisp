;;; A store's index by argument: which of its sentences mention an element. It is built the first
;;; time that it would save a scan, and kept up from then on.

;; TABLE is an index whose entries hold an element, and in NEXT a list of sentences, newest first.
;; Denied sentences stay in the lists until they are met; DENIED counts them.
(defrecord mentions table denied)

;; A store this small is scanned instead.
(defconstant +few-sentences+ 16)

(defun note-mention (table element sentence)
  (let ((entry (index-entry table element)))
    (unless (eq (car (sentence-next entry)) sentence)
      (push sentence (sentence-next entry)))))

(defun note-arguments (table sentence)
  (let ((key (sentence-key sentence)))
    (note-mention table (sentence-subject sentence) sentence)
    (if (several-arguments-p key)
        (dolist (argument (cdr key)) (note-mention table argument sentence))
        (note-mention table key sentence))))

(defun note-mentions (store sentence)
  (note-arguments (mentions-table (store-mentions store)) sentence))

;; Once the index holds more dead than living, it is dropped, to be built afresh.
(defun age-mentions (store)
  (when (> (incf (mentions-denied (store-mentions store))) (+ (store-count store) +few-sentences+))
    (setf (store-mentions store) nil)))

(defun mention-table (store)
  (unless (store-mentions store)
    (let ((table (new-index)))
      (do-buckets (sentence (index-buckets (store-sentences store)))
        (note-arguments table sentence))
      (setf (store-mentions store) (make-mentions table 0))))
  (mentions-table (store-mentions store)))

;; The same as SENTENCES-MENTIONING, in constant time but with some that have been denied.
(defun mention-list (store element)
  (let ((entry (index-find (mention-table store) element nil)))
    (when entry (sentence-next entry))))

(defun indexed-mentions (store element)
  (let ((entry (index-find (mention-table store) element nil)))
    (when entry
      (when (for-any (sentence (sentence-next entry)) (null (sentence-truth sentence)))
        (setf (sentence-next entry)
              (filter-list (sentence (sentence-next entry)) (sentence-truth sentence))))
      (sentence-next entry))))

;; The sentences of STORE that have ELEMENT as an argument, in no order.
(defun sentences-mentioning (store element)
  (cond ((eq (relation-arity (store-relation store)) 1)
         (let ((sentence (find-sentence store element nil)))
           (when sentence (list sentence))))
        ((or (store-mentions store) (> (store-count store) +few-sentences+))
         (indexed-mentions store element))
        (t (filter-list (sentence (index-sentences (store-sentences store)))
             (for-any (argument (sentence-arguments sentence))
               (same-element-p argument element))))))
