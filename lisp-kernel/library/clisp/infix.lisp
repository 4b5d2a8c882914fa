;;; Parsing CLISP's infix and prefix operators, by precedence.

;; The tokens that are still to be parsed, and the elements that they came from.
(defvar *clisp-tokens* nil)
(defvar *clisp-elements* nil)

(defun next-operator () (operator-name (car *clisp-tokens*)))
(defun take-operator (name) (when (eq (next-operator) name) (pop *clisp-tokens*)))

(defun phrase-ended-p ()
  (or (null *clisp-tokens*) (word-operator-p (car *clisp-tokens*)) (eq (next-operator) '>)))

(defun infix-call (function left right)
  (cond ((listp function) (list 'not (infix-call (cadr function) left right)))
        ((and (eq (car left) function) (memb function '(plus times iplus itimes and or)))
         (append left (list right)))
        ((and (eq right 1) (eq function 'iplus)) (list 'add1 left))
        ((and (eq right 1) (eq function 'idifference)) (list 'sub1 left))
        ((and (eq right 0) (eq function 'eq)) (list 'zerop left))
        (t (list function left right))))

(defun operator-call (operator left right)
  (let ((function (clisp-operator-function operator)))
    (infix-call (cond ((listp function) (list 'not (declared-function (cadr function) left right)))
                      ((memb (clisp-operator-name operator) '(lessp greaterp)) function)
                      (t (declared-function function left right)))
                left right)))

;;; Selectors: X:2, X::2, X:FIELD and X:(pattern).

(defun tail-form (form count)
  (cond ((eq count 0) form)
        ((eq count -1) (list 'last form))
        ((< count 0) (list 'nleft form (- count)))
        ((> count 4) (tail-form (list 'cddddr form) (- count 4)))
        (t (list (car (nth '(cdr cddr cdddr cddddr) count)) form))))

(defun selector-form (form selector tail)
  (cond ((and tail (fixp selector)) (tail-form form selector))
        ((fixp selector) (list 'car (tail-form form (if (> selector 0) (1- selector) selector))))
        ((listp selector) `(|match| ,form |with| ,selector))
        ((and (litatom selector) (not tail)) `(|fetch| ,selector |of| ,form))
        (t (clisp-error "bad selector" *clisp-elements*))))

(defun parse-selectors (form)
  (loop (let ((tail (take-operator '|::|)))
          (unless (or tail (take-operator '|:|)) (return form))
          (setq form (selector-form form
                                    (if (take-operator '-)
                                        (- (pop *clisp-tokens*))
                                        (pop *clisp-tokens*))
                                    tail)))))

;; Assignment to a part of a list gives the cell that was changed, as RPLACA does.
(defun infix-assignment (place value)
  (let ((place (simplest-place place)))
    (case (car place)
      (car (list 'rplaca (cadr place) value))
      (cdr (list 'rplacd (cadr place) value))
      (t (place-assignment place value)))))

;;; Operands.

;; The form that builds what stands between angle brackets, from here on.
(defun parse-bracketed ()
  (cond ((take-operator '>) nil)
        ((null *clisp-tokens*) (clisp-error "missing >" *clisp-elements*))
        (t (let* ((joiner (cond ((take-operator '!!) 'nconc)
                                ((take-operator '!) 'append)
                                (t 'cons)))
                  (form (parse-tight 0))
                  (others (parse-bracketed)))
             (cond ((and (eq joiner 'cons) (or (null others) (eq (car others) 'list)))
                    `(list ,form ,@(cdr others)))
                   (others (list joiner form others))
                   (t form))))))

(defun parse-primary ()
  (when (null *clisp-tokens*) (clisp-error "missing operand" *clisp-elements*))
  (let ((token (pop *clisp-tokens*)))
    (case (operator-name token)
      ((nil) token)
      (|'| (list 'quote (pop *clisp-tokens*)))
      (< (parse-bracketed))
      (t (clisp-error "missing operand" *clisp-elements*)))))

(defun applied-name-p (x) (and (clisp-function-p x) (not (clisp-variable-p x))))

(defun parse-operand ()
  (cond ((take-operator '-) (declared-call 'minus (parse-tight +prefix-power+)))
        ((take-operator '~) (list 'not (parse-right-operand +prefix-power+)))
        ((take-operator '+) (parse-operand))
        (t (let ((form (parse-selectors (parse-primary))))
             (if (take-operator '_)
                 (infix-assignment form (parse-right-operand +equality-power+))
                 form)))))

;; A function's name after an operator takes the rest of the phrase as its arguments.
(defun parse-right-operand (power)
  (if (and (applied-name-p (car *clisp-tokens*)) (cdr *clisp-tokens*)
           (not (clisp-operator-p (cadr *clisp-tokens*))))
      (cons (pop *clisp-tokens*) (parse-phrase))
      (parse-tight power)))

;; An expression of operators that are tighter than POWER, and than application.
(defun parse-tight (power)
  (let ((left (parse-operand)))
    (loop (let* ((operator (car *clisp-tokens*))
                 (own (and (clisp-operator-p operator) (clisp-operator-power operator))))
            (unless (and own (> own (max power +predicate-power+))) (return left))
            (pop *clisp-tokens*)
            (setq left (operator-call operator left (parse-right-operand own)))))))

;;; Phrases, and the words between them.

(defun parse-phrase ()
  (let ((forms nil))
    (while (not (phrase-ended-p)) (push (parse-tight 0) forms))
    (dreverse forms)))

;; The forms of a phrase: one call, if it begins with the name of a function.
(defun parse-application ()
  (let ((head (car *clisp-tokens*)) (next (cadr *clisp-tokens*)))
    (if (and (clisp-function-p head) (cdr *clisp-tokens*)
             (or (not (clisp-operator-p next))
                 (and (not (clisp-variable-p head)) (memb (operator-name next) '(- ~ < |'|)))))
        (list (cons (pop *clisp-tokens*) (parse-phrase)))
        (or (parse-phrase) (clisp-error "missing operand" *clisp-elements*)))))

;; Forms joined by words that are tighter than POWER. A word joins only its two neighbours.
(defun parse-words (power)
  (let ((forms (reverse (parse-application))))
    (while (and (word-operator-p (car *clisp-tokens*))
                (> (clisp-operator-power (car *clisp-tokens*)) power))
      (let* ((operator (pop *clisp-tokens*))
             (right (parse-words (clisp-operator-power operator))))
        (setq forms (append (reverse (cdr right))
                            (cons (operator-call operator (car forms) (car right)) (cdr forms))))))
    (dreverse forms)))

(defun parse-clisp-tokens (tokens elements)
  (let ((*clisp-tokens* tokens) (*clisp-elements* elements))
    (prog1 (and tokens (parse-words 0))
      (when *clisp-tokens* (clisp-error "missing <" elements)))))

;; The forms that ELEMENTS spell. Labels and lone forms are left alone.
(defun clisp-forms (elements)
  (if (cdr elements) (parse-clisp-tokens (clisp-tokens elements) elements) elements))

(defun clisp-form (elements) (progn-form (clisp-forms elements)))

;; As CLISP-FORMS, where the first cannot be a function.
(defun clisp-arguments (elements)
  (let ((forms (clisp-forms (cons 'progn elements))))
    (if (eq (caar forms) 'progn) (cdar forms) (clisp-forms elements))))

;;; What the evaluator and the compiler ask for.

(defun translate-infix-atom (atom)
  (let ((tokens (clisp-tokens (list atom))))
    (and (or (cdr tokens) (listp (car tokens)))
         (catch-error (number culprit) (progn-form (parse-clisp-tokens tokens (list atom))) nil))))

(defun has-infix-p (tokens) (for-any (token tokens) (clisp-operator-p token)))

;; A call of a function that may be defined later has CLISP only among its arguments.
(defun translate-infix-form (form)
  (let ((tokens (clisp-tokens form)))
    (cond ((eq (car form) 'setq)
           (and (cdddr form) (has-infix-p (clisp-tokens (cddr form)))
                (list 'setq (cadr form) (clisp-form (cddr form)))))
          ((or (not (has-infix-p tokens)) (eq (car form) '*)) nil)
          ((and (eq (car tokens) (car form)) (calls-its-head-p tokens))
           (translate-infix-call tokens form))
          ((eq (car form) 'progn) nil)
          (t (progn-form (parse-clisp-tokens tokens form))))))

(defun calls-its-head-p (tokens)
  (let ((head (car tokens)) (next (operator-name (cadr tokens))))
    (cond ((not (or (litatom head) (memb (car head) '(lambda nlambda)))) nil)
          ((memb next '(nil ~ < |'|)) t)
          (t (and (eq next '-) (not (clisp-variable-p head)))))))

(defun translate-infix-call (tokens form)
  (let* ((call (parse-clisp-tokens (cons 'progn (cdr tokens)) form))
         (leftmost (car call)))
    (while (neq (car leftmost) 'progn) (setq leftmost (cadr leftmost)))
    (setf (car leftmost) (car form))
    (progn-form call)))

;; The forms that a body or a clause of COND spells, if there are operators among its ELEMENTS.
(defun translate-clisp-forms (elements)
  (let ((tokens (and clispflg (cdr elements) (clisp-tokens elements))))
    (when (has-infix-p tokens)
      (when (and (clisp-function-p (car tokens)) (clisp-variable-p (car tokens)))
        (setf (car tokens) (list 'progn (car tokens))))
      (parse-clisp-tokens tokens elements))))
