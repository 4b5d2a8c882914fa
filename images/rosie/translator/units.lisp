;;; Whole rules and rulesets.

;; Calls TRANSLATE in a scope of its own. Gives its form, and whether that has a loop.
(defun translate-with-variables (translate)
  (let ((*lasting-variables* nil) (*scope* nil) (*local-count* 0) (*rule-loops* nil)
        (*antecedent* nil))
    (let ((form (until-settled (setq *scope* nil)
                               (setq *local-count* 0)
                               (funcall translate))))
      (list (if *lasting-variables*
                `(let ,(map-list (variable *lasting-variables*) (list variable nil)) ,form)
                form)
            *rule-loops*))))

(defun translate-rule (tree) (translate-with-variables (lambda () (translate-action tree))))

;; The value of BODY, or nil after adding to UNIT the fault that it raises in PART.
(defmacro noting-faults ((unit part) . body)
  `(let* ((*fault-index* (part-start ,part))
          (%result (catch-fault ,@body)))
     (cond ((fault-p %result) (add-fault ,unit %result) nil)
           (t %result))))

(defun file-rule-code (unit text)
  (let ((part (car (unit-parts unit))))
    (noting-faults (unit part)
      (destructure (form loops) (translate-rule (parse-part '<rule> part text))
        (if loops `(lambda nil ,form) `(once ,form))))))

;;; Rulesets

;; RULES are (part . tree), last first; the tree of a faulty one is nil.
(defrecord ruleset-body private order rules ended)

(defun declare-in-body (unit part body text)
  (let ((private (eq (part-kind part) 'private)))
    (cond ((ruleset-body-rules body) (raise-fault (misplaced-text part)))
          ((if private (ruleset-body-private body) (ruleset-body-order body))
           (raise-fault (format-string "Too many ~a declarations. ~a"
                                       (declaration-word part) +discarding-declaration+)))
          (t (let ((tree (noting-faults (unit part)
                           (parse-part (if private '<private-declaration> '<execute-declaration>)
                                       part text))))
               (cond ((null tree) (push (list part) (ruleset-body-rules body)))
                     (private (setf (ruleset-body-private body) tree))
                     (t (setf (ruleset-body-order body) tree))))))))

(defun add-to-body (unit part body text)
  (case (part-kind part)
    (end (setf (ruleset-body-ended body) t))
    (rule (push (list part) (ruleset-body-rules body))
          (setf (cdr (car (ruleset-body-rules body))) (parse-part '<rule> part text)))
    (header (push (list part) (ruleset-body-rules body))
            (raise-fault "MISSING END. Discarding an unexpected RULESET header"))
    ((private execute) (declare-in-body unit part body text))))

(defun parse-body (unit text)
  (let ((body (make-ruleset-body)))
    (dolist (part (cdr (unit-parts unit)))
      (noting-faults (unit part) (add-to-body unit part body text) nil))
    (unless (ruleset-body-ended body) (add-fault unit (cons (unit-start unit) "MISSING END.")))
    body))

;; For each rule, a list of its action; or nil if it is faulty. A rule that finds that a private
;; name needs a store makes the others stale.
(defun translate-rules (unit rules)
  (let ((faults (unit-faults unit)))
    (loop (let* ((stored *stored-names*)
                 (actions (map-list (rule rules)
                            (when (cdr rule)
                              (noting-faults (unit (car rule)) (translate-rule (cdr rule)))))))
            (when (eq stored *stored-names*) (return actions))
            (setf (unit-faults unit) faults)))))

(defun numbered-actions (translations)
  (let ((number 0))
    (map-list (translation translations)
      (sequence-form (list (effect-form `(at-rule |invocation| ,(incf number)))
                           (car translation))))))

;; The action that does one of ACTIONS, those from FIRST on, by the number in |choice|.
(defun dispatch-form (actions first)
  (if (cdr actions)
      (let ((half (iquotient (length actions) 2)))
        `(if (ilessp |choice| ,(+ first half))
             ,(bounded-form (dispatch-form (take-first half actions) first))
             ,(bounded-form (dispatch-form (drop-first half actions) (+ first half)))))
      (car actions)))

(defun repeated-form (action)
  `(loop (poll-inform) (let ((|exit| ,action)) (if |exit| (return |exit|) nil))))

(defun execution-form (order actions)
  (case (and actions order)
    (cyclically (repeated-form (sequence-form actions)))
    (randomly (repeated-form `(let ((|choice| (random-below ,(length actions))))
                                ,(dispatch-form actions 0))))
    (t (sequence-form actions))))

;; A parameter that needs no store is its class's variable.
(defun argument-variables (parameters)
  (let ((number 0))
    (map-list (name parameters)
      (if (memb name *stored-names*)
          (numbered-variable (decf number))
          (private-variable (plain-class name))))))

(defun argument-assertions (parameters variables)
  (append-map (name parameters)
    (let ((variable (pop variables)))
      (when (memb name *stored-names*)
        `((assert-sentence ,(private-variable (plain-class name)) ,variable nil 'true))))))

(defun private-bindings (arguments)
  (map-list (pair (filter-list (pair *private-relations*) (not (memb (cdr pair) arguments))))
    (list (cdr pair) (unless (held-directly-p (car pair)) `(private-store ',(car pair))))))

(defun ruleset-lambda (key form)
  (let* ((generator (eq *ruleset-kind* 'generator))
         (arguments (argument-variables *parameter-names*))
         (assertions (argument-assertions *parameter-names* arguments)))
    `(lambda (,@(when generator '(|consumer|)) ,@arguments)
       (let ((|invocation| (enter-ruleset ',key)) ,@(private-bindings arguments))
         ,@assertions
         (,(if generator 'leave-generator 'leave-ruleset) |invocation| ,form)))))

(defun repeated-names (names)
  (filter-list (name names) (memb name (cdr (memb name names)))))

(defun ruleset-translation (unit header text)
  (let* ((body (parse-body unit text))
         (*ruleset-kind* (unit-kind unit))
         (*parameter-names* (header-parameters header))
         (*private-names* (append *parameter-names* (ruleset-body-private body)))
         (*stored-names* (repeated-names *parameter-names*))
         (*private-relations* nil)
         (translations (translate-rules unit (reverse (ruleset-body-rules body)))))
    (when (and (ruleset-body-ended body) (not (memb nil translations)))
      (ruleset-lambda (unit-key unit)
                      (execution-form (ruleset-body-order body) (numbered-actions translations))))))

(defun system-ruleset-code (unit text)
  (let ((part (car (last (unit-parts unit)))))
    (noting-faults (unit part)
      (let ((form (and (eq (part-kind part) 'lisp)
                       (body-in-capitals (car (read-lisp-body text (part-start part)))))))
        (cond ((null form) (raise-fault "Unmatched left paren or missing body"))
              ((and (eq (car form) 'nlambda) (cdr form) (list-of-p #'word-atom-p (second form)))
               form)
              (t (raise-fault "Body is not a SPREAD-NLAMBDA expression.")))))))

(defun ruleset-unit-code (unit text)
  (let ((header (parse-part '<ruleset-header> (car (unit-parts unit)) text)))
    (if (header-system header)
        (system-ruleset-code unit text)
        (ruleset-translation unit header text))))

(defun translate-unit (unit text)
  (unless (eq (unit-kind unit) 'stray)
    (setf (unit-faults unit) nil)
    (setf (unit-code unit)
          (if (eq (unit-kind unit) 'rule) (file-rule-code unit text) (ruleset-unit-code unit text)))
    (setf (unit-faults unit) (sort-list (unit-faults unit) (lambda (a b) (< (car a) (car b))))))
  unit)
