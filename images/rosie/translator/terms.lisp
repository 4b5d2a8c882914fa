;;; Terms. Each gives the form for its element, and a pseudo-term also hoists a loop.

(defun translate-term (term) (translate-tree 'term-translator term))

(defun translate-terms (terms) (map-list (term terms) (translate-term term)))

;; Where no stored sentence is sought, "any" in a condition is "some".
(defun translate-existential-term (term)
  (translate-term (if (any-term-p term) (cons 'some (cdr term)) term)))

(defmacro define-term (kind parameters . body)
  `(define-translator term-translator ,kind ,parameters ,@body))

(define-term form (form) form)
(define-term constant (element) (quoted element))
(define-term that (noun) (anaphor-reference noun))
(define-term it () (or *antecedent* (raise-fault "Can't find SUCH reference")))
(define-term slot (number) `(vref |class values| ,number))

(define-term name words
  (if (and (null (cdr words)) (variable-binding (car words)))
      (variable-reference (car words))
      (quoted (words-name words))))

(define-term tuple terms (list-form (cons ''|tuple| (translate-terms terms))))

(define-term operation (function left right)
  `(,function ,@(translate-terms (list left right))))

(define-term made (function pattern) `(,function ,(translate-pattern pattern)))

(define-term proposition (sentence)
  (destructure (nil subject negated verb name object phrases) sentence
    (let ((reference (translate-reference verb name subject object phrases nil)))
      `(make-proposition ',(reference-relation reference)
                         ,(list-form (reference-arguments reference))
                         ,(quoted negated)))))

;;; Articles

(defvar *parameter-names* nil)

;; A value that the rule refers to is found first, since loops hoisted later may need it.
(defun referable-form (description form)
  (if (lasting-variables-of description) (steady-form form) form))

(defun description-text (description)
  (string-downcase (words-text (description-words description))))

;; CONTESTED is nil, or the preposition of a phrase that could have gone elsewhere.
(defun definite-form (search contested)
  (let ((description (search-description search)))
    (if (unrestricted-search-p search)
        (direct-member-form search (if contested 'the-contested-member 'the-member)
                            (if (memb (description-noun description) *parameter-names*)
                                'the-argument
                                'the-held-member)
                            (when contested (list (quoted contested))))
        `(or ,(first-member-form search)
             (no-such-element ,(string-append "the " (description-text description)))))))

(define-term the (description contested)
  (let ((search (plan-search description)))
    (referable-form (search-description search) (definite-form search contested))))

;; DESCRIPTION with the terms of its phrases evaluated, once.
(defun evaluated-description (description)
  (let ((resolved (resolved-description description)))
    (with-phrases resolved
                  (map-list (phrase (description-phrases resolved))
                    (cons (car phrase)
                          (if (any-term-p (cdr phrase))
                              (cdr phrase)
                              (form-term (steady-form (translate-term (cdr phrase))))))))))

;; Lets a later "such" repeat DESCRIPTION as it was written, where its locals are out of reach.
(defun rebind-as-written (description)
  (bind-description description nil))

(defun invention-form (description)
  (let ((local (new-local)))
    `(let ((,local (invent-name ',(description-noun description))))
       ,(as-action (describing-form local description t))
       ,local)))

(define-term new (description)
  (let* ((written (resolved-description description))
         (form (invention-form (evaluated-description written))))
    (rebind-as-written written)
    (referable-form written form)))

;; A description that cannot be asserted is at fault only if it finds nothing.
(define-term a (description)
  (let* ((written (resolved-description description))
         (evaluated (evaluated-description written))
         (found (first-member-form (plan-search evaluated)))
         (scope *scope*)
         (created (catch-fault (invention-form evaluated))))
    (check-complexity)
    (setq *scope* scope)
    (rebind-as-written written)
    (referable-form written
                    `(or ,found ,(if (fault-p created) (error-form (cdr created)) created)))))

(define-term tuple-of (description)
  (let ((search (plan-search description))
        (members (new-local)))
    (setq *rule-loops* t)
    `(let ((,members nil))
       ,(search-form search (effect-form `(setq ,members (cons ,(search-local search) ,members))))
       (reversed-tuple ,members))))

;;; Pseudo-terms

;; A search for a counterexample in a condition, and a repetition in an action. LOOP makes the loop
;; from its body.
(defun universal-form (loop body)
  (if *testing* (not-form (funcall loop (not-form body))) (funcall loop body)))

(define-term every (description)
  (let ((search (plan-search description)))
    (setq *rule-loops* t)
    (hoist (form) (universal-form (lambda (body) (search-form search body)) form))
    (search-local search)))

(define-term some (description)
  (let* ((search (plan-search description))
         (local (search-local search)))
    (hoist (form)
      (if *testing*
          (search-form search form)
          `(let ((,local ,(first-member-form search))) (and ,local ,form))))
    local))

;; Each of TERMS is evaluated in its turn, and may have pseudo-terms of its own.
(defun listed-calls (terms consumer universal)
  (map-list (term terms)
    (negated-form (and *testing* universal)
                  (call-hoisting *testing*
                                 (lambda () `(funcall ,consumer ,(translate-term term)))))))

(defun constant-term-p (term)
  (or (eq (car term) 'constant)
      (and (eq (car term) 'name) (or (cddr term) (not (variable-binding (second term)))))))

(defun hoist-constants (terms universal local)
  (let* ((elements (list-form (translate-terms terms)))
         (loop (lambda (body) `(each-listed ,elements (lambda (,local) ,body)))))
    (hoist (form) (if universal (universal-form loop form) (funcall loop form)))))

(defun hoist-terms (terms universal local)
  (let* ((consumer (new-local))
         (calls (listed-calls terms consumer universal)))
    (hoist (form)
      `(let ((,consumer (lambda (,local) ,form)))
         ,(negated-form (and *testing* universal) `(or ,@calls))))))

(defun listed-form (terms universal)
  (let ((local (new-local)))
    (if (for-all (term terms) (constant-term-p term))
        (hoist-constants terms universal local)
        (hoist-terms terms universal local))
    local))

(define-term each-of terms (listed-form terms t))

(define-term one-of terms
  (if *testing* (listed-form terms nil) (translate-term (car terms))))
