;;; TRACE, STOP AT and SET TRACE. A flag is (TRACE . attribute) or (STOP . attribute).

(defvar *trace-level* 0)

;; The levels at which SET TRACE reports each thing.
(define-constants +trace-tests+ 1 +trace-outcomes+ 2 +trace-changes+ 3 +trace-actions+ 4)

(defun flagged-p (flags flag attribute)
  (for-any (entry flags)
    (and (eq (car entry) flag) (or (null (cdr entry)) (eq (cdr entry) attribute)))))

;; Taking a flag off a whole object takes it off its attributes too.
(defun changed-flags (flags flag attribute wanted)
  (let ((others (filter-list (entry flags)
                  (not (and (eq (car entry) flag)
                            (or (eq (cdr entry) attribute) (and (null attribute) (not wanted))))))))
    (if wanted (cons (cons flag attribute) others) others)))

;; The class of REFERENCE, and the objects that it has now.
(defun kind-and-things (reference)
  (cons (reference-kind reference) (kind-things (reference-kind reference))))

;; The rules, objects and classes whose flags SELECTION changes. A class gives its to new objects.
(defun flag-holders (selection)
  (destructure (operator a b) selection
    (case operator
      (attribute (cond ((bound-thing b) (list (bound-thing b)))
                       ((reference-number b) (unbound-reference b))
                       (t (kind-and-things b))))
      (objects (if (or (reference-label a) (eq (reference-binding a) 'numbered))
                   (list (need-thing a))
                   (kind-and-things a)))
      ((all-objects everything) (cons 'new-kinds (append *all-kinds* (form-value selection))))
      (t (form-value selection)))))

(defun change-flags (selection flag wanted)
  (let* ((attribute (and (form-is-p selection 'attribute) (place-attribute selection)))
         (change (lambda (flags) (changed-flags flags flag attribute wanted))))
    (dolist (holder (flag-holders selection))
      (cond ((rule-p holder) (setf (rule-flags holder) (funcall change (rule-flags holder))))
            ((thing-p holder) (setf (thing-flags holder) (funcall change (thing-flags holder))))
            ((kind-p holder) (setf (kind-flags holder) (funcall change (kind-flags holder))))
            (t (setq *flags-for-all* (funcall change *flags-for-all*)))))))

(define-form trace (selection) "TRACE ~" (change-flags selection 'trace t))
(define-form untrace (selection) "UNTRACE ~" (change-flags selection 'trace nil))
(define-form stop-at (selection) "STOP AT ~" (change-flags selection 'stop t))
(define-form unstop (selection) "UNSTOP ~" (change-flags selection 'stop nil))

(define-form set-trace (level) nil
  (forget-verdicts)
  (setq *trace-level* level))

(defun announce (control . arguments)
  (fresh-line *terminal*)
  (write-char #\[ *terminal*)
  (format-list *terminal* control arguments)
  (write-line "]" *terminal*))

(defun write-trace (control . arguments)
  (pause-if-screen-is-full)
  (apply #'announce (cons control arguments)))

(defun trace-test (rule)
  (when (>= *trace-level* +trace-tests+) (write-trace "Testing ~a" (rule-name rule))))

(defun trace-outcome (rule outcome)
  (when (>= *trace-level* +trace-outcomes+)
    (write-trace "~a is ~a" (rule-heading rule) (if outcome "true" "false")))
  outcome)

(defun trace-firing (rule)
  (when (or (>= *trace-level* +trace-actions+) (flagged-p (rule-flags rule) 'trace))
    (write-trace "~a fires" (rule-heading rule))))

(defun trace-action (action)
  (when (>= *trace-level* +trace-actions+)
    (write-trace "Doing ~a" (let ((*shown-frame* *frame*)) (form-text action)))))

(defun trace-change (thing attribute value)
  (when (or (>= *trace-level* +trace-changes+) (flagged-p (thing-flags thing) 'trace attribute))
    (write-trace "Setting ~a to ~a" (slot-name thing attribute) (value-text value))))
