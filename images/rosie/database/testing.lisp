;;; Testing a sentence. What is stored decides; failing that, a sentence with class elements that
;;; covers it; failing that, a predicate. WANTED is TRUE, or FALSE for a sentence with "not".

(defun opposite-truth (truth)
  (case truth (true 'false) (false 'true)))

;; What the predicates of RELATION conclude.
(defun decide-relation (relation subject key)
  (let ((truth (and (relation-predicate relation)
                    (call-with-key (relation-predicate relation) subject key))))
    (cond ((or (eq truth 'true) (eq truth 'false)) truth)
          ((relation-contrary relation)
           (opposite-truth (call-with-key (relation-contrary relation) subject key))))))

(definline decidable-p (relation)
  (unchecked (or (relation-predicate relation) (relation-contrary relation))))

(defun holds (place subject key wanted)
  (unchecked
    (let* ((store (store-at place))
           (sentence (find-sentence store subject key)))
      (cond (sentence (eq (sentence-truth sentence) wanted))
            ((or (store-general store) (general-p subject) (general-p key))
             (holds-generally store (cons subject (key-arguments key)) wanted))
            ((decidable-p (store-relation store))
             (eq (decide-relation (store-relation store) subject key) wanted))))))

;; The same, where the subject and the other ARGUMENTS are in one list, and may be probes.
(defun holds-fitting (place arguments wanted)
  (if (for-any (argument arguments) (probe-p argument))
      (holds-generally (store-at place) arguments wanted)
      (holds place (car arguments) (arguments-key (cdr arguments)) wanted)))

(defun holds-generally (store arguments wanted)
  (cond ((stored-cover-p store arguments wanted) t)
        ((decidable-p (store-relation store))
         (each-instance arguments (lambda (instance) (decided-p store instance wanted))))))

;; Whether a predicate concludes what is WANTED, where the database does not say the opposite.
(defun decided-p (store arguments wanted)
  (let ((key (arguments-key (cdr arguments))))
    (and (not (find-sentence store (car arguments) key))
         (not (and (store-general store) (stored-cover-p store arguments (opposite-truth wanted))))
         (eq (decide-relation (store-relation store) (car arguments) key) wanted))))

(defun sentence-covers-p (sentence arguments wanted)
  (and (eq (sentence-truth sentence) wanted)
       (arguments-cover-p (sentence-arguments sentence) arguments)))

(defun stored-cover-p (store arguments wanted)
  (if (and (store-ring store) (eq wanted 'true)
           (for-all (argument arguments) (open-argument-p argument)))
      (search-ring (sentence (store-ring store)) (sentence-covers-p sentence arguments wanted))
      (for-any (sentence (possible-covers store arguments))
        (sentence-covers-p sentence arguments wanted))))

;; The sentences, in order, among which are all that cover ARGUMENTS and are not just those.
(defun possible-covers (store arguments)
  (let ((plain (find-first (argument arguments) (not (open-argument-p argument)))))
    (cond ((null plain) (all-sentences store))
          ((not (for-any (argument arguments) (open-argument-p argument))) (store-general store))
          (t (in-order-of-assertion
              (append (store-general store)
                      (filter-list (sentence (sentences-mentioning store plain))
                        (not (memb sentence (store-general store))))))))))
