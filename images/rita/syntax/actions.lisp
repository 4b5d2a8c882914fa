;;; Parsing actions.

;; Has the keyword that opens an action or command choose BODY as the parser of the rest.
(defmacro define-syntax (category keyword . body)
  (let ((name (join-names 'parse- category '- keyword)))
    `(progn (defun ,name () ,@body)
            (putprop ',keyword ',(join-names 'rita- category) ',name))))

(defun parse-action ()
  (let ((parser (getprop (next-keyword) 'rita-action)))
    (unless parser (expected "an action"))
    (pop *tokens*)
    (funcall parser)))

(defun parse-every ()
  (let ((attribute (parse-attribute)))
    (demand 'of)
    (demand 'every)
    (let ((reference (parse-reference)))
      (list 'every attribute reference
            (cons 'whose-clauses (parse-whose-clauses reference #'parse-predicate))))))

(defun every-next-p ()
  (and (eq (keyword-after-next) 'of)
       (let ((*tokens* (cddr *tokens*))) (accept-before-name 'every))))

(define-syntax action set
  (let ((place (parse-place)))
    (demand 'to)
    (list 'set-to place (if (every-next-p) (parse-every) (parse-value)))))

(defun parse-initial-value (place)
  (demand 'is)
  (list 'initially place (parse-value)))

(define-syntax action create
  (let ((reference (parse-reference)))
    (list 'create-object reference
          (cons 'whose-clauses (parse-whose-clauses reference #'parse-initial-value)))))

(defun parse-put-position ()
  (cond ((accept-phrase 'as 'first 'member) (list 'as-first))
        ((accept-phrase 'as 'last 'member) (list 'as-last))
        ((accept-phrase 'after 'member) (list 'after-member (parse-value)))))

(define-syntax action put
  (let* ((value (parse-value))
         (place (progn (demand 'into) (parse-place))))
    (list 'put-into value place (parse-put-position))))

(defun parse-removal ()
  (cond ((accept-phrase 'first 'member) (list 'first-member))
        ((accept-phrase 'last 'member) (list 'last-member))
        ((accept 'member) (list 'numbered-member (parse-value)))
        ((accept-phrase 'every) (list 'every-equal (parse-value)))
        (t (accept-phrase 'first) (list 'first-equal (parse-value)))))

(define-syntax action remove
  (let ((removal (parse-removal)))
    (demand 'from)
    (list 'remove-from removal (parse-place))))

(define-syntax action deduce
  (let ((place (parse-place)))
    (list 'deduce place (and (accept 'quietly) (list 'quietly)))))

(define-syntax action return
  (cond ((accept 'success) (list 'return-with 'success))
        ((accept 'failure) (list 'return-with 'failure))
        (t (expected "SUCCESS or FAILURE"))))

(defun parse-seconds ()
  (prog1 (parse-value) (or (accept 'second) (demand 'seconds))))

(define-syntax action delay (list 'delay (parse-seconds)))

(defun parse-file-name () (parse-title "the name of a file"))

(define-syntax action send
  (let ((value (parse-value)))
    (demand 'to)
    (if (accept-before-name 'file)
        (list 'send-to-file value (parse-file-name))
        (list 'send-to-port value (parse-title "the name of a port")))))

(define-syntax action receive
  (let* ((next (and (accept 'next) (list 'next-match (parse-pattern-specification))))
         (limit (and (accept 'for) (list 'time-limit (parse-seconds))))
         (port (progn (demand 'from) (parse-title "the name of a port"))))
    (list 'receive next limit port (and (accept 'as) (list 'stored-as (parse-place))))))

;;; Selections of rules, goals and objects.

(defun parse-rule-filter ()
  (when (accept 'that)
    (cond ((accept 'set) (list 'that-set (parse-place)))
          ((accept 'test) (list 'that-test (parse-place)))
          (t (expected "SET or TEST")))))

;; A selection of rules or goals, or nil.
(defun parse-rule-selection ()
  (cond ((accept-phrase 'all 'rules) (list 'all-of 'rule (parse-rule-filter)))
        ((accept-phrase 'all 'goals) (list 'all-of 'goal (parse-rule-filter)))
        ((accept-before-name 'rule) (list 'one-of 'rule (parse-rule-title)))
        ((accept-before-name 'goal) (list 'one-of 'goal (parse-rule-title)))))

(defun parse-selection ()
  (cond ((parse-rule-selection))
        ((accept-phrase 'all 'objects) (list 'all-objects))
        ((accept-phrase 'all) (list 'everything))
        ((accept-before-name 'object) (list 'objects (parse-reference)))))

(defun parse-displayed ()
  (if (accept 'names)
      (list 'names-of (progn (demand 'of)
                             (or (parse-rule-selection) (expected "ALL RULES or ALL GOALS"))))
      (let ((selection (parse-selection)))
        (if selection (list 'listing selection) (list 'shown-value (parse-value))))))

(define-syntax action display
  (let ((displayed (parse-displayed)))
    (list 'display displayed
          (and (accept 'to) (demand 'file) (list 'to-file (parse-file-name))))))

(define-syntax action delete
  (list 'delete (or (parse-selection) (list 'objects (parse-reference)))))

(defun parse-flagged (operator) (list operator (or (parse-selection) (parse-place))))

(define-syntax action trace (parse-flagged 'trace))
(define-syntax action untrace (parse-flagged 'untrace))
(define-syntax action stop (accept-phrase 'at) (parse-flagged 'stop-at))
(define-syntax action unstop (accept-phrase 'at) (parse-flagged 'unstop))
