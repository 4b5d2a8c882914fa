;;; The shapes of elements. They are ordinary Lisp data, as system rulesets expect to find them.

;; Stands for the word NIL, since no element is nil.
(defconstant +nil-word+ '|nil|)

(definline tuple-p (x) (eq (car x) '|tuple|))
(definline class-p (x) (eq (car x) '|class|))
(definline proposition-p (x) (eq (car x) '|proposition|))
(definline units-p (x) (eq (car x) '|unit|))
(definline labelled-p (x) (eq (car x) '|label|))

(defun element-type (x)
  (cond ((listp x) (case (car x)
                     (|name| 'name)
                     ((|unit| |label|) 'number)
                     (|tuple| 'tuple)
                     (|proposition| 'proposition)
                     (|class| 'class)
                     (|filesegment| 'filesegment)))
        ((numberp x) 'number)
        ((stringp x) 'string)
        ((and x (litatom x)) 'name)))

;;; Names

(defun words-name (words)
  (if (cdr words) (cons '|name| words) (car words)))

;;; Tuples

(defun make-tuple (members) (cons '|tuple| members))
(defun tuple-members (tuple) (cdr tuple))

;;; Numbers

(defun number-value (number) (if (listp number) (second number) number))

;; The units, or the words of the label.
(defun number-marking (number) (cddr number))

;; VALUE, with the units or the label of NUMBER.
(defun with-number-value (number value)
  (if (listp number) `(,(car number) ,value ,@(number-marking number)) value))

(defun with-units (value units)
  (if units `(|unit| ,value ,@units) value))

(defun with-label (value words) `(|label| ,value ,@words))

;;; Propositions

;; ARGUMENTS are the subject, any object, and then the others in the order of their prepositions.
(defun make-proposition (relation arguments negated)
  (list '|proposition| relation arguments negated))

(defun proposition-relation (proposition) (second proposition))
(defun proposition-arguments (proposition) (third proposition))
(defun proposition-negated (proposition) (fourth proposition))

(defun negated-proposition (proposition)
  (make-proposition (proposition-relation proposition)
                    (proposition-arguments proposition)
                    (not (proposition-negated proposition))))

;;; Classes

;; Among WORDS, (SLOT n) stands for the nth of VALUES.
(defun make-class (words values) `(|class| ,words ,@values))
(defun class-words (class) (second class))
(defun class-values (class) (cddr class))

;;; Data from outside: a system ruleset's result, or a file

(defun list-of-p (test list)
  (and (for-all (x list) (funcall test x))
       (if (listp list) (null (cdr (last list))) (null list))))

(defun word-atom-p (x) (and x (litatom x)))

(defun unit-factor-p (factor)
  (and (listp factor) (word-atom-p (car factor)) (numberp (cdr factor))))

(defun marked-number-p (x test)
  (and (numberp (number-value x)) (number-marking x) (list-of-p test (number-marking x))))

(defun sound-proposition-p (x)
  (and (relation-atom-p (proposition-relation x))
       (list-of-p #'element-p (proposition-arguments x))
       (eq (length (proposition-arguments x))
           (relation-arity (relation-named (proposition-relation x))))
       (memb (proposition-negated x) '(nil t))))

(defun element-p (x)
  (case (car x)
    (|name| (and (cddr x) (list-of-p #'word-atom-p (cdr x))))
    (|unit| (marked-number-p x #'unit-factor-p))
    (|label| (marked-number-p x #'word-atom-p))
    (|tuple| (list-of-p #'element-p (tuple-members x)))
    (|proposition| (sound-proposition-p x))
    (|class| (and (word-atom-p (car (class-words x))) (list-of-p #'element-p (class-values x))))
    (t (element-type x))))
