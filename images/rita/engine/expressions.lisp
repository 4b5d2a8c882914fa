;;; The meaning of values: attributes of bound objects, lists and arithmetic.

;; The objects and pattern labels of the rule that is being tested or fired, by cell.
(defvar *frame* nil)

;; Whether a premise is being tested, and whether unknown attributes are to be deduced.
(defvar *testing* nil)
(defvar *deducing* nil)

(defun new-frame (rule) (make-vector (rule-size rule) nil))

(defun unbound-reference (reference)
  (let ((count (kind-size (reference-kind reference))))
    (if (or (eq count 0) (eq (reference-binding reference) 'numbered))
        (mishap 'unbound "there is no ~a" (form-text reference))
        (mishap 'unbound "~a could be any of ~a objects" (form-text reference) count))))

;; The object that REFERENCE means, or nil. Each verdict must watch a unique binding for itself.
(defun bound-thing (reference)
  (let ((cell (reference-cell reference)))
    (case (reference-binding reference)
      (found (vref *frame* cell))
      (unique (or (and (null *verdict*) (vref *frame* cell))
                  (setf (vref *frame* cell) (only-thing (reference-kind reference)))))
      (t (set-item (pool-members (kind-pool (reference-kind reference)))
                   (reference-number reference))))))

(definline need-thing (reference) (or (bound-thing reference) (unbound-reference reference)))

;; A rule may still read an object that it has deleted, but not change it.
(defun need-living-thing (reference)
  (let ((thing (need-thing reference)))
    (when (thing-deleted thing) (mishap 'unbound "~a has been deleted" (thing-name thing)))
    thing))

;; The parts of a form that names an attribute of an object.
(definline place-attribute (place) (second place))
(definline place-reference (place) (third place))
(defun place-kind (place) (reference-kind (place-reference place)))
(definline place-form-p (form) (or (eq (car form) 'attribute) (eq (car form) 'whose)))

(defun attribute-value (thing attribute)
  (if *testing*
      (let ((slot (mention-slot thing attribute)))
        (when *deducing* (pursue-slot thing slot))
        (watch (slot-watchers slot))
        (slot-value slot))
      (stored-value thing attribute)))

(define-form attribute (attribute reference) "the ~ OF ~"
  (attribute-value (need-thing reference) attribute))

(define-form whose (attribute reference) "WHOSE ~"
  (attribute-value (need-thing reference) attribute))

(define-form not-known nil "NOT KNOWN" nil)
(define-form grouped (value) "<~>" (form-value value))

(define-form tag-value (tag) "~"
  (for-any (cell (tag-cells tag)) (vref *frame* cell)))

(defun known-value (form)
  (or (form-value form) (mishap 'notknown "~a" (form-text form))))

(define-form list-of ((nil . members)) "(~)"
  (list-series (map-list (member members) (known-value member))))

(define-form size-of (list) "SIZE OF ~" (series-size (need-series (known-value list))))

(defun operate (operator a b)
  (case operator
    (+ (value-sum a b))
    (- (value-difference a b))
    (* (value-product a b))
    (/ (value-quotient a (need-divisor b)))))

(define-form calculation (operand . others) (series-template "" " " "")
  (let ((value (known-value operand)))
    (while others
      (setq value (operate (first others) value (known-value (second others))))
      (setq others (cddr others)))
    value))

(define-form every (attribute reference (nil . tests)) "the ~ OF EVERY ~~"
  (let ((*testing* t) (values nil))
    (dolist (thing (candidate-things reference tests) (list-series (dreverse values)))
      (poll-interrupt)
      (setf (vref *frame* (reference-cell reference)) thing)
      (when (for-all (test tests) (form-value test))
        (let ((value (attribute-value thing attribute)))
          (when value (push value values)))))))
