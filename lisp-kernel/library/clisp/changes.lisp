;;; Changing what a form gives: add, push, pop, swap, change and their kin.

;; For each function whose call is a place: the function that sets it, and where among that one's
;; arguments the new value goes, if not last.
(dolist (entry '((getprop putprop) (getp putprop) (elt seta) (eltd setd) (listget listput)
                 (gettopval settopval) (getatomval setatomval) (getproplist setproplist)
                 (getd putd) (fetchfield replacefield) (arg setarg) (gethash puthash 1)))
  (putprop (car entry) 'clisp-setter (cdr entry)))

;; The composition of CARs and CDRs that NAME is, as its letters from the outermost, or NIL.
(defun composition-letters (name)
  (let ((letters (and (litatom name) (unpack name))))
    (and (eq (car letters) 'c) (eq (car (last letters)) 'r) (getd name)
         (let ((middle (ldiff (cdr letters) (last letters))))
           (and (for-all (letter middle) (memb letter '(a d))) middle)))))

;; PLACE as a variable, a field, a CAR or CDR, or a call that has a setter.
(defun simplest-place (place)
  (let ((letters (composition-letters (car place))))
    (cond ((cdr letters)
           (list (pack* 'c (car letters) 'r) (list (pack `(c ,@(cdr letters) r)) (cadr place))))
          ((memb (car place) '(last flast)) `(cdr (nleft ,(cadr place) 2)))
          ((eq (car place) 'nleft) `(cdr (nleft ,(cadr place) (add1 ,(caddr place)))))
          ((eq (car place) 'nth) `(cdr (nth ,(cadr place) (sub1 ,(caddr place)))))
          ((memb (clisp-word (car place)) '(fetch ffetch))
           `(fetch ,(cadr place) of ,(fetched-datum place)))
          ((or letters (getprop (car place) 'clisp-setter) (clisp-variable-p place)) place)
          (t (let ((meaning (if (listp (getprop (car place) 'macro))
                                (expand-macro place)
                                (translate-clisp place))))
               (if (and meaning (neq meaning place)) (simplest-place meaning) place))))))

;; A form that gives the simplest PLACE the VALUE, and returns it.
(defun place-assignment (place value)
  (destructure (setter index) (getprop (car place) 'clisp-setter)
    (cond ((litatom place) (list 'setq place value))
          ((eq (car place) 'car) `(car (rplaca ,(cadr place) ,value)))
          ((eq (car place) 'cdr) `(cdr (rplacd ,(cadr place) ,value)))
          ((eq (car place) 'fetch) (replacement-form (cadr place) (fourth place) value))
          (index `(,setter ,(cadr place) ,value ,@(cddr place)))
          (setter `(,setter ,@(cdr place) ,value))
          (t (error "can't change" place)))))

;; What BUILD makes of a form like PLACE whose arguments can be evaluated again and again.
(defun with-steady-place (place build)
  (let ((place (simplest-place place)))
    (cond ((nlistp place) (funcall build place))
          ((eq (car place) 'fetch)
           (once-only-form (cdddr place)
                           (lambda (names) (funcall build `(fetch ,(cadr place) of ,@names)))))
          (t (once-only-form (cdr place)
                             (lambda (names) (funcall build (cons (car place) names))))))))

;; BODY makes the form for a word whose arguments are a PLACE and OTHERS.
(defmacro define-change-word (name (place others) . body)
  `(define-clisp-word ,name (form)
     (destructure (target . ,others) (clisp-arguments (cdr form))
       (with-steady-place target (lambda (,place) ,@body)))))

(defun consed-form (forms list)
  (if forms (list 'cons (car forms) (consed-form (cdr forms) list)) list))

(define-change-word add (place amounts)
  (place-assignment place (apply #'declared-call `(plus ,place ,@amounts))))

(define-change-word push (place items) (place-assignment place (consed-form items place)))
(define-change-word pushlist (place lists) (place-assignment place `(append ,@lists ,place)))

(define-change-word pushnew (place items)
  (once-only-form items
                  (lambda (names)
                    `(cond ((memb ,(car names) ,place) ,place)
                           (t ,(place-assignment place (list 'cons (car names) place)))))))

(define-change-word pop (place others)
  `(prog1 (car ,place) ,(place-assignment place (list 'cdr place))))

(define-change-word change (place forms)
  (let ((*clisp-variables* (cons 'datum *clisp-variables*)))
    (place-assignment place (subst place 'datum (translated-form (clisp-form forms))))))

(define-change-word swap (place others)
  (with-steady-place (car others)
                     (lambda (other)
                       (place-assignment place
                                         `(prog1 ,other ,(place-assignment other place))))))
