;;; The notation that the grammar is written in. README.md describes it.

(defun phrase-name-p (x)
  (and (litatom x) (string-prefix-p "<" x) (string-suffix-p ">" x)))

;; A phrase may be mentioned before it is defined.
(defun phrase-named (name)
  (or (getprop name 'rosie-phrase) (putprop name 'rosie-phrase (make-phrase 'choice))))

(defun group-value (values)
  (cond ((null values) t)
        ((cdr values) values)
        (t (car values))))

;; The phrase that matches the ITEMS of an option or a repetition.
(defun group-phrase (items)
  (if (and (null (cdr items)) (phrase-name-p (car items)))
      (phrase-named (car items))
      (make-phrase 'choice (list (notated-alternative items #'group-value)))))

;; NOTATION is (MAYBE item...) or (MANY item...), and the first item may be (YIELDING-TO test).
(defun notated-group (notation)
  (destructure (kind . items) notation
    (unless (memb kind '(maybe many)) (error "Not an item of the grammar:" notation))
    (let ((stop (when (eq (caar items) 'yielding-to) (second (pop items)))))
      (make-phrase kind (group-phrase items) stop))))

(defun notated-item (notation)
  (cond ((stringp notation) (notated-item (intern-string notation)))
        ((listp notation) (notated-group notation))
        ((phrase-name-p notation) (phrase-named notation))
        (t (number-word notation)
           notation)))

(defun notated-alternative (items builder)
  (make-alternative (map-list (item items) (notated-item item)) builder))

(defun add-alternative (name items builder)
  (let ((phrase (phrase-named name)))
    (setf (phrase-body phrase)
          (append (phrase-body phrase) (list (notated-alternative items builder))))
    (when (and (eq name '<action>) (litatom (car items)) (not (phrase-name-p (car items))))
      (putprop (car items) 'opens-action t))))

(defun label-phrase (name label) (setf (phrase-label (phrase-named name)) label))

;; An alternative is (items variables form...). With items alone, its value is theirs.
(defun alternative-definition (name alternative)
  (destructure (items variables . body) alternative
    `(add-alternative ',name ',items
                      ,(if body
                           `(lambda (%values) (destructure ,variables %values ,@body))
                           ''group-value))))

;; Adds alternatives to the phrase NAME, which may have some already.
(defmacro define-phrase (name . alternatives)
  `(progn ,@(when (stringp (car alternatives)) `((label-phrase ',name ,(pop alternatives))))
          ,@(map-list (alternative alternatives) (alternative-definition name alternative))))

(defun set-phrase (name label kind body test)
  (let ((phrase (phrase-named name)))
    (label-phrase name label)
    (setf (phrase-kind phrase) kind)
    (setf (phrase-body phrase) body)
    (setf (phrase-test phrase) test)))

;; A phrase whose readings BODY finds. Its first word passes OPENER; if that is nil, it takes none.
(defmacro define-scanner (name label opener (position) . body)
  `(set-phrase ',name ,label 'scanner (lambda (,position) ,@body) ',opener))

;; A phrase of one token that passes TEST. If that tells apart tokens which share a number, the
;; looser OPENER must not.
(defmacro define-token (name label test opener)
  `(set-phrase ',name ,label 'token ',test ',(or opener test)))

(define-token <word> "a word" plain-word-p)
(define-token <preposition> "a preposition" preposition-p)
(define-token <number> "a number" numberp)
(define-token <integer> "an integer" fixp numberp)
(define-token <string> "a string" stringp)

;; The position, for a builder that wants its own words.
(define-scanner <here> nil nil (position) (list (cons position (cons nil position))))

;;; Actions that are one call

;; For each of ITEMS that has a value, what kind of value that is.
(defun value-kinds (items)
  (map-list (item (filter-list (item items) (or (listp item) (phrase-name-p item))))
    (cond ((memb item '(<term> <pattern> <binding-pattern>)) item)
          ((listp item)
           (let ((kinds (value-kinds (cdr item))))
             (list (car item) (if (cdr kinds) (cons 'group kinds) (car kinds)))))
          (t 'datum))))

(defun add-simple-action (items call)
  (let ((kinds (value-kinds items)))
    (add-alternative '<action> items (lambda (values) (list 'perform call kinds values)))))

;; The call is mentioned in a function too, so that the build notices if it is undefined.
(defmacro define-action (items call)
  `(progn (lambda () ,call)
          (add-simple-action ',items ',call)))
