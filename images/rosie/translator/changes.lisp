;;; Sentences as changes to the database: "assert", "deny" and "let".

(defvar *asserting* nil)

(defun translate-change (sentence asserting)
  (let ((*asserting* asserting))
    (as-action (translate-tree 'change-translator sentence))))

(defun translate-changes (sentences asserting)
  (sequence-form (map-list (sentence sentences) (translate-change sentence asserting))))

(defmacro define-change (kind parameters . body)
  `(define-translator change-translator ,kind ,parameters ,@body))

(defun change-form (reference negated asserting)
  (effect-form (sentence-call (if asserting 'assert-sentence 'deny-sentence) reference negated)))

(define-change and sentences (translate-changes sentences *asserting*))

(define-change relation (subject negated verb name object phrases)
  (change-form (translate-reference verb name subject object phrases nil) negated *asserting*))

;; Asserts or denies all that DESCRIPTION says of ELEMENT, a steady form: the noun first.
(defun describing-form (element description asserting)
  (let* ((noun (change-form (class-reference description (form-term element) nil) nil asserting))
         (binding (bind-description description element))
         (others (translate-restrictions binding (lambda (it) (translate-change it asserting)))))
    (close-binding binding)
    (sequence-form `(,noun
                     ,@others
                     ,@(when (lasting-variables-of description)
                         (list (effect-form (remembered-form description element))))))))

;; With restrictions, "not" exchanges asserting and denying.
(define-change is-a (subject negated written)
  (let ((description (resolved-description written)))
    (if (or (bare-description-p description) (and negated (not (restricted-p description))))
        (change-form (class-reference description subject nil) negated *asserting*)
        (describing-form (steady-form (translate-term subject)) description
                         (neq *asserting* negated)))))

(define-change provably (term negated truth)
  (let ((sentence (quoted-sentence term truth))
        (asserting (neq *asserting* negated)))
    (if sentence
        (translate-change sentence asserting)
        (effect-form `(,(if asserting 'assert-proposition 'deny-proposition)
                       ,(proposition-form (translate-term term) truth))))))

;;; What cannot be changed

(defconstant +comparison-names+
  '((elements-equal-p . "EQUALITY")
    (element-greater-p . "GREATER THAN") (element-at-least-p . "GREATER THAN OR EQUAL TO")
    (element-less-p . "LESS THAN") (element-at-most-p . "LESS THAN OR EQUAL TO")))

(defun refuse-change (what) (raise-fault (string-append "Attempt to assert or deny " what ".")))

(define-change compare (nil nil function) (refuse-change (cdr (assoc function +comparison-names+))))
(define-change matched () (refuse-change "IS MATCHED BY"))
(define-change there-is () (refuse-change "THERE IS"))
(define-change has () (refuse-change "THERE IS"))
(define-change or () (refuse-change "OR"))

;;; Let

(defun plain-assignment (description reference value)
  (let ((relation (reference-relation reference))
        (element (remembered-form description value)))
    (bind-description description nil)
    (if (held-directly-p relation)
        `(setq ,(private-variable relation) ,element)
        `(assign-member ,(reference-place reference) ,(key-form (reference-arguments reference))
                        ,element))))

;; Denies DESCRIPTION of each stored element that it fits.
(defun eviction-form (description)
  (let* ((scope *scope*)
         (search (plan-search description))
         (local (search-local search))
         (denial (as-action (describing-form local description nil))))
    (setq *scope* scope)
    `(each-stored-member ,(search-place search) ,(key-form (search-arguments search))
                         (lambda (,local) ,(and-form (search-test search) denial)))))

;; A class element in a phrase is the very argument that is stored.
(defun assigned-description (description)
  (with-phrases description
                (map-list (phrase (description-phrases description))
                  (cons (car phrase) (form-term (steady-form (translate-term (cdr phrase))))))))

;; VALUE is a term. It is evaluated before the old elements go.
(defun assignment (written value)
  (if (restricted-p written)
      (let* ((description (assigned-description written))
             (element (steady-form (translate-term value))))
        (prog1 (sequence-form (list (eviction-form description)
                                    (describing-form element description t)))
               (rebind-as-written written)))
      (let ((reference (class-reference written nil nil)))
        (effect-form (plain-assignment written reference (translate-term value))))))

(defun translate-assignment (left right)
  (cond ((eq (car left) 'the) (assignment (resolved-description (second left)) right))
        ((eq (car right) 'the)
         (let ((value (form-term (steady-form (translate-term left)))))
           (assignment (resolved-description (second right)) value)))
        (t (raise-fault "Illegal LET action; one TERM must be THE DESC or TERM'S DESC"))))
