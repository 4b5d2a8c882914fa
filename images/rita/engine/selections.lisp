;;; Selections of rules, goals and objects, and the actions that take one: DISPLAY and DELETE.

;; The forms of the attributes that ACTION sets.
(defun places-set (action)
  (destructure (operator a b c d) action
    (case operator
      (create-object (map-list (setting (cdr b)) (second setting)))
      (receive (cdr d))
      (t (and (changed-place action) (list (changed-place action)))))))

(defun places-tested (premise)
  (let ((places nil))
    (walk-form premise (lambda (part) (when (place-form-p part) (push part places))))
    places))

;; Whether PLACES, of the form of one of CLAUSES, gives the attribute and class that PLACE has.
(defun clauses-mention-p (clauses places place)
  (for-any (clause clauses)
    (for-any (other (funcall places (clause-form clause)))
      (and (eq (place-attribute other) (place-attribute place))
           (eq (place-kind other) (place-kind place))))))

(define-phrase that-set " THAT SET ~")
(define-phrase that-test " THAT TEST ~")

(defun rule-passes-p (rule filter)
  (case (car filter)
    (that-set (clauses-mention-p (rule-actions rule) #'places-set (second filter)))
    (that-test (clauses-mention-p (rule-premises rule) #'places-tested (second filter)))
    (t t)))

(defun all-rules-and-goals () (append (book-rules *rule-book*) (book-rules *goal-book*)))

;;; The value of a selection is a list of rules, goals and objects.

(define-form all-of (kind filter) "ALL ~S~"
  (filter-list (rule (book-rules (book-for kind))) (rule-passes-p rule filter)))

(define-form one-of (kind title) "~ ~" (list (need-rule kind title)))
(define-form all-objects nil "ALL OBJECTS" (all-things))
(define-form everything nil "ALL" (append (all-things) (all-rules-and-goals)))

;; Whether a number, a label or the rule's own search or creation picks one object of the class.
(defun singled-out-p (reference)
  (case (reference-binding reference)
    (numbered t)
    (found (or (reference-label reference) (neq (rule-kind (clause-rule *clause*)) 'actions)))))

(define-form objects (reference) "OBJECT ~"
  (or (and (not (singled-out-p reference)) (kind-things (reference-kind reference)))
      (list (need-thing reference))))

;;; The value of what is displayed is its text.

(define-form listing (selection) "~"
  (with-output-to-string (out)
    (dolist (item (form-value selection))
      (poll-interrupt)
      (if (thing-p item) (write-thing item out) (write-rule item out)))))

(define-form names-of (selection) "NAMES OF ~"
  (with-output-to-string (out)
    (dolist (rule (form-value selection)) (write-line (title-name (rule-title rule)) out))))

(define-form shown-value (form) "~"
  (let ((value (form-value form)))
    (with-output-to-string (out)
      (write-value value out t)
      (write-newline out))))

(define-phrase to-file " TO FILE ~")

(define-form display (displayed (nil file)) "DISPLAY ~~"
  (let ((text (form-value displayed)))
    (cond (file (append-to-file file text))
          (t (fresh-line *terminal*)
             (write-string text *terminal*)))))

(defun delete-rules (rules)
  (when (rule-title (clause-rule *clause*)) (mishap 'baddel))
  (dolist (rule rules) (remove-rule rule)))

(define-form delete (selection) "DELETE ~"
  (case (car selection)
    (objects (remove-thing (need-living-thing (second selection))))
    (all-objects (remove-all-things))
    (everything (delete-rules (all-rules-and-goals)) (remove-all-things))
    (t (delete-rules (form-value selection)))))
