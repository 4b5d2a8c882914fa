;;; Searching a large class by way of a restriction's index, as in "the employee who does head P".
;;; The class is scanned in the usual way until that has cost more than the restriction's sentences
;;; would. The members met, and their order, are always those of a plain scan.
;;;
;;; A guide is a list of clues, or a function that gives one. A clue, (place argument...), is an
;;; affirmative restriction, with IT for the member and nil for what cannot be known cheaply.

(defconstant +it+ '|it|)

;; How many members are scanned before a guide is first tried, and how that number then grows.
(defconstant +first-trial+ 8)
(defconstant +trial-growth+ 4)

;; The first member of a class, if finding it can call no ruleset.
(defun stored-member (place key)
  (let ((store (store-at place)))
    (and (plainly-stored-p store key) (or key (store-ring store))
         (search-ring (sentence (find-ring store key)) (sentence-subject sentence)))))

;; Arithmetic, if it cannot fail.
(defun integer-operation (function a b)
  (and (fixp a) (fixp b) (funcall function a b)))

;; Whether CLUE is true only of what is stored, so that testing it does nothing else.
(defun plain-clue-p (clue)
  (let ((store (store-at (car clue))))
    (and (not (store-general store))
         (not (decidable-p (store-relation store)))
         (for-all (argument (cdr clue)) (and argument (not (class-p argument)))))))

;; The clues that can be relied on. None after a doubtful one can, as that must still be tested.
(defun usable-clues (guide)
  (let ((usable nil))
    (dolist (clue (if (listp guide) guide (funcall guide)))
      (unless (plain-clue-p clue) (return nil))
      (push clue usable))
    usable))

(defun clue-anchor (clue) (find-first (argument (cdr clue)) (neq argument +it+)))

;; A list of a list of all the sentences that might fit CLUE, unless they are more than MOST.
(defun clue-sentences (clue most)
  (let ((store (store-at (car clue)))
        (anchor (clue-anchor clue)))
    (cond ((null anchor)
           (when (and (store-ring store) (<= (store-count store) most))
             (list (ring-sentences (store-ring store)))))
          ((drop-first most (mention-list store anchor)) nil)
          (t (list (mention-list store anchor))))))

;; The sentences of STORE that make members for KEY of those that SOURCES have in the place of IT.
(defun indicated-sentences (store key clue sources)
  (let ((position (list-position +it+ (cdr clue))))
    (remove-eq nil (map-list (source sources)
                     (find-sentence store (car (drop-first position (sentence-arguments source)))
                                    key)))))

;; Those of SENTENCES that come after CURRENT and no later than the stamp LIMIT, in order.
(defun sentences-between (sentences current limit)
  (in-order-of-assertion
   (filter-list (sentence sentences)
     (unchecked (and (> (sentence-stamp sentence) (sentence-stamp current))
                     (<= (sentence-stamp sentence) limit))))))

;; Whether CLUE still stands, and nothing has been added to its STORE since the stamp LATEST.
(defun clue-unchanged-p (guide clue store latest)
  (and (eq (store-at (car clue)) store)
       (eq (store-latest store) latest)
       (for-any (other (usable-clues guide)) (same-items-p other clue))))

;; Hands the subjects of SENTENCES to CONSUMER. Gives (DONE . result); or (RESUME . sentence) if the
;; consumer changed what the clue says, so that the scan must go on after that sentence.
(defun follow-clue (guide clue sentences consumer)
  (let* ((store (store-at (car clue)))
         (latest (store-latest store))
         (previous nil))
    (dolist (sentence sentences (list 'done))
      (when (and (eq (sentence-truth sentence) 'true) (neq sentence previous))
        (let ((result (funcall consumer (sentence-subject sentence))))
          (cond (result (return (cons 'done result)))
                ((not (clue-unchanged-p guide clue store latest))
                 (return (cons 'resume sentence))))))
      (setq previous sentence))))

;; As FOLLOW-CLUE, if an agenda knows that the scan can skip ahead from CURRENT.
(defun skip-by-agenda (store key clue current scanned)
  (let ((first (first-on-agenda store key clue scanned)))
    (cond ((eq first 'none) (list 'done))
          ((and first (> (sentence-stamp first) (sentence-stamp current)))
           (cons 'resume (sentence-previous first))))))

;; As FOLLOW-CLUE, for the first clue that would cost less than the scan has; or else nil.
(defun try-guide (store key guide current limit scanned consumer)
  (let ((clues (usable-clues guide)))
    (or (for-any (clue clues)
          (let ((sources (clue-sentences clue (iquotient scanned 2))))
            (when sources
              (follow-clue guide clue
                           (sentences-between (indicated-sentences store key clue (car sources))
                                              current limit)
                           consumer))))
        (for-any (clue clues) (skip-by-agenda store key clue current scanned)))))

(defun scan-guided (store key guide consumer)
  (let ((limit *stamp*) (scanned 0) (trial +first-trial+))
    (search-ring (sentence (find-ring store key))
      (or (funcall consumer (unchecked (sentence-subject sentence)))
          (when (eq (incf scanned) trial)
            (let ((outcome (try-guide store key guide sentence limit trial consumer)))
              (setq trial (* trial +trial-growth+))
              (case (car outcome)
                (done (return (cdr outcome)))
                (resume (setq sentence (cdr outcome)) nil))))))))

(defun each-guided-member (place key guide consumer)
  (let ((store (store-at place)))
    (if (and (plainly-stored-p store key) (not (store-generator store)))
        (scan-guided store key guide consumer)
        (each-member store key consumer))))
