;;; Predicates. A relation gives T, nil, or UNKNOWN if a value that it needs is not known.

(defrecord relation function affirmed denied)

(defmacro define-relation (name (subject object) affirmed denied . body)
  (let ((function (join-names 'relation- name '-holds)))
    `(progn (defun ,function (,subject ,object) ,@body)
            (putprop ',name 'rita-relation (make-relation ',function ,affirmed ,denied)))))

;; A relation between the values of two forms, both of which must be known.
(defmacro define-comparison (name words . body)
  `(define-relation ,name (subject object)
       ,(string-append "~ IS" words " ~") ,(string-append "~ IS NOT" words " ~")
     (let* ((a (form-value subject))
            (b (and (or a (not *deducing*)) (form-value object))))
       (if (and a b) (progn ,@body) 'unknown))))

(define-comparison same "" (same-value-p a b))
(define-comparison less " LESS THAN" (< (value-order a b) 0))
(define-comparison at-most " LESS THAN OR EQUAL TO" (<= (value-order a b) 0))
(define-comparison greater " GREATER THAN" (> (value-order a b) 0))
(define-comparison at-least " GREATER THAN OR EQUAL TO" (>= (value-order a b) 0))

(define-relation known (subject object) "~ IS KNOWN" "~ IS NOT KNOWN"
  (and (case (car subject)
         ((attribute whose) (form-value subject))
         (t (unless-unknown (form-value subject))))
       t))

(defun member-holds (value list)
  (cond ((or (null value) (null list)) 'unknown)
        ((or (series-p value) (not (series-p list))) (mishap 'membf))
        (t (and (series-holds-p list value) t))))

;; A member that is found stays found however many more are put in.
(defun watched-member-holds (value place)
  (let* ((slot (mention-slot (need-thing (place-reference place)) (place-attribute place)))
         (outcome (member-holds value (slot-value slot))))
    (if (eq outcome t) (watch (slot-keepers slot)) (watch (slot-watchers slot)))
    outcome))

(define-relation in (subject object) "~ IS IN ~" "~ IS NOT IN ~"
  (let ((value (form-value subject)))
    (if (and *verdict* (form-is-p object 'attribute))
        (watched-member-holds value object)
        (member-holds value (form-value object)))))

(define-relation contains (subject specification) "~ CONTAINS ~" "~ DOES NOT CONTAIN ~"
  (clear-labels specification)
  (let* ((text (form-value subject))
         (parts (and text (unless-unknown (form-value specification)))))
    (if parts (and (fixp (seek-pattern parts (scalar-text text))) t) 'unknown)))

(defun write-test (parts out)
  (destructure (subject negated name object) parts
    (let ((relation (getprop name 'rita-relation)))
      (write-template (if negated (relation-denied relation) (relation-affirmed relation))
                      (list subject object) out))))

;; A goal concludes nothing from what could not be found out.
(define-form test (subject negated name object) #'write-test
  (let ((function (relation-function (getprop name 'rita-relation))))
    (if *deducing*
        (eq (car (or (unless-unknown (list (funcall function subject object))) '(unknown)))
            (not negated))
        (neq (eq (funcall function subject object) t) negated))))

;; Labels in the tests that are not reached are not known.
(define-form either tests (series-template "" "\n        OR " "")
  (dolist (test tests)
    (let ((object (car (last test))))
      (when (form-is-p object 'patterns) (clear-labels object))))
  (for-any (test tests) (form-value test)))

(define-phrase there-is
  (lambda (parts out)
    (destructure (negated reference tests) parts
      (write-format out "THERE IS ~a~a" (if negated "NOT " "") (indefinite-article reference))
      (write-template "~~" (list reference tests) out))))
