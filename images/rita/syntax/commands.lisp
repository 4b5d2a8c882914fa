;;; Parsing whole commands: rules, goals, object descriptions, directives and immediate actions.

;; Whether AND comes next, perhaps after a comma, and takes it.
(defun accept-and ()
  (accept #\,)
  (accept 'and))

(defun parse-clauses (parser) (parse-separated (parse-clause parser) (accept-and)))

(defun parse-goal-action ()
  (unless (memb (next-keyword) '(set put remove))
    (reject "a goal may only SET, PUT or REMOVE"))
  (let* ((tokens *tokens*)
         (action (parse-action)))
    (when (and (form-is-p action 'set-to) (form-is-p (third action) 'not-known))
      (setq *tokens* tokens)
      (reject "a goal may not SET an attribute to NOT KNOWN"))
    action))

;; What follows IF. Either side may be empty.
(defun parse-rule-body (kind title)
  (let* ((premises (unless (eq (next-keyword) 'then) (parse-clauses #'parse-premise)))
         (parser (if (eq kind 'goal) #'parse-goal-action #'parse-action)))
    (or (accept 'then) (expected "AND, OR or THEN"))
    (bind-rule (make-rule kind title premises (and (neq (next-kind) #\;) (parse-clauses parser))))))

;; With no name it is an immediate rule, as one is decompiled.
(defun parse-named-rule (kind)
  (if (and (eq kind 'rule) (eq (next-keyword) 'if) (neq (keyword-after-next) 'if))
      (progn (pop *tokens*) (parse-command-if))
      (let ((title (parse-rule-title)))
        (demand 'if)
        (list 'enter-rule (parse-rule-body kind title)))))

(define-syntax command rule (parse-named-rule 'rule))
(define-syntax command goal (parse-named-rule 'goal))
(define-syntax command if (list 'immediate-rule (parse-rule-body 'immediate nil)))

(defun parse-description-item ()
  (let ((attribute (parse-attribute)))
    (demand 'is)
    (cons attribute (unless (accept-phrase 'not 'known) (parse-literal)))))

(define-syntax command object
  (let* ((kind (parse-kind))
         (number (parse-object-number)))
    (list 'enter-object kind number
          (unless (eq (next-kind) #\;) (parse-separated (parse-description-item) (accept #\,))))))

(defun parse-immediate-actions ()
  (list 'immediate-actions (bind-rule (make-rule 'actions nil nil (parse-clauses #'parse-action)))))

(defun parse-setting ()
  (cond ((accept-phrase 'set 'ordered) (list 'set-ordered t))
        ((accept-phrase 'set 'unordered) (list 'set-ordered nil))
        ((accept-phrase 'set 'not 'file) (list 'nofiles))
        ((accept-phrase 'set 'trace) (list 'set-trace (parse-whole-number "a trace level" 0)))))

(define-syntax command run
  (if (accept 'rule) (list 'run-rule (parse-rule-title)) (list 'run)))

(define-syntax command load (list 'load-file 'load (parse-file-name)))
(define-syntax command fload (list 'load-file 'fload (parse-file-name)))
(define-syntax command exit (list 'exit (and (accept 'save) t)))
(define-syntax command quiet (list 'set-quiet t))
(define-syntax command verbose (list 'set-quiet nil))
(define-syntax command continue (list 'continue))
(define-syntax command scratch (list 'scratch))
(define-syntax command nofiles (list 'nofiles))
(define-syntax command edit (list 'edit))
(define-syntax command news (list 'news))
(define-syntax command shell (list 'shell))

;; An end of a range of events: nil if TEXT is empty.
(defun range-bound (text)
  (when (> (string-length text) 0)
    (let ((number (value-quantity text)))
      (if (fixp number) number (expected "a range of events, such as 3-7")))))

(define-syntax command what
  (let* ((range (filter-list (token *tokens*) (memb (token-kind token) '(word number))))
         (bounds (split-string (join-strings (map-list (token range) (token-text token))) #\-)))
    (when (cddr bounds) (expected "a range of events, such as 3-7"))
    (prog1 (list 'what (range-bound (first bounds)) (range-bound (car (last bounds))))
           (setq *tokens* (drop-first (length range) *tokens*)))))

(defun parse-command-body ()
  (let ((parser (getprop (next-keyword) 'rita-command)))
    (cond (parser (pop *tokens*) (funcall parser))
          ((parse-setting))
          ((getprop (next-keyword) 'rita-action) (parse-immediate-actions))
          ((eq (next-kind) #\;) nil)
          (t (expected "a command or an action")))))

;; The form of the command that TOKENS of *SOURCE* make, or nil if it is empty.
(defun parse-command (tokens)
  (let* ((*tokens* tokens)
         (*command-tokens* tokens)
         (form (parse-command-body)))
    (or (accept #\;) (and (form-is-p form 'what) (accept #\?)) (expected "a semicolon"))
    form))
