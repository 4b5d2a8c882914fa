;;; The chain of running rulesets, kept for error messages, and the errors themselves.

;; ORIGIN is a ruleset's key, or for a rule outside any, a rule-origin. CALLEE is a record for the
;; next call to use again, so that calls make no garbage.
(defrecord invocation origin rule caller callee)
(defrecord rule-origin file number line)

;; Never bound, so that after an error it still tells where that was. The outermost has no origin.
(defvar *invocation* (make-invocation))

(defconstant +most-callers-shown+ 12)

;; Control-T sets this. Every loop and every invocation looks at it.
(defvar *inform-wanted* nil)

(definline poll-inform () (when *inform-wanted* (inform)))

(defun new-callee (caller) (setf (invocation-callee caller) (make-invocation)))

(definline enter-ruleset (origin)
  (poll-inform)
  (unchecked
    (let* ((caller *invocation*)
           (invocation (or (invocation-callee caller) (new-callee caller))))
      (setf (invocation-origin invocation) origin)
      (setf (invocation-rule invocation) 0)
      (setf (invocation-caller invocation) caller)
      (setq *invocation* invocation))))

(definline at-rule (invocation number)
  (unchecked (setf (invocation-rule invocation) number)))

(definline leave-ruleset (invocation result)
  (setq *invocation* (unchecked (invocation-caller invocation)))
  result)

;; A generator's "return" yields its own invocation, which no consumer can be holding.
(definline leave-generator (invocation result)
  (leave-ruleset invocation (unless (eq result invocation) result)))

;; The consumer is the caller's code, so for a while the generator is not running. Its record is
;; still in use, and so is taken out of the chain of callees.
(defun produce-element (invocation consumer element)
  (unchecked
    (let ((caller (invocation-caller invocation)))
      (setf (invocation-callee caller) (invocation-callee invocation))
      (prog1 (funcall consumer (leave-ruleset invocation element))
             (setf (invocation-callee invocation) (invocation-callee caller))
             (setf (invocation-callee caller) invocation)
             (setq *invocation* invocation)))))

;;; Places

(defun rule-running-p () (invocation-origin *invocation*))

(defun file-place (file line)
  (if (and file line) (format-string ", ~a:~a" file line) ""))

(defun ruleset-place (ruleset number)
  (let ((lines (ruleset-lines ruleset)))
    (string-append (ruleset-title ruleset)
                   (if (> number 0) (string-append ", rule " number) "")
                   (file-place (ruleset-file ruleset) (car (drop-first number lines))))))

;; Nil for a typed rule.
(defun invocation-place (invocation)
  (let ((origin (invocation-origin invocation)))
    (cond ((litatom origin) (ruleset-place (ruleset-named origin) (invocation-rule invocation)))
          ((rule-origin-file origin)
           (string-append "file rule " (rule-origin-number origin)
                          (file-place (rule-origin-file origin) (rule-origin-line origin)))))))

;; Of a long chain, only the two ends are named.
(defun running-places ()
  (let ((chain nil) (invocation *invocation*) (half (iquotient +most-callers-shown+ 2)))
    (while (invocation-origin invocation)
      (push invocation chain)
      (setq invocation (invocation-caller invocation)))
    (let ((hidden (- (length chain) +most-callers-shown+)))
      (if (> hidden 1)
          (append (places-of (drop-first (+ hidden half) chain))
                  (list (format-string "~a more rulesets" hidden))
                  (places-of (take-first half chain)))
          (places-of chain)))))

(defun places-of (oldest-first)
  (remove-eq nil (map-list (invocation (reverse oldest-first)) (invocation-place invocation))))
