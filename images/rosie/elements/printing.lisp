;;; Evaluation names: how elements and sentences print.

;; The order of the phrases of a relation that no rule has asserted, such as a restored one.
(defconstant +phrase-order+ '(of from to into onto toward with for about by at in on))

;; Beginnings whose sound belies their first letter.
(defconstant +consonant-sounds+ '("UNIC" "UNIF" "UNIO" "UNIT" "UNIV" "USE" "UTI" "EU" "ONE"))
(defconstant +vowel-sounds+ '("HOUR" "HEIR" "HONEST" "HONO"))

(defun word-text (word) (if (eq word +nil-word+) "NIL" (text-of word)))

(defun element-text (x)
  (if (listp x)
      (with-output-to-string (out) (write-element x out))
      (if (stringp x) (string-append "\"" x "\"") (word-text x))))

(defun element-plain-text (x) (if (stringp x) x (element-text x)))

(defun sentence-text (proposition)
  (with-output-to-string (out) (write-sentence proposition out)))

(defun write-elements (elements separator out)
  (while elements
    (write-element (pop elements) out)
    (when elements (write-string separator out))))

(defun write-element (x out)
  (case (car x)
    ((|name| |filesegment|) (write-elements (cdr x) " " out))
    (|unit| (write-format out "~a ~a" (number-value x) (units-text (number-marking x))))
    (|label| (write-elements (append (number-marking x) (list (number-value x))) " " out))
    (|tuple| (write-char #\< out)
             (write-elements (tuple-members x) ", " out)
             (write-char #\> out))
    (|proposition| (write-format out "`~a'" (sentence-text x)))
    (|class| (write-format out "ANY ~a" (words-text (class-words x) (class-values x))))
    (t (if (listp x) (write-elements x " " out) (write-string (element-text x) out)))))

;; Whether no blank goes between two words of a rule.
(defun adjoining-p (before after)
  (or (memb before '(|(| { |`| |'| ~))
      (memb after '(|)| } |,| |'|))
      (and (memb before '(< >)) (eq after '=))))

;; WORDS as a rule would have them, with each slot filled from VALUES.
(defun words-text (words values)
  (with-output-to-string (out)
    (while words
      (let ((word (pop words)))
        (write-element (if (listp word) (car (drop-first (second word) values)) word) out)
        (when (and words (not (adjoining-p word (car words)))) (write-char #\space out))))))

;;; Sentences

(defun begins-with-any-p (prefixes word)
  (for-any (prefix prefixes) (string-prefix-p prefix word)))

(defun article-before (word)
  (cond ((begins-with-any-p +consonant-sounds+ word) "a")
        ((begins-with-any-p +vowel-sounds+ word) "an")
        ((find-char (char-at (text-of word) 0) "AEIOU") "an")
        (t "a")))

;; Such as "will not be a witness".
(defun verb-text (relation negated)
  (let ((form (relation-form relation))
        (name (relation-name relation)))
    (join-strings `(,(verb-form-auxiliary form)
                    ,@(when negated '("not"))
                    ,@(when (verb-form-be form) '("be"))
                    ,@(when (eq (verb-form-kind form) 'noun) (list (article-before name)))
                    ,(string-downcase name))
                  " ")))

;; A sentence keeps no order of phrases, so all of a relation's print as its first was written.
(defun note-phrase-order (atom prepositions)
  (unless (getprop atom 'phrase-order) (putprop atom 'phrase-order prepositions)))

(defun phrase-rank (phrase relation)
  (let ((order (or (getprop (relation-atom relation) 'phrase-order) +phrase-order+)))
    (or (list-position (car phrase) order) (length order))))

;; Writes what follows a relation's name, given all its arguments but the subject.
(defun write-complements (relation arguments out)
  (when (relation-object relation)
    (write-format out " ~a" (element-text (pop arguments))))
  (dolist (phrase (sort-list (map-list (preposition (relation-prepositions relation))
                               (cons preposition (pop arguments)))
                             (lambda (a b) (< (phrase-rank a relation) (phrase-rank b relation)))))
    (write-format out " ~a ~a" (string-downcase (car phrase)) (element-text (cdr phrase)))))

(defun write-sentence (proposition out)
  (let ((relation (relation-named (proposition-relation proposition)))
        (arguments (proposition-arguments proposition)))
    (write-element (car arguments) out)
    (write-format out " ~a" (verb-text relation (proposition-negated proposition)))
    (write-complements relation (cdr arguments) out)))
