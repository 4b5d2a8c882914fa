;;; Predicates. A relation gives T, nil, or UNKNOWN if a value that it needs is not known.

(defrecord relation function affirmed denied)

(defmacro define-relation (name (subject object) affirmed denied . body)
  (let ((function (join-names 'relation- name '-holds)))
    `(progn (defun ,function (,subject ,object) ,@body)
            (putprop ',name 'rita-relation (make-relation ',function ,affirmed ,denied)))))

;; Runs BODY if the values A and B are both known. A goal does not ask for B in vain.
(defmacro with-known ((a a-form) (b b-form) . body)
  `(let* ((,a ,a-form)
          (,b (and (or ,a (not *deducing*)) ,b-form)))
     (if (and ,a ,b) (progn ,@body) 'unknown)))

(define-relation same (subject object) "~ IS ~" "~ IS NOT ~"
  (with-known (a (form-value subject)) (b (form-value object))
    (same-value-p a b)))

;; The slot that FORM names, if a verdict is being kept.
(defun watchable-slot (form)
  (and *verdict* (place-form-p form)
       (mention-slot (need-thing (place-reference form)) (place-attribute form))))

;; Watches SLOT, if there is one, for any change but the TREND that cannot alter the outcome.
(defun watch-except (slot trend)
  (when slot
    (case trend
      (rise (watch (slot-risers slot)))
      (fall (watch (slot-fallers slot)))
      (t (watch (slot-watchers slot))))))

(definline operand-value (form slot) (if slot (slot-value slot) (form-value form)))

;; T if the value of SUBJECT minus that of OBJECT has a sign of LEAST or more, else nil or UNKNOWN.
(defun ranks-above (subject object least)
  (let* ((high (watchable-slot subject))
         (low nil)
         (outcome (with-known (a (operand-value subject high))
                              (b (operand-value object (setq low (watchable-slot object))))
                    (>= (value-order a b) least))))
    (watch-except high (case outcome ((t) 'rise) ((nil) 'fall)))
    (watch-except low (case outcome ((t) 'fall) ((nil) 'rise)))
    outcome))

(defun opposite-outcome (outcome) (if (eq outcome 'unknown) outcome (not outcome)))

(defmacro define-inequality (name words form)
  `(define-relation ,name (subject object)
       ,(string-append "~ IS " words " ~") ,(string-append "~ IS NOT " words " ~")
     ,form))

(define-inequality greater "GREATER THAN" (ranks-above subject object 1))
(define-inequality at-least "GREATER THAN OR EQUAL TO" (ranks-above subject object 0))
(define-inequality less "LESS THAN" (opposite-outcome (ranks-above subject object 0)))
(define-inequality at-most "LESS THAN OR EQUAL TO"
  (opposite-outcome (ranks-above subject object 1)))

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
(define-relation in (subject object) "~ IS IN ~" "~ IS NOT IN ~"
  (let* ((value (form-value subject))
         (slot (watchable-slot object))
         (outcome (member-holds value (operand-value object slot))))
    (watch-except slot (and (eq outcome t) 'rise))
    outcome))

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
