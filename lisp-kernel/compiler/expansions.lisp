;;; Calls that the compiler rewrites, in both dialects, as calls that it can open-code.

;; BODY returns a form to compile in place of a call of NAME, or NIL to leave it a call.
(defmacro define-expansion (name arguments . body)
  `(define-form ,name ,arguments
     (let ((%expansion (progn ,@body)))
       (if %expansion (analyse %expansion) (analyse-call ',name ,arguments)))))

;; OPERATION on two to four ARGUMENTS, which are all evaluated first, as they would be for a call.
(defun chain-form (operation arguments)
  (let ((names (case (length arguments) (3 '(%1 %2 %3)) (4 '(%1 %2 %3 %4)))))
    (cond (names `((lambda ,names ,(folded-call operation names)) ,@arguments))
          ((eq (length arguments) 2) (cons operation arguments)))))

(defmacro define-chains (name operation . others)
  (when name
    `(progn (define-expansion ,name arguments (chain-form ',operation arguments))
            (define-chains ,@others))))

(define-chains plus %plus   iplus %iplus   times %times   itimes %itimes
               logand %logand   logor %logor   logxor %logxor   append %append   nconc %nconc)

;; A right shift by a constant is a left shift by its negative.
(defun shift-form (operation arguments)
  (destructure (n count . extra) arguments
    (and (fixp count) (null extra) (list operation n (- count)))))

(define-expansion rsh arguments (shift-form '%lsh arguments))
(define-expansion lrsh arguments (shift-form '%llsh arguments))
(define-expansion apply* arguments (cons 'funcall arguments))

(define-expansion selectq arguments
  (let ((clauses (reverse (cdr arguments))))
    `((lambda (%key)
        (cond ,@(dreverse (map-list (clause (cdr clauses)) (selectq-clause clause)))
              (t ,(car clauses))))
      ,(car arguments))))

(defun selectq-clause (clause)
  (destructure (keys . body) clause
    (list (cons 'or (map-list (key (if (listp keys) keys (list keys))) `(eq %key ',key)))
          (cons 'progn body))))
