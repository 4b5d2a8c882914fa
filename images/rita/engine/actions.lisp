;;; Doing actions, and those that change the data base.

;; Whether the monitor is running, so that an interrupt suspends it rather than ends the command.
(defvar *running* nil)

;; SUCCESS or FAILURE, once a rule has asked to return.
(defvar *outcome* nil)

;; The value of FORM, which is begun again if it is interrupted and the user continues.
(defmacro patiently (form) `(call-patiently (lambda () ,form)))

(defun call-patiently (function)
  (let ((value (catch-error (number culprit) (funcall function)
                 (unless (and *running* (eq number +user-break+)) (lisp-error number culprit))
                 (drop-pending-commands)
                 (suspend "Interrupted")
                 '%again)))
    (if (eq value '%again) (call-patiently function) value)))

(defun do-action (clause)
  (setq *clause* clause)
  (patiently (trace-action (clause-form clause)))
  (patiently (form-value (clause-form clause))))

(defun do-actions (rule frame)
  (let ((*frame* frame))
    (dolist (clause (rule-actions rule)) (do-action clause))))

;; What is typed as a command is not stopped, so that a value can be changed during a stop.
(defun stop-before-change (thing attribute value)
  (when (and (flagged-p (thing-flags thing) 'stop attribute) (rule-title (clause-rule *clause*)))
    (suspend (format-string "Stopped in ~a before setting ~a to ~a"
                            (rule-name (clause-rule *clause*)) (slot-name thing attribute)
                            (value-text value)))))

(defun unchanged-p (old new)
  (or (eq old new) (and (string-p old) (same-text-p old new))))

;; GROWN is as for STORE-VALUE. Being set to NOT KNOWN lets an attribute be deduced again.
(defun assign-value (thing attribute value grown)
  (let* ((slot (mention-slot thing attribute))
         (old (slot-value slot)))
    (unless value (setf (slot-sought slot) nil))
    (unless (unchanged-p old value)
      (stop-before-change thing attribute value)
      (trace-change thing attribute value)
      (note-happening "The ~ of ~ became ~" attribute thing (or value '(not-known)))
      (unless (thing-deleted thing)
        (store-value thing slot value (and grown (eq old (slot-value slot))))))))

(defun assign-place (place value)
  (assign-value (need-living-thing (place-reference place)) (place-attribute place) value))

(define-form set-to (place value) "SET ~ TO ~" (assign-place place (form-value value)))

;; As ADD-THING, but traced and recorded.
(defun enter-thing (kind number settings)
  (let ((thing (add-thing kind number settings)))
    (note-happening "Object ~ added" thing)
    (dolist (setting settings thing)
      (note-happening "The ~ of ~ became ~" (car setting) thing (or (cdr setting) '(not-known))))))

(define-phrase initially "~ IS ~")

(define-form create-object (reference (nil . settings))
    (lambda (parts out)
      (write-format out "CREATE ~a" (indefinite-article (car parts)))
      (write-template "~~" parts out))
  (let* ((values (map-list (setting settings)
                   (cons (place-attribute (second setting)) (form-value (third setting)))))
         (old (bound-thing reference)))
    (when (and old (not (thing-deleted old))) (mishap 'overbound "~a" (thing-name old)))
    (setf (vref *frame* (reference-cell reference))
          (enter-thing (reference-kind reference) nil values))))

;;; Lists.

(defun need-position (form list)
  (let ((position (need-positive (known-value form))))
    (when (> position (series-size list))
      (mishap 'toobigval "member ~a of ~a" position (series-size list)))
    position))

(define-phrase as-first " AS FIRST MEMBER")
(define-phrase as-last " AS LAST MEMBER")
(define-phrase after-member " AFTER MEMBER ~")

(define-form put-into (value place where) "PUT ~ INTO ~~"
  (let* ((member (known-value value))
         (thing (need-living-thing (place-reference place)))
         (list (need-series (or (stored-value thing (place-attribute place)) (list-series nil))))
         (count (case (car where)
                  (as-first 0)
                  (after-member (need-position (second where) list))
                  (t (series-size list)))))
    (assign-value thing (place-attribute place) (series-with list count member) t)))

(define-phrase first-member "FIRST MEMBER")
(define-phrase last-member "LAST MEMBER")
(define-phrase numbered-member "MEMBER ~")
(define-phrase first-equal "FIRST ~")
(define-phrase every-equal "EVERY ~")

(defun removed-position (removal list)
  (case (car removal)
    (first-member (need-position 1 list))
    (last-member (need-position (imax 1 (series-size list)) list))
    (numbered-member (need-position (second removal) list))
    (t (let ((value (known-value (second removal))))
         (or (series-position list value) (mishap 'nomemb "~a" (brief-value value)))))))

(defun series-without-any (list value)
  (if (series-position list value)
      (list-series (filter-list (member (series-members list)) (not (same-value-p member value))))
      list))

(define-form remove-from (removal place) "REMOVE ~ FROM ~"
  (let ((list (need-series (known-value place))))
    (assign-place place (if (form-is-p removal 'every-equal)
                            (series-without-any list (known-value (second removal)))
                            (series-without list (removed-position removal list))))))

;;; The rest.

(define-form return-with (outcome) "RETURN ~" (setq *outcome* outcome))

(defun delay-seconds (count) (interruptibly (sleep-milliseconds (* 1000 count))))

(define-form delay (seconds) "DELAY ~ SECONDS" (delay-seconds (need-seconds (known-value seconds))))
