;;; Descriptions, as searches for members and as tests of one.

;; A relation, and the forms for its arguments in the order of the database. Some are probes if
;; PROBING is true. The subject comes first, if there is one.
(defrecord reference relation arguments probing)

;; These, like ELEMENT_TYPE, ask about a class element itself and not its members.
(defconstant +type-names+ '(thing class name number string tuple proposition filesegment))

(defun any-term-p (term) (eq (car term) 'any))

;; Terms are evaluated in the order written, which may not be the order of the arguments.
(defun steadied-forms (forms)
  (if (cdr (filter-list (form forms) (not (trivial-form-p form))))
      (map-list (form forms) (steady-form form))
      forms))

(defun ordered-arguments (leading phrases translate)
  (let* ((sorted (alphabetical-phrases phrases))
         (written (map-list (term (append leading (map-list (phrase phrases) (cdr phrase))))
                    (funcall translate term)))
         (forms (if (for-all (phrase phrases)
                      (eq (list-position phrase phrases) (list-position phrase sorted)))
                    written
                    (steadied-forms written))))
    (append (take-first (length leading) forms)
            (map-list (phrase sorted)
              (car (drop-first (+ (length leading) (list-position phrase phrases)) forms))))))

(defun translate-probing-term (term)
  (if (any-term-p term) (probe-form (second term)) (translate-term term)))

(defun reflective-p (verb name phrases)
  (and (eq verb '|is-a|) (if phrases (eq name 'element_type) (memb name +type-names+))))

(defun hoist-phrase-order (relation phrases)
  (let ((prepositions (map-list (phrase phrases) (car phrase))))
    (hoist (form) `(progn (note-phrase-order ',relation ',prepositions) ,form))))

;; The last preposition of DESCRIPTION, unless it is "of" or "(the" shows where the writer meant it.
(defun loose-preposition (description)
  (destructure (words start) (description-span description)
    (let ((preposition (caar (last (description-phrases description)))))
      (unless (or (eq preposition 'of) (and (> start 1) (eq (vref words (- start 2)) '|(|)))
        preposition))))

;; An argument TERM such as "the book to Ann" notes the phrase that its sentence could have taken.
(defun contested-term (term)
  (if (and (eq (car term) 'the) (description-phrases (second term)))
      (list 'the (second term) (loose-preposition (second term)))
      term))

(defun contested-phrases (phrases)
  (map-list (phrase phrases) (cons (car phrase) (contested-term (cdr phrase)))))

;; SUBJECT and OBJECT are terms or nil. If SEARCHING, "any" asks for members and is not an element.
(defun translate-reference (verb name subject object phrases searching)
  (let* ((relation (spell-relation verb name object (phrase-prepositions phrases)))
         (leading (remove-eq nil (list subject (contested-term object))))
         (probing (and searching
                       (not (reflective-p verb name phrases))
                       (or (for-any (term leading) (any-term-p term))
                           (for-any (phrase phrases) (any-term-p (cdr phrase)))))))
    (when (and (cdr phrases) (not searching) (neq verb '|go|))
      (hoist-phrase-order relation phrases))
    (make-reference relation
                    (ordered-arguments leading (contested-phrases phrases)
                                       (if probing #'translate-probing-term #'translate-term))
                    probing)))

(defun class-reference (description subject searching)
  (translate-reference '|is-a| (description-noun description) subject nil
                       (description-phrases description) searching))

(defun key-form (arguments)
  (if (cdr arguments) (list-form (cons ''|arguments| arguments)) (car arguments)))

(defun reference-place (reference) (place-form (reference-relation reference)))

(defun truth-form (negated) (if negated ''false ''true))

;; A call of FUNCTION on the place, subject, key and truth of a sentence.
(defun sentence-call (function reference negated)
  (destructure (subject . others) (reference-arguments reference)
    `(,function ,(reference-place reference) ,subject ,(key-form others) ,(truth-form negated))))

(defun holds-form (reference negated)
  (if (reference-probing reference)
      `(holds-fitting ,(reference-place reference) ,(list-form (reference-arguments reference))
                      ,(truth-form negated))
      (sentence-call 'holds reference negated)))

;; A term whose translation is FORM.
(defun form-term (form) (list 'form form))

;;; Restrictions

(defun restricted-p (description)
  (or (description-adjectives description) (description-clause description)))

;; The sentences that its adjectives and clauses say of the term (IT).
(defun restriction-sentences (description)
  (append (map-list (adjective (description-adjectives description))
            `(relation (it) nil |is| ,adjective))
          (when (description-clause description) (list (description-clause description)))))

;; The translations by FUNCTION of the restrictions on LOCAL. It is then the latest binding, so that
;; "that man" means the description and not a man mentioned in its clauses.
(defun translate-restrictions (binding function)
  (let ((*antecedent* (binding-local binding)))
    (prog1 (map-list (sentence (restriction-sentences (binding-description binding)))
             (funcall function sentence))
           (push binding *scope*))))

(defun restrictions-test (binding)
  (let ((description (binding-description binding)))
    (conjunction-form (append (translate-restrictions binding #'translate-condition)
                              (when (lasting-variables-of description)
                                (list (remembered-form description (binding-local binding))))))))

;;; Searches

;; TEST is the form that a member, in the LOCAL, must pass.
(defrecord search reference binding local test)

(defun plan-search (description)
  (let* ((resolved (resolved-description description))
         (reference (class-reference resolved nil t))
         (binding (bind-description resolved (new-local))))
    (make-search reference binding (binding-local binding) (restrictions-test binding))))

(defun search-description (search) (binding-description (search-binding search)))
(defun search-relation (search) (reference-relation (search-reference search)))
(defun search-arguments (search) (reference-arguments (search-reference search)))
(defun search-place (search) (reference-place (search-reference search)))

;; The form whose value is BODY's first that is not nil, for a member. It ends the local's reach.
(defun search-form (search body)
  (let* ((local (search-local search))
         (consumer `(lambda (,local) (poll-inform) ,(and-form (search-test search) body))))
    (close-binding (search-binding search))
    (cond ((held-directly-p (search-relation search))
           `(each-held-member ,(private-variable (search-relation search)) ,consumer))
          ((reference-probing (search-reference search))
           `(each-member-fitting ,(search-place search) ,(list-form (search-arguments search))
                                 ,consumer))
          (t (guided-search-form search consumer)))))

(defun unrestricted-search-p (search)
  (not (or (restricted-p (search-description search))
           (reference-probing (search-reference search)))))

;; The first member of a class without restrictions. FUNCTION finds it in a store, and READER in a
;; variable. OTHERS are further arguments for FUNCTION.
(defun direct-member-form (search function reader others)
  (close-binding (search-binding search))
  (remembered-form (search-description search)
                   (if (held-directly-p (search-relation search))
                       `(,reader ,(private-variable (search-relation search))
                                 ',(description-noun (search-description search)))
                       `(,function ,(search-place search) ,(key-form (search-arguments search))
                                   ,@others))))

;; The first member, or nil.
(defun first-member-form (search)
  (if (unrestricted-search-p search)
      (direct-member-form search 'first-member 'first-held-member)
      (search-form search (search-local search))))

(defun probe-form (description)
  (let ((search (plan-search description)))
    (close-binding (search-binding search))
    `(make-probe ,(search-place search) ,(list-form (search-arguments search))
                 ,(unless (eq (search-test search) t)
                    `(lambda (,(search-local search)) ,(search-test search))))))

;;; Tests

(defun bare-description-p (description)
  (not (or (restricted-p description) (description-variable description))))

;; Whether the value of the term SUBJECT fits DESCRIPTION.
(defun membership-test (subject description)
  (let* ((element (steady-form (translate-existential-term subject)))
         (noun-test (holds-form (class-reference description (form-term element) t) nil))
         (binding (bind-description description element)))
    (prog1 (and-form noun-test (restrictions-test binding))
           (close-binding binding))))
