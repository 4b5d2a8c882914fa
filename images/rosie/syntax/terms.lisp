;;; The grammar of terms, descriptions and patterns. A tree is a list that starts with its kind.

;; PHRASES is a list of (preposition . term). CLAUSE is a sentence about the term (IT). SPAN holds
;; the vector of words and its bounds. In "such ship", only NOUN is known, and SUCH is true.
(defrecord description adjectives noun variable phrases clause span such)

(defun description-words (description) (apply #'words-between (description-span description)))

(defun with-phrases (description phrases)
  (make-description (description-adjectives description) (description-noun description)
                    (description-variable description) phrases (description-clause description)
                    (description-span description) (description-such description)))

(defun with-phrase (description preposition term)
  (with-phrases description (cons (cons preposition term) (description-phrases description))))

;;; Arithmetic

(define-phrase <operator> "an operator"
  (("+") () '(1 add-elements))
  (("-") () '(1 subtract-elements))
  (("*") () '(2 multiply-elements))
  (("/") () '(2 divide-elements))
  (("**") () '(3 raise-element)))

(defconstant +power-precedence+ 3)

;; The (operator operand) pairs that OPERATION-TREE has yet to take.
(defvar *operations* nil)

;; LEFT with the operations that bind at least as tightly as WEAKEST. Only ** groups to the right.
(defun operation-tree (left weakest)
  (while (and *operations* (>= (car (caar *operations*)) weakest))
    (destructure ((precedence function) right) (pop *operations*)
      (setq left (list 'operation function left
                       (operation-tree right (min (1+ precedence) +power-precedence+))))))
  left)

;;; Terms

;; A tuple is no operand, so in "containing each integer from 1 to n + 1" the sum is the bound.
(define-phrase <term> "a term"
  ((the tuple containing each <description>) (description) (list 'tuple-of description))
  ((<operand> (many <operator> <operand>)) (operand operations)
   (let ((*operations* operations)) (operation-tree operand 1))))

(define-phrase <operand> "a term"
  ((<primary> (many <possession>)) (term descriptions)
   (dolist (description descriptions term)
     (setq term (list 'the (with-phrase description 'of term))))))

(define-phrase <possession>
  (("'" s <description>)))

(define-phrase <article>
  ((a))
  ((an)))

(define-phrase <terms>
  ((<term> (many "," <term>)) (term others) (cons term others)))

(define-phrase <tuple> "a tuple"
  (("<" (maybe <terms>) ">") (terms) (cons 'tuple terms)))

(define-token <slot> nil listp)

(defun quantity-tree (value words)
  (let ((units (words-units words)))
    (when (eq units 'illegal)
      (raise-fault (string-append "Illegal UNITS following a number: " (join-strings words " "))))
    (list 'constant (with-units value units))))

(define-phrase <literal>
  ((<string>) (string) (list 'constant string))
  ((<number> (maybe (yielding-to action-ahead-p) <words>)) (value words)
   (if words (quantity-tree value (reverse words)) (list 'constant value)))
  ((<words> (maybe <number>)) (words value)
   (if value (list 'constant (with-label value (reverse words))) (cons 'name (reverse words))))
  (("-" <number>) (value) (list 'constant (- value))))

(define-phrase <primary>
  ((<literal>))
  (("(" <term> ")"))
  ((the string <pattern>) (pattern) (list 'made 'pattern-text pattern))
  ((the name <pattern>) (pattern) (list 'made 'pattern-name pattern))
  ((the number <pattern>) (pattern) (list 'made 'pattern-number pattern))
  ((the <description>) (description) (list 'the description))
  ((that <word>) (noun) (list 'that noun))
  ((a new <description>) (description) (list 'new description))
  ((an new <description>) (description) (list 'new description))
  ((a <description>) (description) (list 'a description))
  ((an <description>) (description) (list 'a description))
  ((some <description>) (description) (list 'some description))
  ((every <description>) (description) (list 'every description))
  ((any <description>) (description) (list 'any description))
  ((which <in-query> <description>) (nil description) (list 'any description))
  ((each of <terms> (maybe ",") and <term>) (terms nil final) `(each-of ,@terms ,final))
  ((one of <terms> (maybe ",") or <term>) (terms nil final) `(one-of ,@terms ,final))
  (("<" (maybe <terms>) ">") (terms) (cons 'tuple terms))
  (("`" <primitive-sentence> "'") (sentence) (list 'proposition sentence))
  (("'" <primitive-sentence> "'") (sentence) (list 'proposition sentence))
  ((<slot>)))

;;; Descriptions

(defun opens-operand-p (word) (takes-first-p (phrase-named '<operand>) word))

;; An operand's readings, up to the first that stops at an operator. The later ones would give that
;; operator to a phrase inside the operand.
(define-scanner <first-operand> nil opens-operand-p (position)
  (let ((kept nil))
    (dolist (reading (phrase-readings (phrase-named '<operand>) position))
      (push reading kept)
      (when (memb (word-at (car reading)) '(+ - * / **)) (return)))
    (dreverse kept)))

;; An operator after a description's last phrase takes the whole description, if it can.
(define-phrase <argument> "a term"
  ((<first-operand>))
  ((<term>)))

(define-phrase <description-phrase> "a preposition"
  ((<preposition> <argument>) (preposition term) (cons preposition term))
  (("(" <preposition> <term> ")") (preposition term) (cons preposition term)))

(define-phrase <description> "a description"
  ((such <word>) (noun) (make-description nil noun nil nil nil nil t))
  ((<here> <descriptive-words> (maybe "(" <word> ")")
    (many (yielding-to phrase-yields-p) <description-phrase>)
    (maybe (yielding-to anaphor-at-p) <clauses>) <here>)
   (start words variable phrases clause end)
   (make-description (reverse (cdr words)) (car words) variable phrases clause
                     (list *words* start end))))

;;; Patterns. A tree is like the parts that README.md describes, but holds terms and variables.

(defconstant +pattern-units+
  '(line character letter nonletter number nonnumber alphanumeric nonalphanumeric
    blank nonblank control noncontrol))

;; The unit that WORD names, in the singular or the plural.
(defun pattern-unit-named (word)
  (and (plain-word-p word)
       (find-first (unit +pattern-units+)
         (or (eq unit word) (string= (string-append unit "S") word)))))

(define-token <pattern-unit> "a kind of character" pattern-unit-named plain-word-p)

(define-phrase <pattern-count>
  ((<integer> or more) (count) (list count nil))
  ((<integer> or less) (count) (list 0 count))
  ((<integer>) (count) (list count count))
  ((one or more) () (list 1 nil)))

(define-phrase <conversion>
  ((string) () 'string)
  ((name) () 'name)
  ((number) () 'number))

(define-phrase <subpattern> "a subpattern"
  ((<pattern-count> <pattern-unit> (maybe in <string>) (maybe not in <string>))
   (counts word allowed excluded)
   `(run ,(pattern-unit-named word) ,@counts ,allowed ,excluded))
  ((anything) () '(run character 0 nil))
  ((something) () '(run character 1 nil))
  ((control <string>) (string) (list 'control string))
  ((|QUOTE|) () '(codes #\"))
  ((return) () '(line-end))
  ((end) () '(codes #\null))
  ((codes "(" <integer> (many "," <integer>) ")") (code others) `(codes ,code ,@others))
  ((one of "(" <subpatterns> ")") (parts) (cons 'one-of parts))
  ((each of "(" <subpatterns> ")") (parts) (cons 'each-of parts))
  ((<pattern>) (parts) (cons 'sequence parts))
  ((<term>) (term) (list 'text term)))

(define-phrase <bound-subpattern>
  ((<subpattern> (maybe "(" bind <word> (maybe to the <conversion>) ")")) (part binding)
   (if binding (list 'bind (first binding) (or (second binding) 'string) part) part)))

(define-phrase <subpatterns>
  ((<bound-subpattern> (many "," <bound-subpattern>)) (part others) (cons part others)))

(define-phrase <pattern> "a pattern"
  (("{" <subpatterns> "}")))

(define-phrase <binding-pattern>
  ((<pattern>)))
