;;; The operations on data that are open-coded. An emitter is given the accumulator for the result,
;;; or the branch for a test, and then the place of each operand. The result may share an operand's
;;; accumulator, so it is set last.

(defmacro define-primitive (name kind parameters . body)
  `(putprop ',name 'open-coded
            (make-primitive ',name ',kind ,(and (proper-p parameters) (1- (length parameters)))
                            (lambda ,parameters ,@body))))

(defun emit-branch (comparison accumulator place branch)
  (emit-comparison comparison accumulator place (branch-sense branch) (branch-label branch)))

;; Where to go when the object at PLACE fails a check.
(defun refusal (place)
  (rarely (emit-load +t1+ place) (emit-call '%illegal-arg 0)))

;; Jumps to LABEL unless the accumulators, of which the second may be NIL, hold tagless integers.
(defun emit-small-check (first second label)
  (when second (emit +tlnn+ second +tag-mask+))
  (emit +tlne+ first +tag-mask+)
  (emit-jump label))

;;; Words

(define-primitive eq test (branch a b)
  (if (listp a)
      (emit-branch +came+ (loaded b +t1+) a branch)
      (emit-branch +came+ a b branch)))

(define-primitive %tag access (result x)
  (emit +hlrz+ result (loaded x +t1+))
  (emit +andi+ result +tag-mask+))

(define-primitive %address access (result x)
  (emit-load result x)
  (emit +tlz+ result +tag-mask+))

;; The address of word INDEX of the object at PLACE, and OFFSET more. Changes T1.
(defun word-address (place index offset)
  (cond ((constant-below index #o77777) (indexed (loaded place +t1+) (+ (cdr index) offset)))
        (t (emit-load +t1+ place)
           (emit +add+ +t1+ index)
           (indexed +t1+ offset))))

(define-primitive %word access (result x index)
  (emit +move+ result (word-address x index 0)))

(define-primitive %set-word store (result x index value)
  (emit-store value (word-address x index 0)))

(define-primitive %argument access (result number)
  (emit +move+ result (indexed +nil+ (+ +argument-cells+ (cdr number) -1))))

;;; Variables

(defun value-cell (name) (cons 'value (cdr name)))

(define-primitive %value access (result name) (emit +move+ result (value-cell name)))
(define-primitive %set-value store (result name value) (emit-store value (value-cell name)))

(define-primitive %bound-value value (result name)
  (let ((done (new-label)))
    (emit +move+ result (value-cell name))
    (emit-comparison +came+ result (constant-node 'nobind) t
                     (rarely (emit-keeping-call 'unbound-value name +nil+)
                             (emit-load result +t1+)
                             (emit-jump done)))
    (emit-label done)))

;; The old values are in place before the stack covers them, in case of an interrupt.
(define-primitive %bind store (result . names-and-values)
  (let ((size 0) (pairs names-and-values))
    (while pairs
      (emit +move+ +t1+ (value-cell (car pairs)))
      (emit +move+ +t2+ (car pairs))
      (emit +dmovem+ +t1+ (indexed +bind+ (1+ size)))
      (incf size 2)
      (setq pairs (cddr pairs)))
    (emit +adjsp+ +bind+ size))
  (while names-and-values
    (emit-store (cadr names-and-values) (value-cell (car names-and-values)))
    (setq names-and-values (cddr names-and-values))))

(define-primitive %unbind store (result . names)
  (let ((size 0))
    (dolist (name (reverse names))
      (incf size 2)
      (emit-store (indexed +bind+ (- 1 size)) (value-cell name)))
    (emit +adjsp+ +bind+ (- size))))

;;; Allocation. The words are filled before FREE passes them, and the limit is checked afterwards.

(defun emit-fill (places offset)
  (dolist (place places offset)
    (emit-store place (indexed +free+ offset))
    (incf offset)))

(defun emit-allocation (result tag size)
  (emit +move+ result +free+)
  (unless (eq tag +cons-tag+) (emit +tlc+ result (logxor tag +cons-tag+)))
  (emit +adjsp+ +free+ size)
  (emit +caml+ +free+ (indexed +nil+ +heap-limit+))
  (emit-call '%collect 0))

(defun emit-list (result places)
  (let ((size 0))
    (while (cddr places)
      (emit +move+ +t1+ +free+)
      (emit +adjsp+ +t1+ (+ size 2))
      (setq size (emit-fill (list (pop places) +t1+) size)))
    (emit-allocation result +cons-tag+ (emit-fill places size))))

(define-primitive %list* access (result . places) (emit-list result places))
(define-primitive cons access (result head tail) (emit-list result (list head tail)))

(define-primitive %closure access (result . places)
  (emit-allocation result +closure-tag+
                   (emit-fill (cons (word-of +vector-header+ (length places)) places) 0)))

(defun record-header (type size) (cons 'header (cons (cdr type) size)))

(define-primitive %make-record access (result type . fields)
  (emit-allocation result +record-tag+
                   (emit-fill (cons (record-header type (length fields)) fields) 0)))

;;; Lists

(define-primitive listp filter (branch x)
  (emit-branch +camge+ (loaded x +t1+) +conses+ branch))

(defun emit-list-part (result x offset)
  (let ((cell (loaded x +t1+)))
    (when *checked*
      (emit +camge+ cell +conses+)
      (emit +skipa+ result +nil+))
    (emit +move+ result (indexed cell offset))))

(define-primitive car access (result x) (emit-list-part result x +car+))
(define-primitive cdr access (result x) (emit-list-part result x +cdr+))

;;; Records

;; Skips if the accumulator X holds a record of TYPE and SIZE. No other object with so high a tag
;; can start with its header.
(defun emit-record-skip (type size x)
  (emit +move+ +t1+ (record-header type (cdr size)))
  (emit +caml+ x (word-of +record-tag+ 0))
  (emit +came+ +t1+ (indexed x 0)))

(define-primitive %record-p test (branch type size x)
  (let ((other (if (branch-sense branch) (new-label) (branch-label branch))))
    (emit-record-skip type size (loaded x +t2+))
    (emit-jump other)
    (when (branch-sense branch)
      (emit-jump (branch-label branch))
      (emit-label other))))

(defun field-address (type size index place)
  (let ((record (loaded place +t2+)))
    (when *checked*
      (emit-record-skip type size record)
      (emit-jump (refusal record)))
    (indexed record (cdr index))))

(define-primitive %field value (result type size index record)
  (emit +move+ result (field-address type size index record)))

(define-primitive %set-field store (result type size index record value)
  (emit-store value (field-address type size index record)))

;;; Vectors and bytes

;; Puts the address of the object at PLACE in T1, and checks that it has TAG.
(defun emit-untagging (place tag)
  (emit-load +t1+ place)
  (emit +tlc+ +t1+ tag)
  (when *checked* (emit-small-check +t1+ nil (refusal place))))

(defun emit-length (result)
  (emit +move+ result (indexed +t1+ 0))
  (emit +tlz+ result +tag-mask+))

;; The same, and checks INDEX against its length. Returns the accumulator that holds INDEX.
(defun emit-bounds-check (place tag index)
  (let ((accumulator (loaded index +t3+)))
    (emit-untagging place tag)
    (when *checked*
      (emit-length +t2+)
      (emit +tlnn+ accumulator +tag-mask+)
      (emit-comparison +caml+ accumulator +t2+ nil (refusal index)))
    accumulator))

(define-primitive vector-length value (result vector)
  (emit-untagging vector +vector-tag+)
  (emit-length result))

(define-primitive bytes-length value (result bytes)
  (emit-untagging bytes +bytes-tag+)
  (emit-length result))

(defun element-address (vector index)
  (emit +add+ +t1+ (emit-bounds-check vector +vector-tag+ index))
  (indexed +t1+ 1))

(define-primitive vref value (result vector index)
  (emit +move+ result (element-address vector index)))

(define-primitive set-vref store (result vector index value)
  (emit-store value (element-address vector index)))

;; Leaves in T1 the address before the word that holds byte INDEX, and in T2 its number there.
(defun emit-byte-location (bytes index)
  (let ((accumulator (emit-bounds-check bytes +bytes-tag+ index)))
    (emit +move+ +t2+ accumulator)
    (emit +lsh+ +t2+ -2)
    (emit +add+ +t1+ +t2+)
    (emit +move+ +t2+ accumulator)
    (emit +andi+ +t2+ 3)))

(define-primitive byte-ref value (result bytes index)
  (emit-byte-location bytes index)
  (emit +move+ +t1+ (indexed +t1+ 1))
  (emit +lsh+ +t2+ 3)
  (emit +rot+ +t1+ (indexed +t2+ 8))
  (emit +andi+ +t1+ #o377)
  (emit +move+ result +t1+))

;; A one-word global pointer to a word's first 8-bit byte; each later byte adds one to its tag.
(defconstant +first-byte-pointer+ #o550000)

(define-primitive set-byte store (result bytes index value)
  (emit-byte-location bytes index)
  (emit +lsh+ +t2+ 30)
  (emit +add+ +t1+ +t2+)
  (emit +add+ +t1+ (word-of +first-byte-pointer+ 1))
  (emit +dpb+ (loaded value +t0+) +t1+))
