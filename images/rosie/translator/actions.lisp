;;; Actions. Each is the scope of its own pseudo-terms.

(defun translate-action (action)
  (when action (as-action (translate-tree 'action-translator action))))

(defmacro define-action-kind (kind parameters . body)
  `(define-translator action-translator ,kind ,parameters ,@body))

(define-action-kind block actions
  (sequence-form (map-list (action actions) (translate-action action))))

(define-action-kind change (asserting . sentences) (translate-changes sentences asserting))
(define-action-kind let (left right) (translate-assignment left right))

(define-action-kind query (sentence)
  (destructure (nil subject negated verb name object phrases) sentence
    (let ((reference (translate-reference verb name subject object phrases t)))
      (effect-form `(show-sentences
                     (sentences-fitting ,(reference-place reference)
                                        ,(list-form (reference-arguments reference))
                                        ,(truth-form negated)))))))

;;; Those of DEFINE-ACTION

(defun value-form (kind value)
  (case (or (car kind) kind)
    (<term> (translate-term value))
    (<pattern> (translate-pattern value))
    (maybe (when value (value-form (second kind) value)))
    (many (list-form (map-list (each value) (value-form (second kind) each))))
    (group (list-form (value-forms (cdr kind) value)))
    (t (quoted value))))

(defun value-forms (kinds values)
  (map-list (kind kinds) (value-form kind (pop values))))

;; A binding pattern is an action's last value.
(define-action-kind perform (call kinds values)
  (effect-form
   (if (memb '<binding-pattern> kinds)
       (let ((forms (value-forms (remove-eq '<binding-pattern> kinds) values)))
         (matching-form (car (last values)) (lambda (parts) `(,@call ,@forms ,parts))))
       (append call (value-forms kinds values)))))

;;; Choices

(defun choice-form (test then otherwise)
  (let ((form `(if ,test ,then ,otherwise)))
    (if (and (effect-form-p then) (effect-form-p otherwise)) (effect-form form) form)))

(define-action-kind if (negated condition then otherwise)
  (let* ((test (negated-form negated (translate-condition condition)))
         (consequence (translate-action then)))
    (choice-form test consequence (translate-action otherwise))))

;; Each of ARMS is a guard and an action. TRANSLATE makes a test of the guard.
(defun arms-form (arms default translate)
  (let* ((pairs (map-list (arm arms)
                  (let ((test (as-condition (funcall translate (first arm)))))
                    (list test (translate-action (second arm))))))
         (form (translate-action default)))
    (dolist (pair (reverse pairs) form)
      (setq form (choice-form (first pair) (second pair) (bounded-form form))))))

(define-action-kind select (term arms default)
  (let ((element (steady-form (translate-term term))))
    (arms-form arms default
               (lambda (tuple) `(selected-p ,element ,(list-form (translate-terms (cdr tuple))))))))

(define-action-kind match (term arms default)
  (let ((element (steady-form (translate-term term))))
    (arms-form arms default (lambda (pattern) (match-test element pattern)))))

(define-action-kind choose (arms default) (arms-form arms default #'translate-condition))

;;; Loops

;; The bindings that have been made since the scope was as long as EARLIER.
(defun bindings-since (earlier) (take-first (- (length *scope*) (length earlier)) *scope*))

;; "Until" is written before the body but tested after it, so it may use the variables of both.
;; Gives (body test).
(defun translate-until (condition action)
  (let* ((before *scope*)
         (body (translate-action action))
         (after *scope*))
    (setq *scope* (append before (bindings-since before)))
    (prog1 (list body (when condition (translate-condition condition)))
           (setq *scope* (append (bindings-since after) after)))))

(define-action-kind repeat (while until action)
  (let ((going (if while (translate-condition while) t))
        (exit (new-local)))
    (setq *rule-loops* t)
    (destructure (body done) (translate-until until action)
      `(loop (poll-inform)
             (if ,going
                 (let ((,exit ,body))
                   (if (or ,exit ,done) (return ,exit) nil))
                 (return nil))))))

;; A flag tells the end of this loop from a value that leaves the ruleset.
(defun bounded-search-form (search going body done)
  (let ((stopped (new-local)) (exit (new-local)))
    `(let ((,stopped nil))
       (let ((,exit ,(search-form search
                                  `(if ,going
                                       (or ,body (and ,done (setq ,stopped t)))
                                       (setq ,stopped t)))))
         (if ,stopped nil ,exit)))))

(define-action-kind for-each (description while until action)
  (let* ((search (plan-search description))
         (going (if while (translate-condition while) t)))
    (setq *rule-loops* t)
    (destructure (body done) (translate-until until action)
      (if (or while until)
          (bounded-search-form search going body done)
          (search-form search body)))))

;;; Rulesets

(define-action-kind go (name object phrases)
  (let ((reference (translate-reference '|go| name nil object phrases nil)))
    (effect-form (cons (ruleset-key-for '|procedure| (reference-relation reference))
                       (reference-arguments reference)))))

(define-action-kind call (term object phrases)
  (let* ((name (steady-form (translate-term term)))
         (arguments (ordered-arguments (when object (list object)) phrases #'translate-term)))
    (effect-form `(call-procedure ,name
                                  ,(join-strings `("" ,@(when object '("_"))
                                                      ,@(phrase-prepositions phrases))
                                                 " ")
                                  ,(list-form arguments)))))

(define-action-kind return ()
  (if *ruleset-kind* '|invocation| (error-form "RETURN not inside a RULESET")))

(define-action-kind produce (term)
  (let ((element (translate-term term)))
    (if (eq *ruleset-kind* 'generator)
        `(produce-element |invocation| |consumer| ,element)
        (error-form "PRODUCE not inside a GENERATOR"))))

(define-action-kind conclude (truth)
  (if (eq *ruleset-kind* 'predicate)
      (quoted truth)
      (error-form "CONCLUDE not inside a PREDICATE.")))
