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
               fplus %fplus   ftimes %ftimes   logand %logand   logor %logor   logxor %logxor
               max %max   min %min   imax %imax   imin %imin   append %append   nconc %nconc)

;; A right shift by a constant is a left shift by its negative.
(defun shift-form (operation arguments)
  (destructure (n count . extra) arguments
    (and (fixp count) (null extra) (list operation n (- count)))))

(define-expansion rsh arguments (shift-form '%lsh arguments))
(define-expansion lrsh arguments (shift-form '%llsh arguments))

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

;;; A mapping function that is given a plain function, and no step, becomes a loop.

(defun open-function (form)
  (destructure (head function . variables) form
    (cond ((and (eq head 'lambda) (not *interlisp*)) form)
          ((or (neq head 'function) variables) nil)
          ((eq (car function) 'lambda) function)
          ((and function (plain-function-p function)) function))))

;; The function is called on the forms PARTS, and the form USE deals with its %VALUE.
(defun mapping-form (arguments parts use result)
  (destructure (list function . others) arguments
    (and (null others) (open-function function)
         `((lambda (%rest %first %latest)
             (%block %mapping
               (%tagbody
                %next
                (cond ((listp %rest)
                       ((lambda (%value) ,use) (,(open-function function) ,@parts))
                       (setq %rest (cdr %rest))
                       (go %next))))
               ,result))
           ,list))))

;; A form that puts the cells %VALUE after %LATEST, and makes END the latest.
(defun joining-form (end)
  `(progn (cond (%latest (%set-word %latest ,+cdr+ %value)) (t (setq %first %value)))
          (setq %latest ,end)))

(defun collecting-form (element) `((lambda (%value) ,(joining-form '%value)) (list ,element)))
(defun splicing-form () `(cond ((listp %value) ,(joining-form '(last %value)))))

(defmacro define-mapping (name parts use result)
  `(define-expansion ,name arguments (mapping-form arguments ',parts ,use ',result)))

(define-mapping map (%rest) nil nil)
(define-mapping mapc ((car %rest)) nil nil)
(define-mapping maplist (%rest) (collecting-form '%value) %first)
(define-mapping mapcar ((car %rest)) (collecting-form '%value) %first)
(define-mapping mapcon (%rest) (splicing-form) %first)
(define-mapping mapconc ((car %rest)) (splicing-form) %first)
(define-mapping subset ((car %rest)) `(cond (%value ,(collecting-form '(car %rest)))) %first)
(define-mapping some ((car %rest) %rest) '(cond (%value (%return %mapping %rest))) nil)
(define-mapping every ((car %rest) %rest) '(or %value (%return %mapping nil)) t)
