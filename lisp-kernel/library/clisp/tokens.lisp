;;; Splitting CLISP's atoms into operands and operators. A token is an operator or else a form.

(defrecord clisp-operator
  name
  power                                 ; the higher, the tighter; NIL if it is not infix
  function)

;; Powers. Application, as in FOO X Y, lies between = and the words.
(define-constants
  +or-power+ 1 +and-power+ 2 +predicate-power+ 3 +equality-power+ 5 +sum-power+ 7 +product-power+ 8
  +exponent-power+ 9 +prefix-power+ 10)

(defun define-clisp-operators (power entries)
  (dolist (entry entries)
    (let ((operator (make-clisp-operator (car entry) power (cadr entry))))
      (putprop (car entry) 'clisp-operator operator)
      (putprop (l-case (car entry)) 'clisp-operator operator))))

(define-clisp-operators nil '((_) (|:|) (|::|) (~) (<) (>) (!) (!!) (|'|)))
(define-clisp-operators +exponent-power+ '((^ expt)))
(define-clisp-operators +product-power+ '((* times) (/ quotient)))
(define-clisp-operators +sum-power+ '((+ plus) (- difference)))
(define-clisp-operators +equality-power+ '((= eq) (~= neq)))
(define-clisp-operators +and-power+ '((and and)))
(define-clisp-operators +or-power+ '((or or)))

(define-clisp-operators +predicate-power+
  (append '((lt lessp) (gt greaterp) (le leq) (ge geq))
          (map-list (name '(leq geq memb fmemb member eq neq eqp equal lessp greaterp ilessp
                            igreaterp igeq ileq fgtp))
            (list name name))))

(defun operator-named (name) (getprop name 'clisp-operator))
(defun operator-name (token) (and (clisp-operator-p token) (clisp-operator-name token)))

(defun word-operator-p (token)
  (and (clisp-operator-p token) (clisp-operator-power token)
       (<= (clisp-operator-power token) +predicate-power+)))

(defun operator-char-p (char) (and char (find-char char "+-*/^=_:~<>!")))

;; X's name, with the arrow that _ once was written as _.
(defun clisp-name (x)
  (let* ((name (text-of x)) (arrow (find-string "←" name)))
    (if arrow
        (clisp-name (string-append (sub-string name 0 arrow) "_" (sub-string name (+ arrow 3))))
        name)))

(defun has-operator-p (name)
  (do-chars (char name) (when (operator-char-p char) (return t))))

;; The indexes after START at which an operand of NAME could end, the last first.
(defun operand-ends (name start)
  (let ((ends nil))
    (dotimes (i (- (string-length name) start) (cons (string-length name) ends))
      (when (and (> i 0) (operator-char-p (char-at name (+ start i)))) (push (+ start i) ends)))))

;; A variable's or a field's name may hold operators, so the longest that is known is taken.
(defun operand-end (name start field)
  (let ((ends (operand-ends name start)))
    (or (find-first (end ends)
          (let ((x (mkatom (sub-string name start end))))
            (if field (record-field-p x) (clisp-variable-p x))))
        (unless (operator-char-p (char-at name start)) (car (last ends))))))

(defun operator-at (name start)
  (or (and (< (1+ start) (string-length name))
           (operator-named (intern-string (sub-string name start (+ start 2)))))
      (operator-named (character (char-at name start)))))

;; The tokens for what follows a quote mark: the rest of the atom, but for brackets that close.
(defun quoted-tokens (name open)
  (cond ((and (> open 0) (string-suffix-p ">" name))
         (append (quoted-tokens (sub-string name 0 (1- (string-length name))) (1- open))
                 (list (operator-named '>))))
        ((eq (string-length name) 0) (list (operator-named '|'|)))
        (t (list (list 'quote (mkatom name))))))

(defun open-brackets (tokens)
  (let ((open 0))
    (dolist (token tokens open)
      (case (operator-name token) (< (incf open)) (> (decf open))))))

;; Adds the tokens of NAME to TOKENS, which has the newest first.
(defun push-name-tokens (name tokens)
  (let ((start 0))
    (while (< start (string-length name))
      (when (eq (char-at name start) #\')
        (dolist (token (quoted-tokens (sub-string name (1+ start)) (open-brackets tokens)))
          (push token tokens))
        (return nil))
      (let ((end (operand-end name start (eq (operator-name (car tokens)) '|:|))))
        (push (if end (mkatom (sub-string name start end)) (operator-at name start)) tokens)
        (setq start (or end (+ start (nchars (operator-name (car tokens))))))))
    tokens))

;; Whether TOKENS, of an atom that has no value, are CLISP rather than an ordinary name like
;; LAST-WORD or *TABLE*. Those operators count only between things that are known.
(defun plausible-tokens-p (tokens)
  (or (for-any (token tokens) (memb (operator-name token) '(_ = ~= < > ! !! ~)))
      (let ((operands (filter-list (token tokens) (not (clisp-operator-p token)))))
        (if (for-all (token tokens) (memb (operator-name token) '(nil - * /)))
            (for-all (x operands) (or (not (litatom x)) (clisp-variable-p x)))
            (or (null operands)
                (for-any (x operands)
                  (or (not (litatom x)) (clisp-variable-p x) (record-field-p x))))))))

(defun negated-operator (x)
  (let ((operator (and (eq (chcon1 x) #\~) (operator-named (subatom x 2)))))
    (and (word-operator-p operator)
         (make-clisp-operator x (clisp-operator-power operator)
                              (list 'not (clisp-operator-function operator))))))

;; Adds the tokens of the element X to TOKENS. A word is an operator only if it is INSIDE a list.
(defun push-element-tokens (x tokens inside)
  (cond ((and (eq (car x) 'quote) (cadr x) (atom (cadr x)) (string-suffix-p ">" (cadr x)))
         (append (reverse (quoted-tokens (text-of (cadr x)) (open-brackets tokens))) tokens))
        ((or (not (litatom x)) (clisp-variable-p x) (eq (operator-name (car tokens)) '|'|))
         (cons x tokens))
        ((and (word-operator-p (operator-named x)) (not inside)) (cons x tokens))
        ((or (operator-named x) (and inside (negated-operator x)))
         (cons (or (operator-named x) (negated-operator x)) tokens))
        ((or (clisp-function-p x) (eq (operator-name (car tokens)) '|:|)
             (not (or (eq (chcon1 x) #\') (has-operator-p (clisp-name x)))))
         (if (clisp-function-p x) (cons x tokens) (push-name-tokens (clisp-name x) tokens)))
        (t (let ((more (push-name-tokens (clisp-name x) tokens)))
             (if (plausible-tokens-p (ldiff more tokens)) more (cons x tokens))))))

(defun clisp-tokens (elements)
  (let ((tokens nil))
    (do-tails (elements nil (dreverse tokens))
      (setq tokens (push-element-tokens (car elements) tokens (and tokens (cdr elements)))))))

;; ELEMENTS with each _ that is joined to a neighbour standing alone: (A_1) becomes (A _ 1). Only
;; the first in an atom is freed, and only if what precedes it satisfies TARGET-P.
(defun free-arrows (elements target-p)
  (append-map (x elements)
    (let* ((name (and (litatom x) (clisp-name x)))
           (arrow (and name (find-char #\_ name)))
           (before (and arrow (subatom name 1 arrow)))
           (after (and arrow (subatom name (+ arrow 2)))))
      (if (and arrow (or (null before) (funcall target-p before)))
          `(,@(mklist before) _ ,@(and (< (1+ arrow) (string-length name)) (list after)))
          (list x)))))
