;;; CLISP's entry: the words that head a form, and what every translator needs. A translation leaves
;;; the forms inside it as they are, to be translated when their own variables are known.

;; BODY translates FORM, which begins with NAME in upper or lower case.
(defmacro define-clisp-word (name (form) . body)
  `(set-clisp-word ',name (lambda (,form) ,@body)))

(defun set-clisp-word (name translator)
  (dolist (spelling (list name (l-case name)))
    (putprop spelling 'clisp-translator translator)
    (spell-clisp-word name)))

;; Lets CLISP-WORD know NAME in both cases.
(defun spell-clisp-word (name)
  (putprop name 'clisp-spelling name)
  (putprop (l-case name) 'clisp-spelling name))

;; The upper-case form of X, if it is one of CLISP's words.
(defun clisp-word (x) (getprop x 'clisp-spelling))

(mapc '(then else elseif of with using copying reusing smashing old) #'spell-clisp-word)

(defvar clispflg t)

(defun translate-clisp (form)
  (let ((translator (and (listp form) (not (getd (car form)))
                         (getprop (car form) 'clisp-translator))))
    (cond ((and translator (not (clisp-infix-use-p form))) (funcall translator form))
          ((not clispflg) nil)
          ((listp form) (translate-infix-form form))
          (t (translate-infix-atom form)))))

;; Whether the word that heads FORM is a variable there, as in (SUM + 1).
(defun clisp-infix-use-p (form)
  (and (clisp-variable-p (car form)) (cadr form) (litatom (cadr form))
       (memb (cadr form) '(+ - * / ^ _ = lt gt leq geq))))

(defun clisp-variable-p (x)
  (and (litatom x) (or (neq (getatomval x) 'nobind) (memb x *clisp-variables*))))

(defun clisp-function-p (x)
  (and (litatom x)
       (or (getd x) (getprop x 'macro) (getprop x 'macro-expander) (memb x '(go return)))))

(defun clisp-error (message form) (error (string-append message " in") form))

;;; Building translations.

(defun progn-form (forms) (if (cdr forms) (cons 'progn forms) (car forms)))

(defun constant-form-p (form)
  (if (litatom form) (or (null form) (eq form t)) (or (nlistp form) (eq (car form) 'quote))))

(defun simple-form-p (form) (or (nlistp form) (constant-form-p form)))

(defvar *clisp-temporaries* 0)

;; A variable that no form inside the one being built uses.
(defun clisp-temporary ()
  (setq *clisp-temporaries* (iremainder (1+ *clisp-temporaries*) 1000))
  (pack* '$$t *clisp-temporaries*))

;; What BUILD makes of stand-ins for FORMS, which are evaluated once and in order.
(defun once-only-form (forms build)
  (let* ((names (map-list (form forms) (if (simple-form-p form) form (clisp-temporary))))
         (pairs (filter-list (pair (map2car names forms #'cons)) (neq (car pair) (cdr pair))))
         (body (funcall build names)))
    (if pairs
        `((lambda ,(mapcar pairs #'car) ,body) ,@(mapcar pairs #'cdr))
        body)))

;; ELEMENTS up to the first that is one of WORDS, and the rest from there.
(defun split-at-words (elements words)
  (let ((rest (some elements (lambda (x) (memb (clisp-word x) words)))))
    (cons (ldiff elements rest) rest)))

;;; Declarations.

(defvar *clisp-arithmetic* 'integer)

(defconstant +clisp-arithmetic+
  '((integer (plus . iplus) (difference . idifference) (times . itimes) (quotient . iquotient)
             (minus . iminus) (lessp . ilessp) (greaterp . igreaterp) (leq . ileq) (geq . igeq))
    (floating (plus . fplus) (difference . fdifference) (times . ftimes) (quotient . fquotient)
              (minus . fminus))))

(defun floating-form-p (form)
  (or (floatp form) (memb (car form) '(fplus fdifference ftimes fquotient fminus float))))

;; The function that the declarations choose for the mixed one NAME. An operand that is plainly
;; floating overrides them.
(defun declared-function (name . operands)
  (let ((kind (if (for-any (form operands) (floating-form-p form)) 'floating *clisp-arithmetic*)))
    (or (cdr (assoc name (cdr (assoc kind +clisp-arithmetic+)))) name)))

(defun declared-call (name . operands)
  (cons (apply #'declared-function (cons name operands)) operands))

(defun declared-arithmetic (declarations)
  (let ((kind *clisp-arithmetic*))
    (dolist (declaration declarations kind)
      (case declaration
        ((integer fixed) (setq kind 'integer))
        ((floating mixed) (setq kind declaration))))))

(defun clispdec (declarations)
  (setq *clisp-arithmetic* (declared-arithmetic (mklist declarations)))
  (forget-translations)
  declarations)

(defun dwim (flag) (setq clispflg (and flag t)) flag)

(define-clisp-word clisp (form) (clisp-form (cdr form)))

;;; IF.

(defun if-clauses (elements)
  (destructure (test . rest) (split-at-words (cdr elements) '(then else elseif))
    (cond ((null elements) nil)
          ((eq (clisp-word (car elements)) 'else)
           (when rest (clisp-error "misplaced word" elements))
           (list (cons t (or (clisp-forms test) '(nil)))))
          ((or (null test) (eq (clisp-word (car elements)) 'then))
           (clisp-error "missing test" elements))
          ((neq (clisp-word (car rest)) 'then) (cons (list (clisp-form test)) (if-clauses rest)))
          (t (destructure (body . others) (split-at-words (cdr rest) '(then else elseif))
               (cons (cons (clisp-form test) (clisp-forms body)) (if-clauses others)))))))

(define-clisp-word if (form) (cons 'cond (if-clauses form)))
