;;; Sentences, and the hash index that finds one by its subject and key.

;; TRUTH is TRUE, FALSE, or nil once it is denied. STAMP tells the order of assertion. CHAIN links
;; an index's bucket, and NEXT and PREVIOUS link a ring.
(defrecord sentence subject key truth stamp chain next previous)

(defrecord index buckets size count)

;; An index this small is one chain, and needs no hashing.
(defconstant +unhashed-count+ 4)
(defconstant +index-growth+ 4)

(defun new-index () (make-index (make-vector 1) 1 0))

(definline bucket-number (index subject key)
  (unchecked
    (if (eq (index-size index) 1)
        0
        (iremainder (if key
                        (mix-hashes (element-hash subject) (element-hash key))
                        (element-hash subject))
                    (index-size index)))))

(defun index-find (index subject key)
  (unchecked
    (let ((sentence (vref (index-buckets index) (bucket-number index subject key))))
      (while (and sentence
                  (not (and (same-element-p (sentence-subject sentence) subject)
                            (same-element-p (sentence-key sentence) key))))
        (setq sentence (sentence-chain sentence)))
      sentence)))

(definline bucket-of (index sentence)
  (unchecked (bucket-number index (sentence-subject sentence) (sentence-key sentence))))

(definline chain-sentence (index sentence)
  (unchecked
    (let ((bucket (bucket-of index sentence)))
      (setf (sentence-chain sentence) (vref (index-buckets index) bucket))
      (setf (vref (index-buckets index) bucket) sentence))))

;; Runs BODY on each sentence in the vector BUCKETS. It may change the sentence's chain.
(defmacro do-buckets ((sentence buckets) . body)
  `(let ((%buckets ,buckets))
     (dotimes (%bucket (vector-length %buckets))
       (let ((%following (vref %buckets %bucket)))
         (while %following
           (let ((,sentence %following))
             (setq %following (sentence-chain ,sentence))
             ,@body))))))

(defun odd-prime-p (n)
  (let ((divisor 3))
    (while (and (<= (* divisor divisor) n) (neq (iremainder n divisor) 0))
      (incf divisor 2))
    (> (* divisor divisor) n)))

;; A prime number of buckets spreads integers in any stride.
(defun prime-above (n)
  (let ((candidate (logor (1+ n) 1)))
    (if (odd-prime-p candidate) candidate (prime-above candidate))))

(defun grow-index (index)
  (let* ((old (index-buckets index))
         (size (prime-above (* (index-count index) +index-growth+)))
         (buckets (make-vector size)))
    (without-interrupts
      (setf (index-buckets index) buckets)
      (setf (index-size index) size)
      (unchecked (do-buckets (sentence old) (chain-sentence index sentence))))))

;; Adds a sentence that is not there, and returns it.
(defun index-add (index sentence)
  (unchecked
    (when (>= (index-count index) (+ (index-size index) +unhashed-count+)) (grow-index index))
    (incf (index-count index))
    (chain-sentence index sentence)))

(defun index-remove (index sentence)
  (let* ((bucket (bucket-of index sentence))
         (before (vref (index-buckets index) bucket)))
    (decf (index-count index))
    (cond ((eq before sentence)
           (setf (vref (index-buckets index) bucket) (sentence-chain sentence)))
          (t (while (neq (sentence-chain before) sentence)
               (setq before (sentence-chain before)))
             (setf (sentence-chain before) (sentence-chain sentence))))))

(defun index-sentences (index)
  (let ((sentences nil))
    (do-buckets (sentence (index-buckets index)) (push sentence sentences))
    sentences))

;; Treats INDEX as a set, and is true if ELEMENT was not yet in it.
(defun note-element (index element)
  (unless (index-find index element nil)
    (index-add index (make-sentence element))))
