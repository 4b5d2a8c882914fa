;;; Generating the members of a class: first the stored ones, in order, with each class element
;;; expanded where it stands, and then a generator's.
;;;
;;; Each member is handed to a consumer. If that returns anything but nil the search ends at once,
;;; and has that value. So generators are lazy without needing stacks of their own.

;; A parameter or private class with no phrases hides the generator of its name.
(definline store-generator (store)
  (unchecked (and (relation-generator (store-relation store))
                  (not (and (store-private store) (store-ring store)))
                  (relation-generator (store-relation store)))))

;; Whether the stored members of a class are just those on its ring.
(definline plainly-stored-p (store key)
  (not (or (unchecked (store-general store)) (general-p key))))

(defconstant +longest-seen-list+ 32)

;; The elements seen are kept in a list while they are few, and EQ can tell them apart.
(defun without-repeats (consumer)
  (let ((seen nil) (count 0) (index nil))
    (lambda (element)
      (when (cond (index (note-element index element))
                  ((and (not (movable-p element)) (< (incf count) +longest-seen-list+))
                   (unless (memb element seen) (push element seen)))
                  (t (setq index (new-index))
                     (dolist (old seen) (note-element index old))
                     (note-element index element)))
        (funcall consumer element)))))

(defun each-stored-member (place key consumer)
  (search-ring (sentence (find-ring (store-at place) key))
    (funcall consumer (unchecked (sentence-subject sentence)))))

(defun each-member (place key consumer)
  (let* ((store (store-at place))
         (generator (store-generator store)))
    (cond ((not (plainly-stored-p store key))
           (each-derived-member store (key-arguments key) consumer))
          ((null generator) (each-stored-member store key consumer))
          ((or (relation-repeats (store-relation store)) (> (store-count store) 0))
           (let ((consumer (without-repeats consumer)))
             (or (each-stored-member store key consumer) (call-with-key generator consumer key))))
          (t (call-with-key generator consumer key)))))

;; The same, where ARGUMENTS may be probes.
(defun each-member-fitting (place arguments consumer)
  (if (for-any (argument arguments) (probe-p argument))
      (each-derived-member (store-at place) arguments consumer)
      (each-member place (arguments-key arguments) consumer)))

(defun take-element (element) element)

(defun first-member (place key)
  (unchecked
    (let ((store (store-at place)))
      (if (plainly-stored-p store key)
          (let ((head (and (neq (store-count store) 0) (find-ring store key))))
            (cond ((and head (neq (sentence-next head) head))
                   (sentence-subject (sentence-next head)))
                  ((store-generator store)
                   (call-with-key (store-generator store) #'take-element key))))
          (each-derived-member store (key-arguments key) #'take-element)))))

;;; Where class elements take part

;; The sentences, in order, that may give members for ARGUMENTS; or RING if those are the ring's.
(defun possible-sources (store arguments)
  (let ((general (filter-list (sentence (store-general store))
                   (general-p (sentence-key sentence)))))
    (cond ((for-any (argument arguments) (open-argument-p argument))
           (possible-covers store (cons (make-probe) arguments)))
          ((null general) 'ring)
          (t (in-order-of-assertion
              (append general (ring-sentences (find-ring store (arguments-key arguments)))))))))

(defun each-source (store arguments function)
  (let ((sources (possible-sources store arguments)))
    (if (eq sources 'ring)
        (search-ring (sentence (find-ring store (arguments-key arguments)))
          (funcall function sentence))
        (for-any (sentence sources)
          (and (eq (sentence-truth sentence) 'true)
               (arguments-cover-p (key-arguments (sentence-key sentence)) arguments)
               (funcall function sentence))))))

;; The members that SENTENCE gives. One of a class's may be excepted by a negation of its own.
(defun each-subject (store sentence consumer)
  (if (class-p (sentence-subject sentence))
      (each-class-member (sentence-subject sentence)
                         (lambda (element)
                           (let ((own (find-sentence store element (sentence-key sentence))))
                             (unless (and own (eq (sentence-truth own) 'false))
                               (funcall consumer element)))))
      (funcall consumer (sentence-subject sentence))))

(defun each-derived-member (store arguments repeating-consumer)
  (let* ((generator (store-generator store))
         (consumer (if (or generator (> (store-count store) 1))
                       (without-repeats repeating-consumer)
                       repeating-consumer)))
    (or (each-source store arguments (lambda (sentence) (each-subject store sentence consumer)))
        (and generator
             (each-instance arguments
                            (lambda (instance) (apply generator (cons consumer instance))))))))
