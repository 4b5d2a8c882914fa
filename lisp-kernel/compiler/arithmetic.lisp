;;; Open-coded arithmetic. It is for integers from 0 to 2^30, which have no tag bits; for any others
;;; it goes out of line and calls the function that has the primitive's name.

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

(defun small-constant-p (place) (constant-below place +largest-small+))

;; Jumps to SLOWLY unless both places hold small integers.
(defun emit-operand-checks (a b slowly)
  (let ((doubtful (filter-list (place (list a b)) (not (small-constant-p place)))))
    (cond ((not (and *checked* doubtful)))
          ((for-any (place doubtful) (listp place)) (emit-jump slowly))
          (t (emit-small-check (car doubtful) (cadr doubtful) slowly)))))

;; Puts A and B, combined by OPCODE, in RESULT.
(defun emit-combination (opcode result a b)
  (let ((work (if (eq result b) +t1+ result)))
    (emit-load work a)
    (emit-operation opcode work b)
    (emit-load result work)))

;; The same, where the result may grow too large.
(defun emit-growing (opcode result a b doubtful slowly)
  (cond (*checked* (emit-combination opcode +t1+ a b)
                   (emit-small-check +t1+ doubtful slowly)
                   (emit-load result +t1+))
        (t (emit-combination opcode result a b))))

;; If the sum and one term are small, the other term is an integer too.
(defun emit-addition (result a b slowly)
  (cond ((or (small-constant-p a) (small-constant-p b)) (emit-growing +add+ result a b nil slowly))
        ((nlistp b) (emit-growing +add+ result a b b slowly))
        ((nlistp a) (emit-growing +add+ result a b a slowly))
        (t (emit-jump slowly))))

(defun emit-bounded (opcode result a b slowly)
  (emit-operand-checks a b slowly)
  (emit-combination opcode result a b))

(defun emit-multiplication (result a b slowly)
  (emit-operand-checks a b slowly)
  (emit-growing +imul+ result a b nil slowly))

;; PART is T1 for the quotient, and T2 for the remainder.
(defun emit-division (part result a b slowly)
  (emit-operand-checks a b slowly)
  (cond ((nlistp b) (emit +jumpe+ b slowly))
        ((eq (cdr b) 0) (emit-jump slowly)))
  (emit-combination +idiv+ +t1+ a b)
  (emit-load result part))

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
(define-arithmetic %difference (emit-bounded +sub+ result a b slowly))
(define-arithmetic %idifference (emit-bounded +sub+ result a b slowly))
(define-arithmetic %times (emit-multiplication result a b slowly))
(define-arithmetic %itimes (emit-multiplication result a b slowly))
(define-arithmetic %quotient (emit-division +t1+ result a b slowly))
(define-arithmetic %iquotient (emit-division +t1+ result a b slowly))
(define-arithmetic %iremainder (emit-division +t2+ result a b slowly))
(define-arithmetic %logand (emit-bounded +and+ result a b slowly))
(define-arithmetic %logor (emit-bounded +ior+ result a b slowly))
(define-arithmetic %logxor (emit-bounded +xor+ result a b slowly))
(define-arithmetic %lsh (emit-shift result a b slowly))
(define-arithmetic %llsh (emit-shift result a b slowly))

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
