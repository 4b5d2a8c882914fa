;;; The grammar of rules, of the database and control actions, and of headers and declarations.

(define-phrase <actions>
  ((<action> (many and <action>)) (action others) (joined-tree 'block action others)))

;; A comma after a block's actions closes it, so it goes to the innermost block.
(define-phrase <action> "an action"
  (("(" <actions> ")"))
  (("," <actions> (maybe ",")) (actions) actions))

(define-phrase <rule-end> "the end of the rule"
  (("."))
  (("!")))

(define-phrase <rule>
  ((<actions> (many "," and <actions>) <rule-end>) (actions others)
   (joined-tree 'block actions others))
  (("?") () '(perform (show-database)))
  (("?" "?") () '(perform (show-history)))
  ((<in-query> <primitive-sentence> "?") (nil sentence) (list 'query sentence))
  ((<in-query> <term> "?") (nil term) `(perform (describe-element) (<term>) (,term))))

;;; The database

(define-phrase <changes>
  ((<sentence> (many (yielding-to and-action-ahead-p) and <sentence>)) (sentence others)
   (cons sentence others))
  ((<term> (many (yielding-to and-action-ahead-p) and <term>)) (term others)
   (map-list (each (cons term others)) (list 'provably each nil 'true))))

(define-phrase <assignment>
  ((<term> be <term>) (left right) (list 'let left right)))

(define-phrase <action>
  ((assert <changes>) (sentences) `(change t ,@sentences))
  ((deny <changes>) (sentences) `(change nil ,@sentences))
  ((let <assignment> (many (yielding-to and-action-ahead-p) and <assignment>)) (first others)
   (joined-tree 'block first others))
  ((create <article> (maybe new) <description>) (nil nil description)
   `(perform (take-element) (<term>) ((new ,description)))))

(define-action (describe <term>) (describe-element))
(define-action (forget about <term>) (forget-element))
(define-action (activate <term>) (activate-database))
(define-action (activate) (activate-database 'global))
(define-action (deactivate) (activate-database 'global))
(define-action (clear database) (clear-database))

;;; Control

;; Gives whether the condition is negated.
(define-phrase <if>
  ((if) () nil)
  ((unless) () t))

(define-phrase <default-arm>
  ((default ":" <arm>)))

(define-phrase <arm>
  ((<actions> (maybe ";")) (actions) actions))

(define-phrase <select-arm>
  ((<tuple> <arm>)))

(define-phrase <match-arm>
  ((<pattern> <arm>)))

(define-phrase <choose-arm>
  ((if <condition> <arm>)))

(define-phrase <call-object>
  ((using <term>))
  (("(" using <term> ")")))

;; The last alternative forgives a comma that closes no block.
(define-phrase <conditional>
  ((<if> <condition> <action> (maybe otherwise <action>)))
  ((<if> <condition> <action> "," otherwise <action>)))

(define-phrase <action>
  ((<conditional>) (parts) (cons 'if parts))
  ((for each <description> (maybe while <condition>) (maybe until <condition>) <action>)
   (description while until action) (list 'for-each description while until action))
  ((while <condition> (maybe until <condition>) <action>) (while until action)
   (list 'repeat while until action))
  ((until <condition> <action>) (until action) (list 'repeat nil until action))
  ((select <term> ":" <select-arm> (many <select-arm>) (maybe <default-arm>))
   (term arm arms default) (list 'select term (cons arm arms) default))
  ((match <term> ":" <match-arm> (many <match-arm>) (maybe <default-arm>))
   (term arm arms default) (list 'match term (cons arm arms) default))
  ((choose situation ":" <choose-arm> (many <choose-arm>) (maybe <default-arm>))
   (arm arms default) (list 'choose (cons arm arms) default))
  ((go <word> <object> <phrases>) (name object phrases) (list 'go name object phrases))
  ((call <term> <call-object> <phrases>) (term object phrases) (list 'call term object phrases))
  ((call <term> <phrases>) (term phrases) (list 'call term nil phrases))
  ((do nothing) () '(block))
  ((return) () '(return))
  ((produce <term>) (term) (list 'produce term))
  ((conclude <truth>) (truth) (list 'conclude truth)))

(putprop 'if 'opens-action t)

(define-action (match <term> against <binding-pattern>) (match-element))
(define-action (quit because <pattern>) (quit-because))
(define-action (quit) (quit-to-top-level))

;;; Headers

;; ROLE is the first word of the ruleset's key. SUBJECT, OBJECT and the second of each of PHRASES
;; are the names of parameters.
(defrecord header role verb name subject object phrases system)

(define-phrase <parameters>
  (((many <preposition> <word>))))

(defun predicate-header (subject form object phrases)
  (destructure (negated verb name) form
    (make-header (if negated '|contrary| '|predicate|) verb name subject object phrases)))

(define-phrase <header>
  ((to generate <word> <parameters>) (name phrases)
   (make-header '|generator| '|is-a| name nil nil phrases))
  ((to decide <word> <class-verb> <parameters>) (subject form phrases)
   (predicate-header subject form nil phrases))
  ((to decide <word> <verb> (maybe <word>) <parameters>) (subject form object phrases)
   (predicate-header subject form object phrases))
  ((to <word> (maybe <word>) <parameters>) (name object phrases)
   (make-header '|procedure| '|go| name nil object phrases)))

(define-phrase <ruleset-header>
  (((maybe system ruleset) <header> ":") (system header)
   (setf (header-system header) system)
   header))

(define-phrase <name-separator>
  (((maybe ",") and))
  ((",")))

(define-phrase <private-declaration>
  ((private <word> (many <name-separator> <word>) <rule-end>) (name others)
   (cons name (map-list (other others) (second other)))))

(define-phrase <order>
  ((sequentially) () 'sequentially)
  ((cyclically) () 'cyclically)
  ((randomly) () 'randomly))

(define-phrase <execute-declaration>
  ((execute <order> <rule-end>) (order) order))
