;;; Phrases, and which of them can start with a given word. That is worked out once, when first
;;; asked, so the parser tries only the alternatives that have a chance.

;; KIND says what BODY is:
;;   CHOICE        a list of alternatives
;;   TOKEN         a test of the one token that it takes
;;   SCANNER       a function from a position to readings
;;   MAYBE, MANY   the phrase that is optional or repeated
;; TEST is what a token's or scanner's first word must pass (nil if it takes none), or what makes an
;; option or repetition yield. LABEL is what a syntax error calls it. OPENINGS holds, for each word
;; number, what PHRASE-OPENING found.
(defrecord phrase kind body test label openings)

;; An item is a phrase, or an atom that must be the next word.
(defrecord alternative items builder)

;;; Each word of the grammar has a number. Other tokens share the number of their kind.

(defconstant +most-word-numbers+ 256)

;; For each number, a token that has it, last first.
(defvar *numbered-words* (list '|word| '(slot) "string" 0 nil))

(defun number-word (word)
  (unless (getprop word 'word-number)
    (when (eq (length *numbered-words*) +most-word-numbers+) (error "Too many words:" word))
    (putprop word 'word-number (length *numbered-words*))
    (push word *numbered-words*)))

(dolist (word (append +prepositions+ +reserved-words+ +marks+))
  (number-word word))

(defun word-number (word)
  (cond ((null word) 0)
        ((litatom word) (or (getprop word 'word-number) 4))
        ((numberp word) 1)
        ((stringp word) 2)
        (t 3)))

;;; Openings

(defun may-be-empty-p (item)
  (and (phrase-p item)
       (case (phrase-kind item)
         (choice (for-any (alternative (phrase-body item))
                   (for-all (inner (alternative-items alternative)) (may-be-empty-p inner))))
         ((maybe many) t)
         (t (null (phrase-test item))))))

(defun items-may-open-p (items word)
  (dolist (item items t)
    (cond ((if (phrase-p item) (takes-first-p item word) (eq item word)) (return t))
          ((not (may-be-empty-p item)) (return nil)))))

(defun takes-first-p (phrase word)
  (case (phrase-kind phrase)
    (choice (phrase-opening phrase word (word-number word)))
    ((maybe many) (takes-first-p (phrase-body phrase) word))
    (t (and (phrase-test phrase) (funcall (phrase-test phrase) word)))))

(defun find-opening (phrase word number)
  (unless (phrase-openings phrase)
    (setf (phrase-openings phrase) (make-vector +most-word-numbers+ t)))
  (setf (vref (phrase-openings phrase) number)
        (filter-list (alternative (phrase-body phrase))
          (items-may-open-p (alternative-items alternative) word))))

;; The alternatives of a choice that could match at WORD, whose number is NUMBER.
(defun phrase-opening (phrase word number)
  (unchecked
    (let ((known (if (phrase-openings phrase) (vref (phrase-openings phrase) number) t)))
      (if (eq known t) (find-opening phrase word number) known))))
