;;; Open-coded arithmetic, on integers below 2^30 and, for the floating functions, on floats. For
;;; any other operands it goes out of line and calls the function that has the primitive's name.

;; BODY puts the result for A and B in RESULT, or jumps to SLOWLY with both unchanged.
(defmacro define-arithmetic (name . body)
  `(progn
     (putprop ',name 'foldable t)
     (define-primitive ,name value (result a b)
       (let* ((done (new-label))
              (slowly (rarely (emit-keeping-call ',name a b)
                              (emit-load result +t1+)
                              (emit-jump done))))
         ,@body
         (emit-label done)))))

;; A word that is OFFSET above every immediate integer.
(defun immediate-limit (offset)
  (let ((limit (+ +largest-small+ offset 1)))
    (word-of (left-half limit) (right-half limit))))

(defun emit-limit-check (accumulator offset slowly)
  (when *checked* (emit-comparison +caml+ accumulator (immediate-limit offset) nil slowly)))

;; Jumps to SLOWLY unless both places hold immediate integers.
(defun emit-operand-checks (a b slowly)
  (let ((doubtful (filter-list (place (list a b))
                    (not (and (listp place) (immediate-p (cdr place)))))))
    (cond ((not (and *checked* doubtful)))
          ((for-any (place doubtful) (listp place)) (emit-jump slowly))
          (t (when (cdr doubtful) (emit +camge+ (cadr doubtful) (immediate-limit 0)))
             (emit-limit-check (car doubtful) 0 slowly)))))

;; Puts A and B, combined by OPCODE, in RESULT.
(defun emit-combination (opcode result a b)
  (let ((work (if (eq result b) +t1+ result)))
    (emit-load work a)
    (emit-operation opcode work b)
    (emit-load result work)))

(defun emit-bounded (opcode result a b slowly)
  (emit-operand-checks a b slowly)
  (emit-combination opcode result a b))

;; The same, where the result may be too large.
(defun emit-growing (opcode result a b slowly)
  (emit-bounded opcode (if *checked* +t1+ result) a b slowly)
  (when *checked*
    (emit-limit-check +t1+ 0 slowly)
    (emit-load result +t1+)))

;; Adding a short constant needs one check: going up, of the operand; going down, of the result,
;; which also finds a wrap round the least integer.
(defun emit-increment (result a amount slowly)
  (cond ((or (>= amount 0) (not *checked*))
         (emit-limit-check a (- amount) slowly)
         (emit-combination (if (< amount 0) +sub+ +add+) result a (constant-node (abs amount))))
        (t (emit-combination +sub+ +t1+ a (constant-node (- amount)))
           (emit-limit-check +t1+ amount slowly)
           (emit-load result +t1+))))

(defun short-constant (place)
  (and (listp place) (fixp (cdr place)) (<= (cdr place) +half-word+)
       (>= (cdr place) (- +half-word+)) (cdr place)))

(defun emit-addition (result a b slowly)
  (cond ((and (nlistp a) (short-constant b)) (emit-increment result a (cdr b) slowly))
        ((and (nlistp b) (short-constant a)) (emit-increment result b (cdr a) slowly))
        (t (emit-growing +add+ result a b slowly))))

(defun emit-subtraction (result a b slowly)
  (if (and (nlistp a) (short-constant b))
      (emit-increment result a (- (cdr b)) slowly)
      (emit-growing +sub+ result a b slowly)))

;; PART is T1 for the quotient, and T2 for the remainder. A division that overflows sets neither, so
;; a divisor that is not positive goes the slow way.
(defun emit-division (part result a b slowly)
  (cond ((nlistp b) (emit +jumple+ b slowly))
        ((not (and (fixp (cdr b)) (> (cdr b) 0))) (emit-jump slowly)))
  (emit-bounded +idiv+ +t1+ a b slowly)
  (emit-load result part))

(defun emit-floating (opcode result a b slowly)
  (emit-load +t1+ a)
  (emit-load +t2+ b)
  (emit +tlc+ +t1+ +float-tag+)
  (emit +tlc+ +t2+ +float-tag+)
  (emit-small-check +t1+ +t2+ slowly)
  (emit +move+ +t2+ (indexed +t2+ +datum+))
  (when (eq opcode +fdvr+) (emit +jumpe+ +t2+ slowly))
  (emit +move+ +t1+ (indexed +t1+ +datum+))
  (emit opcode +t1+ +t2+)
  (emit-allocation result +float-tag+ (emit-fill (list (word-of +raw-header+ 4) +t1+) 0)))

;; Only a shift by a constant is done in line, and only if no bit can reach the tag.
(defun emit-shift (result a b slowly)
  (let ((count (and (constant-p b) (fixp (cdr b)))))
    (cond ((not (and count (< count 30) (> count -36))) (emit-jump slowly))
          (t (when *checked*
               (emit +tdne+ (loaded a +t1+) (constant-node (- (lsh 1 (- 30 (max count 0))))))
               (emit-jump slowly))
             (emit-load result a)
             (emit +lsh+ result count)))))

(define-arithmetic %plus (emit-addition result a b slowly))
(define-arithmetic %iplus (emit-addition result a b slowly))
(define-arithmetic %difference (emit-subtraction result a b slowly))
(define-arithmetic %idifference (emit-subtraction result a b slowly))
(define-arithmetic %times (emit-growing +imul+ result a b slowly))
(define-arithmetic %itimes (emit-growing +imul+ result a b slowly))
(define-arithmetic %quotient (emit-division +t1+ result a b slowly))
(define-arithmetic %iquotient (emit-division +t1+ result a b slowly))
(define-arithmetic %iremainder (emit-division +t2+ result a b slowly))
(define-arithmetic %logand (emit-bounded +and+ result a b slowly))
(define-arithmetic %logor (emit-bounded +ior+ result a b slowly))
(define-arithmetic %logxor (emit-growing +xor+ result a b slowly))
(define-arithmetic %lsh (emit-shift result a b slowly))
(define-arithmetic %llsh (emit-shift result a b slowly))
(define-arithmetic %fplus (emit-floating +fadr+ result a b slowly))
(define-arithmetic %fdifference (emit-floating +fsbr+ result a b slowly))
(define-arithmetic %ftimes (emit-floating +fmpr+ result a b slowly))
(define-arithmetic %fquotient (emit-floating +fdvr+ result a b slowly))

(defun emit-ordering (name comparison branch a b)
  (let ((done (new-label)))
    (when *checked*
      (emit-operand-checks a b
                           (rarely (emit-keeping-call name a b)
                                   (emit-branch +camn+ +t1+ +nil+ branch)
                                   (emit-jump done))))
    (emit-branch comparison (loaded a +t1+) b branch)
    (emit-label done)))

;; Takes pairs: a predicate, and the comparison that skips when it is true.
(defmacro define-orderings (name comparison . others)
  (when name
    `(progn (define-primitive ,name test (branch a b) (emit-ordering ',name ,comparison branch a b))
            (define-orderings ,@others))))

(define-orderings lessp +caml+   ilessp +caml+   greaterp +camg+   igreaterp +camg+
                  leq +camle+   ileq +camle+   geq +camge+   igeq +camge+
                  %equal +came+   ieqp +came+)
