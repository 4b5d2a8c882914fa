;;; The notation that the grammar is written in. README.md describes it.

(defun phrase-name-p (x)
  (and (litatom x) (string-prefix-p "<" x) (string-suffix-p ">" x)))

;; A phrase may be mentioned before it is defined.
(defun phrase-named (name)
  (or (getprop name 'rosie-phrase) (putprop name 'rosie-phrase (make-phrase name))))

(defun scanned-phrase (scanner) (make-phrase nil nil nil scanner))

(defun group-value (values)
  (cond ((null values) t)
        ((cdr values) values)
        (t (car values))))

;; The phrase that matches the ITEMS of an option or a repetition.
(defun group-phrase (items)
  (if (and (null (cdr items)) (phrase-name-p (car items)))
      (phrase-named (car items))
      (make-phrase nil nil (list (notated-alternative items #'group-value)))))

;; NOTATION is (MAYBE item...) or (MANY item...), and the first item may be (YIELDING-TO test).
(defun notated-group (notation)
  (destructure (kind . items) notation
    (let* ((stop (when (eq (caar items) 'yielding-to) (second (pop items))))
           (phrase (group-phrase items))
           (reader (case kind
                     (maybe #'option-readings)
                     (many #'repetition-readings)
                     (t (error "Not an item of the grammar:" notation)))))
      (scanned-phrase (lambda (position) (funcall reader phrase stop position))))))

(defun notated-item (notation)
  (cond ((stringp notation) (intern-string notation))
        ((listp notation) (notated-group notation))
        ((phrase-name-p notation) (phrase-named notation))
        (t notation)))

(defun notated-alternative (items builder)
  (make-alternative (map-list (item items) (notated-item item)) builder))

(defun add-alternative (name items builder)
  (let ((phrase (phrase-named name)))
    (setf (phrase-alternatives phrase)
          (append (phrase-alternatives phrase) (list (notated-alternative items builder))))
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

(defun set-scanner (name label scanner)
  (label-phrase name label)
  (setf (phrase-scanner (phrase-named name)) scanner))

;; A phrase whose readings BODY finds.
(defmacro define-scanner (name label (position) . body)
  `(set-scanner ',name ,label (lambda (,position) ,@body)))

;; A phrase of one token that passes TEST.
(defmacro define-token (name label test)
  `(define-scanner ,name ,label (position)
     (let ((word (word-at position)))
       (when (,test word) (list (cons (1+ position) (cons nil word)))))))

(define-token <word> "a word" plain-word-p)
(define-token <preposition> "a preposition" preposition-p)
(define-token <number> "a number" numberp)
(define-token <integer> "an integer" fixp)
(define-token <string> "a string" stringp)

;; The position, for a builder that wants its own words.
(define-scanner <here> nil (position) (list (cons position (cons nil position))))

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
