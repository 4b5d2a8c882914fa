;;; What every part of the parser uses: looking at tokens, names, and syntax errors.

(defconstant +reserved-words+
  '(a an and char chars from if is line lines member names of size the then whose))

(define-constants +deepest-nesting+ 1000 +widest-echo+ 1500)

(defvar *tokens* nil)                   ; What is left of the command.
(defvar *command-tokens* nil)           ; All of it.
(defvar *nesting* 0)

(definline next-kind () (token-kind (car *tokens*)))
(defun next-keyword () (token-keyword (car *tokens*)))
(defun keyword-after-next () (token-keyword (second *tokens*)))
(defun token-text (token) (sub-string (source-text *source*) (token-start token) (token-end token)))

;; The command as it was written, with the manual's mark before TOKEN.
(defun marked-command (token)
  (let* ((text (source-text *source*))
         (place (token-start token))
         (start (imax (token-start (car *command-tokens*)) (- place +widest-echo+)))
         (end (imin (token-end (car (last *command-tokens*))) (+ place +widest-echo+))))
    (string-append (sub-string text (character-boundary text start) place) "[***] "
                   (string-trim (sub-string text place (character-boundary text end))))))

;; Raises a syntax error at the next token.
(defun reject (control . arguments)
  (let ((token (car *tokens*)))
    (unless (eq (token-kind token) 'end) (setq *clause* (clause-at token nil)))
    (refuse "Syntax error: ~a\n~a"
            (if (eq (token-kind token) 'bad)
                (token-value token)
                (with-output-to-string (out) (format-list out control arguments)))
            (marked-command token))))

(defun expected (what) (reject "expected ~a" what))

(defun clause-at (token form) (make-clause form (source-name *source*) (token-line token)))

;; The clause whose form PARSER gives.
(defun parse-clause (parser)
  (let ((token (car *tokens*)))
    (clause-at token (funcall parser))))

;; Takes the next token if it is the keyword or punctuation character WANTED.
(defun accept (wanted)
  (when (eq wanted (if (fixp wanted) (next-kind) (next-keyword)))
    (pop *tokens*)))

(defun demand (wanted)
  (or (accept wanted) (expected (if (fixp wanted) (char-string wanted) wanted))))

;; Takes the keywords WORDS if they all come next, and the last is not the name of an attribute.
(defun accept-phrase words
  (let ((tokens *tokens*))
    (when (and (for-all (word words) (eq word (token-keyword (pop tokens))))
               (neq (token-keyword (car tokens)) 'of))
      (setq *tokens* tokens)
      t)))

;; Takes the keyword WORD if a name follows it; otherwise it is itself a name.
(defun accept-before-name (word)
  (and (eq (next-keyword) word)
       (memb (token-kind (second *tokens*)) '(word number string))
       (not (memb (keyword-after-next) '(and of then whose + - * /)))
       (pop *tokens*)))

;; The list of the values of FORM, which is evaluated again for as long as SEPARATOR is true.
(defmacro parse-separated (form separator)
  `(let ((items (list ,form)))
     (while ,separator (push ,form items))
     (dreverse items)))

(defmacro nested body
  `(let ((*nesting* (1+ *nesting*)))
     (when (> *nesting* +deepest-nesting+)
       (reject "a value may nest only ~a deep" +deepest-nesting+))
     ,@body))

(defun refuse-reserved-word (what)
  (when (memb (next-keyword) +reserved-words+)
    (reject "expected ~a, but ~a is a reserved word" what (token-text (car *tokens*)))))

;; The name of a class or an attribute.
(defun parse-word (what)
  (unless (eq (next-kind) 'word) (expected what))
  (refuse-reserved-word what)
  (let* ((token (pop *tokens*))
         (word (token-value token)))
    (unless (word-spelling word) (setf (word-spelling word) (string-append (token-text token))))
    word))

(defun parse-attribute () (parse-word "the name of an attribute"))
(defun parse-kind () (kind-named (parse-word "the name of an object")))

(defun plain-title (text) (make-title (find-word (string-downcase text)) (string-append text)))

;; A name of the kind that may be a number or a quoted string.
(defun parse-title (what)
  (case (next-kind)
    (string (let ((text (token-value (pop *tokens*)))) (make-title (find-word text) text t)))
    ((word number) (plain-title (token-text (pop *tokens*))))
    (t (expected what))))

(defun parse-rule-title ()
  (refuse-reserved-word "a name")
  (parse-title "a name"))

(defun parse-whole-number (what least)
  (let ((number (and (eq (next-kind) 'number) (value-quantity (token-value (car *tokens*))))))
    (unless (and (fixp number) (>= number least)) (expected what))
    (pop *tokens*)
    number))

(defun parse-object-number ()
  (and (accept #\<) (prog1 (parse-whole-number "the number of an object" 1) (demand #\>))))

(defun parse-reference ()
  (let* ((kind (parse-kind))
         (number (parse-object-number))
         (label (and (accept #\()
                     (prog1 (parse-title "a local label, which may not be A, AN or THE")
                            (demand #\))))))
    (make-reference kind label (or number (parse-object-number)))))
