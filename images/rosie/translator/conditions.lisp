;;; Sentences as conditions. Each is the scope of its own pseudo-terms.

(defun translate-condition (sentence)
  (as-condition (translate-tree 'condition-translator sentence)))

(defun translate-conditions (sentences)
  (map-list (sentence sentences) (translate-condition sentence)))

(defmacro define-condition (kind parameters . body)
  `(define-translator condition-translator ,kind ,parameters ,@body))

(define-condition and sentences `(and ,@(translate-conditions sentences)))
(define-condition or sentences `(or ,@(translate-conditions sentences)))

(define-condition relation (subject negated verb name object phrases)
  (holds-form (translate-reference verb name subject object phrases t) negated))

;; A bare "is not a" asks for a negation. With restrictions, "not" negates the whole test.
(define-condition is-a (subject negated written)
  (let ((description (resolved-description written)))
    (cond ((and (not (restricted-p description))
                (or negated (not (description-variable description))))
           (prog1 (holds-form (class-reference description subject t) negated)
                  (when (description-variable description) (bind-description description nil))))
          (t (negated-form negated (membership-test subject description))))))

(defun opposite-sentence (sentence)
  (destructure (kind subject negated . others) sentence
    `(,kind ,subject ,(not negated) ,@others)))

;; The sentence that is true if the proposition TERM has TRUTH, if it is written out. Then its
;; relation can be private.
(defun quoted-sentence (term truth)
  (when (eq (car term) 'proposition)
    (if (eq truth 'true) (second term) (opposite-sentence (second term)))))

(defun proposition-form (form truth)
  (if (eq truth 'true) form `(opposite-proposition ,form)))

(define-condition provably (term negated truth)
  (let ((sentence (quoted-sentence term truth)))
    (negated-form negated
                  (if sentence
                      (translate-tree 'condition-translator sentence)
                      `(proposition-holds-p
                        ,(proposition-form (translate-existential-term term) truth))))))

(defun match-test (element pattern)
  (matching-form pattern (lambda (parts) `(match-element ,element ,parts))))

(define-condition matched (term negated pattern)
  (negated-form negated (match-test (translate-existential-term term) pattern)))

(define-condition compare (left negated function right)
  (let ((translate (if (eq function 'elements-equal-p)
                       #'translate-probing-term
                       #'translate-existential-term)))
    (negated-form negated
                  `(,function ,@(map-list (term (list left right)) (funcall translate term))))))

;;; Counting

;; The first member is the one that "that" means, unless there is a second.
(defun counting-form (search quantity)
  (let ((met (new-local)))
    `(let ((,met nil))
       ,(let ((several (search-form search `(or ,met (progn (setq ,met t) nil)))))
          (if (eq quantity 'several) several `(and (not ,several) ,met))))))

(defun quantity-test (quantity description)
  (let ((search (plan-search description)))
    (case quantity
      (some (first-member-form search))
      (none (not-form (first-member-form search)))
      (t (counting-form search quantity)))))

(define-condition there-is (nil quantity description) (quantity-test quantity description))

(define-condition has (owner quantity description)
  (quantity-test quantity
                 (with-phrase description 'of
                              (if (and (any-term-p owner) (neq quantity 'some))
                                  (cons 'some (cdr owner))
                                  owner))))
