;;; Sentences, and the hash index that finds one by its subject and key.

;; TRUTH is TRUE, FALSE, or nil once it is denied. STAMP tells the order of assertion. CHAIN links
;; an index's bucket, and NEXT and PREVIOUS link a ring.
(defrecord sentence subject key hash truth stamp chain next previous)

(defrecord index buckets size count)

;; An index is rebuilt when it has this many more sentences than buckets, or that many times fewer.
(defconstant +index-slack+ 4)
(defconstant +sparsest-index+ 32)

(defconstant +index-growth+ 4)

(defun new-index () (make-index (make-vector 1) 1 0))

(definline arguments-hash (subject key)
  (if key (mix-hashes (element-hash subject) (element-hash key)) (element-hash subject)))

(definline bucket-number (index hash) (unchecked (iremainder hash (index-size index))))

(definline find-by-hash (index subject key hash)
  (unchecked
    (let ((sentence (vref (index-buckets index) (bucket-number index hash))))
      (while (and sentence
                  (not (and (eq (sentence-hash sentence) hash)
                            (same-element-p (sentence-subject sentence) subject)
                            (same-element-p (sentence-key sentence) key))))
        (setq sentence (sentence-chain sentence)))
      sentence)))

(defun index-find (index subject key)
  (find-by-hash index subject key (arguments-hash subject key)))

(definline chain-sentence (index sentence)
  (unchecked
    (let ((bucket (bucket-number index (sentence-hash sentence))))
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

(defun rebuild-index (index)
  (let* ((old (index-buckets index))
         (size (prime-above (* (index-count index) +index-growth+)))
         (buckets (make-vector size)))
    (without-interrupts
      (setf (index-buckets index) buckets)
      (setf (index-size index) size)
      (unchecked (do-buckets (sentence old) (chain-sentence index sentence))))))

;; Adds a sentence that is not there, and returns it.
(definline index-add (index sentence)
  (unchecked
    (when (>= (index-count index) (+ (index-size index) +index-slack+)) (rebuild-index index))
    (incf (index-count index))
    (chain-sentence index sentence)))

(defun index-remove (index sentence)
  (unchecked
    (when (< (1+ (index-count index)) (iquotient (index-size index) +sparsest-index+))
      (rebuild-index index))
    (let* ((bucket (bucket-number index (sentence-hash sentence)))
           (before (vref (index-buckets index) bucket)))
      (decf (index-count index))
      (cond ((eq before sentence)
             (setf (vref (index-buckets index) bucket) (sentence-chain sentence)))
            (t (while (neq (sentence-chain before) sentence)
                 (setq before (sentence-chain before)))
               (setf (sentence-chain before) (sentence-chain sentence)))))))

;; Treats INDEX as a table of elements, and gives the entry for ELEMENT, making it if need be.
(defun index-entry (index element)
  (let ((hash (element-hash element)))
    (or (find-by-hash index element nil hash)
        (index-add index (make-sentence element nil hash)))))

;; Treats INDEX as a set, and is true if ELEMENT was not yet in it.
(defun note-element (index element)
  (let ((count (index-count index)))
    (index-entry index element)
    (neq (index-count index) count)))

(defun index-sentences (index)
  (let ((sentences nil))
    (do-buckets (sentence (index-buckets index)) (push sentence sentences))
    sentences))
