;;; Parsing values, patterns and premises.

;; An attribute of an object.
(defun parse-place ()
  (let ((attribute (parse-attribute)))
    (demand 'of)
    (list 'attribute attribute (parse-reference))))

(defun parse-tag () (make-tag (plain-title (token-value (pop *tokens*)))))

(defun parse-number-token ()
  (when (eq (value-spelled-quantity (token-value (car *tokens*))) 'large)
    (reject "LARGENO: a number must be less than 10^30"))
  (token-value (pop *tokens*)))

;; What PARSER gives for each item between parentheses.
(defun parse-parenthesized (parser)
  (nested (demand #\()
          (unless (accept #\))
            (prog1 (parse-separated (funcall parser) (accept #\,))
                   (or (accept #\)) (expected "a comma or )"))))))

(defun parse-literal ()
  (case (next-kind)
    (string (token-value (pop *tokens*)))
    (number (parse-number-token))
    (#\( (list-series (parse-parenthesized #'parse-literal)))
    (t (expected "a string, a number or a list of them"))))

(defun parse-call ()
  (let ((name (next-keyword)))
    (unless (built-in-named name) (reject "there is no such built-in function"))
    (pop *tokens*)
    (list 'call name (cons 'commas (parse-parenthesized #'parse-value)))))

(defun parse-worded-value ()
  (cond ((accept 'size) (demand 'of) (list 'size-of (nested (parse-factor))))
        ((accept-phrase 'not 'known) (list 'not-known))
        ((eq (keyword-after-next) 'of) (parse-place))
        ((eq (token-kind (second *tokens*)) #\() (parse-call))
        (t (expected "a value: a string needs quotes, and an operator a blank on each side"))))

(defun parse-factor ()
  (case (next-kind)
    ((string number) (parse-literal))
    (label (list 'tag-value (parse-tag)))
    (#\( (list 'list-of (cons 'commas (parse-parenthesized #'parse-value))))
    (#\< (nested (pop *tokens*) (prog1 (list 'grouped (parse-value)) (demand #\>))))
    (word (parse-worded-value))
    (t (expected "a value"))))

;; What PARSER gives, joined by any of OPERATORS.
(defun parse-calculation (parser operators)
  (let ((parts (list (funcall parser))))
    (while (memb (next-keyword) operators)
      (push (token-keyword (pop *tokens*)) parts)
      (push (funcall parser) parts))
    (if (cdr parts) (cons 'calculation (dreverse parts)) (car parts))))

(defun parse-term () (parse-calculation #'parse-factor '(* /)))
(defun parse-value () (parse-calculation #'parse-term '(+ -)))

;;; Patterns.

(defun parse-character-set ()
  (let ((operator (if (accept 'not) 'not-among 'among)))
    (demand 'in)
    (list operator (parse-value))))

;; CHARS or LINES after COUNT, or nil.
(defun parse-counted-pattern (count)
  (cond ((or (accept 'line) (accept 'lines)) (list 'lines count))
        ((or (accept 'char) (accept 'chars))
         (list 'chars count (and (memb (next-keyword) '(in not)) (parse-character-set))))))

(defun parse-bare-pattern ()
  (cond ((accept-phrase 'start) (list 'at-start))
        ((accept-phrase 'end) (list 'at-end))
        ((accept-phrase 'anything) (list 'anything))
        ((accept-phrase 'some) (list 'some-of (parse-character-set)))
        ((accept-phrase 'any) (list 'any-of (parse-character-set)))
        ((accept-phrase 'position) (list 'at-position (parse-value)))
        ((parse-counted-pattern 1))
        (t (let ((value (parse-value)))
             (or (parse-counted-pattern value) (list 'exactly value))))))

(defun parse-pattern ()
  (let ((pattern (parse-bare-pattern)))
    (if (eq (next-kind) 'label) (list 'tagged pattern (parse-tag)) pattern)))

(defun parse-pattern-specification ()
  (demand #\{)
  (prog1 (cons 'patterns (parse-separated (parse-pattern) (and (accept 'followed) (demand 'by))))
         (or (accept #\}) (expected "FOLLOWED BY or }"))))

;;; Premises.

(defun parse-inequality (strict loose)
  (if (accept-phrase 'or 'equal 'to) loose strict))

;; The relation that follows IS or IS NOT.
(defun parse-relation ()
  (cond ((accept-phrase 'known) 'known)
        ((accept-phrase 'in) 'in)
        ((accept-phrase 'less 'than) (parse-inequality 'less 'at-most))
        ((accept-phrase 'greater 'than) (parse-inequality 'greater 'at-least))
        (t (accept-phrase 'equal 'to) 'same)))

(defun parse-predicate (subject)
  (cond ((accept 'contains) (list 'test subject nil 'contains (parse-pattern-specification)))
        ((accept-phrase 'does 'not 'contain)
         (list 'test subject t 'contains (parse-pattern-specification)))
        ((accept 'is)
         (let* ((negated (accept-phrase 'not))
                (relation (parse-relation)))
           (list 'test subject negated relation (and (neq relation 'known) (parse-value)))))
        (t (expected "IS, CONTAINS or DOES NOT CONTAIN"))))

;; What PARSER gives for each WHOSE clause about REFERENCE.
(defun parse-whose-clauses (reference parser)
  (when (accept 'whose)
    (parse-separated (funcall parser (list 'whose (parse-attribute) reference))
                     (accept-phrase 'and 'whose))))

(defun refuse-or () (reject "OR may not connect THERE IS with another premise"))

(defun parse-there-is ()
  (let* ((negated (and (accept 'not) t))
         (reference (parse-reference))
         (tests (parse-whose-clauses reference #'parse-predicate)))
    (when (eq (next-keyword) 'or) (refuse-or))
    (list 'there-is negated reference (cons 'whose-clauses tests))))

(defun parse-alternative ()
  (when (and (eq (next-keyword) 'there) (eq (keyword-after-next) 'is)) (refuse-or))
  (parse-predicate (parse-value)))

(defun parse-premise ()
  (if (accept-phrase 'there 'is)
      (parse-there-is)
      (let ((tests (parse-separated (parse-alternative) (accept 'or))))
        (if (cdr tests) (cons 'either tests) (car tests)))))
