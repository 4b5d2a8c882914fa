;;; Defining rulesets and running rules.
;;;
;;; A ruleset is the function named by its key: its role and its relation, as in
;;; |generator is-a GAP FROM TO|. A procedure takes its arguments, a predicate likewise, and a
;;; generator a consumer first. Translated code calls a procedure's key directly.

(defconstant +translation-version+ 1)

;; LINES holds the header's line and then each rule's. FUNCTION is nil until the first call.
(defrecord ruleset key title file lines code function traced)

(defvar *ruleset-keys* nil)

(defun ruleset-keys () (reverse *ruleset-keys*))
(defun ruleset-named (key) (getprop key 'rosie-ruleset))

(defun ruleset-key-for (role relation) (spelled-atom (list role relation)))
(defun key-role (key) (car (spelled-words key)))

(defun key-relation (key)
  (relation-named (intern-string (join-strings (cdr (spelled-words key)) " "))))

;; Tells a relation about the generator or predicate at KEY.
(defun link-ruleset (key repeats)
  (case (key-role key)
    (|generator| (setf (relation-generator (key-relation key)) key)
                 (setf (relation-repeats (key-relation key)) repeats))
    (|predicate| (setf (relation-predicate (key-relation key)) key))
    (|contrary| (setf (relation-contrary (key-relation key)) key))))

(defun system-code-form-p (code) (eq (car code) 'nlambda))

;; The arguments are already values. It is a copy, since CLISP is translated in place.
(defun system-lambda (code) (cons 'lambda (copy (cdr code))))

(defun compile-ruleset (ruleset)
  (let ((code (ruleset-code ruleset)))
    (setf (ruleset-function ruleset)
          (if (system-code-form-p code)
              (system-ruleset-function (ruleset-key ruleset) (system-lambda code))
              (compile-source code (ruleset-key ruleset))))
    (publish-ruleset ruleset)))

;; Gives the key the definition that suits the ruleset's state.
(defun publish-ruleset (ruleset)
  (putd (ruleset-key ruleset)
        (cond ((null (ruleset-function ruleset))
               (lambda arguments
                 (compile-ruleset ruleset)
                 (apply (ruleset-key ruleset) arguments)))
              ((ruleset-traced ruleset) (traced-function ruleset))
              (t (ruleset-function ruleset)))))

(defun unit-lines (unit)
  (map-list (part (filter-list (part (unit-parts unit)) (memb (part-kind part) '(header rule))))
    (part-line part)))

(defun loaded-function (unit object)
  (if (system-code-form-p (unit-code unit))
      (system-ruleset-function (unit-key unit) (load-object object))
      (load-object object)))

(defun install-unit (unit file object)
  (let* ((key (unit-key unit))
         (old (ruleset-named key))
         (ruleset (make-ruleset key (unit-title unit) file (unit-lines unit) (unit-code unit)
                                (and object (loaded-function unit object))
                                (and old (ruleset-traced old)))))
    (unless old (push key *ruleset-keys*))
    (putprop key 'rosie-ruleset ruleset)
    (publish-ruleset ruleset)
    (link-ruleset key t)))

;;; Rules. The code of one is (ONCE form), or (LAMBDA NIL form) if it has a loop.

(defun compile-unit (unit)
  (let ((code (unit-code unit)))
    (case (car code)
      (nlambda (interlisp-object (unit-key unit) (system-lambda code)))
      (once (compile-object (list 'lambda nil (second code)) 'rosie-rule))
      (t (compile-object code (or (unit-key unit) 'rosie-rule))))))

(defun run-unit (unit file object)
  (let ((code (unit-code unit))
        (invocation (enter-ruleset (make-rule-origin file (unit-number unit)
                                                     (part-line (car (unit-parts unit)))))))
    (cond (object (funcall (load-object object)))
          ((eq (car code) 'once) (evaluate-translation (second code) nil))
          (t (funcall (compile-source code 'rosie-rule))))
    (leave-ruleset invocation nil)))
