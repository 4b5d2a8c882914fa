;;; The grammar of sentences, conditions and relative clauses. A sentence's tree is one of
;;;
;;;   (relation subject negated verb name object phrases)    (is-a subject negated description)
;;;   (provably subject negated truth)                       (matched subject negated pattern)
;;;   (compare subject negated function term)                (has subject quantity description)
;;;   (there-is nil quantity description)                    (and sentence...)  (or sentence...)
;;;
;;; and a verb phrase's is the same without its subject.

(defun with-subject (subject verb-phrase) `(,(car verb-phrase) ,subject ,@(cdr verb-phrase)))

(defun joined-tree (connective first others)
  (if others `(,connective ,first ,@others) first))

;;; Verbs. Each gives (negated verb), and the forms of "be" also the verb before an article.

(define-phrase <is>
  ((is))
  ((am))
  ((are)))

(define-phrase <be> "a verb"
  ((<is> (maybe not)) (nil negated) (list negated '|is| '|is-a|))
  ((was (maybe not)) (negated) (list negated '|was| '|was-a|))
  ((were (maybe not)) (negated) (list negated '|was| '|was-a|))
  ((will (maybe not) be) (negated) (list negated '|will-be| '|will-be-a|)))

(define-phrase <do> "a verb"
  ((does (maybe not)) (negated) (list negated '|does|))
  ((do (maybe not)) (negated) (list negated '|does|))
  ((did (maybe not)) (negated) (list negated '|did|))
  ((will (maybe not)) (negated) (list negated '|will|)))

;; These two give (negated verb name).
(define-phrase <verb> "a verb"
  ((<be> <word>) ((negated verb) name) (list negated verb name))
  ((<do> <word>) ((negated verb) name) (list negated verb name)))

(define-phrase <class-verb> "a verb"
  ((<be> <article> <word>) ((negated nil verb) nil name) (list negated verb name)))

(define-phrase <phrase> "a preposition"
  ((<preposition> <term>) (preposition term) (cons preposition term))
  (("(" <preposition> <term> ")") (preposition term) (cons preposition term)))

(define-phrase <phrases>
  (((many (yielding-to action-ahead-p) <phrase>))))

(define-phrase <object>
  (((maybe (yielding-to action-ahead-p) <term>))))

(define-phrase <primitive-form> "a verb"
  ((<class-verb> <phrases>) (verb phrases) `(relation ,@verb nil ,phrases))
  ((<verb> <object> <phrases>) (verb object phrases) `(relation ,@verb ,object ,phrases)))

(define-phrase <primitive-sentence>
  ((<term> <primitive-form>) (subject form) (with-subject subject form)))

;;; Other verb phrases

(define-phrase <comparison-sign>
  (("=") () 'elements-equal-p)
  ((">" "=") () 'element-at-least-p)
  (("<" "=") () 'element-at-most-p)
  ((">") () 'element-greater-p)
  (("<") () 'element-less-p))

(define-phrase <comparison-words>
  ((equal to) () 'elements-equal-p)
  ((greater than or equal to) () 'element-at-least-p)
  ((less than or equal to) () 'element-at-most-p)
  ((greater than) () 'element-greater-p)
  ((less than) () 'element-less-p))

;; Gives (negated function).
(define-phrase <comparison> "a comparison"
  (((maybe "~") <comparison-sign>))
  ((<is> (maybe not) <comparison-words>) (nil negated function) (list negated function)))

(define-phrase <truth>
  ((true) () 'true)
  ((false) () 'false))

(define-phrase <quantity>
  ((no) () 'none)
  ((<article>) () 'some)
  ((just one) () 'one)
  ((more than one) () 'several))

(define-phrase <verb-phrase> "a verb"
  ((<is> (maybe not) <article> <description>) (nil negated nil description)
   (list 'is-a negated description))
  ((<is> (maybe not) provably <truth>) (nil negated truth) (list 'provably negated truth))
  ((<is> (maybe not) matched by <pattern>) (nil negated pattern) (list 'matched negated pattern))
  ((has <quantity> <description>) (quantity description) (list 'has quantity description))
  ((<comparison> <term>) (comparison term) `(compare ,@comparison ,term))
  ((<primitive-form>)))

;;; Sentences and conditions

(define-phrase <base-sentence> "a sentence"
  ((there <is> <quantity> <description>) (nil quantity description)
   (list 'there-is nil quantity description))
  ((<term> <verb-phrase>) (subject verb-phrase) (with-subject subject verb-phrase)))

(define-phrase <sentence> "a sentence"
  ((<base-sentence>))
  (("(" <sentence> ")")))

(define-phrase <condition-factor> "a sentence"
  ((<base-sentence>))
  (("(" <condition> ")")))

(define-phrase <conjunction>
  ((<condition-factor> (many (yielding-to and-action-ahead-p) and <condition-factor>))
   (first others) (joined-tree 'and first others)))

(define-phrase <disjunction>
  ((<conjunction> (many or <conjunction>)) (first others) (joined-tree 'or first others)))

(define-phrase <connective>
  ((and) () 'and)
  ((or) () 'or))

(define-phrase <condition> "a condition"
  ((<disjunction> (many "," <connective> <disjunction>)) (condition others)
   (dolist (other others condition)
     (setq condition (list (first other) condition (second other))))))

;;; Relative clauses

(define-phrase <relative-pronoun>
  ((that))
  ((who))
  ((which)))

(define-phrase <which>
  ((which))
  ((whom)))

(define-phrase <such-that>
  ((where))
  ((such that)))

(defun with-gap-phrase (sentence preposition)
  (destructure (nil subject negated verb name object phrases) sentence
    `(relation ,subject ,negated ,verb ,name ,object (,@phrases (,preposition it)))))

(define-phrase <clause> "a relative clause"
  ((<such-that> <condition-factor>) (nil condition) condition)
  ((<relative-pronoun> <verb-phrase>) (nil verb-phrase) (with-subject '(it) verb-phrase))
  ((<relative-pronoun> <term> <verb> <phrases>) (nil subject verb phrases)
   `(relation ,subject ,@verb (it) ,phrases))
  ((<relative-pronoun> <term> <comparison>) (nil subject comparison)
   `(compare ,subject ,@comparison (it)))
  ((<preposition> <which> <primitive-sentence>) (preposition nil sentence)
   (with-gap-phrase sentence preposition))
  ((whose <description> <is> (maybe not) <word>) (description nil negated value)
   `(is-a (name ,value) ,negated ,(with-phrase description 'of '(it))))
  (("(" <clauses> ")")))

(define-phrase <clause-conjunction>
  ((<clause> (many (yielding-to joined-anaphor-p) and <clause>)) (first others)
   (joined-tree 'and first others)))

(define-phrase <clauses>
  ((<clause-conjunction> (many (yielding-to joined-anaphor-p) or <clause-conjunction>))
   (first others) (joined-tree 'or first others)))
