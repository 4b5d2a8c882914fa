;;; What names mean while a rule is translated: private relations, variables and "that".
;;;
;;; A description's element is in a Lisp variable of its own, a local, which serves while its loop
;;; or test lasts. Only if the rule refers to it later is it also copied to a variable of the whole
;;; rule. Likewise a private class is a variable unless it is used as more than that. Both facts are
;;; found too late, so translation is repeated until it learns nothing new.

(defvar *ruleset-kind* nil)
(defvar *private-names* nil)
(defvar *stored-names* nil)             ; the private names that need stores
(defvar *private-relations* nil)        ; an alist from the relations used to their variables

(defvar *scope* nil)                    ; the rule's bindings, latest first
(defvar *lasting-variables* nil)
(defvar *local-count* 0)
(defvar *rule-loops* nil)

;; The local that a relative clause is about.
(defvar *antecedent* nil)

(defvar *revised* nil)

;; Descriptions that create or repeat others are translated more than once, so nesting multiplies.
(defconstant +most-locals+ 10000)

(defun call-until-settled (function)
  (loop (let* ((*revised* nil)
               (result (funcall function)))
          (unless *revised* (return result)))))

(defmacro until-settled body `(call-until-settled (lambda () ,@body)))

;; If this is news, the rule must be translated again.
(defun make-lasting (variable)
  (unless (memb variable *lasting-variables*)
    (push variable *lasting-variables*)
    (setq *revised* t)))

;; A translation's variables have blanks or small letters, and so are no one else's.
(defun translation-variable (kind name) (spelled-atom (list kind name)))

(defvar *numbered-variables* (make-eq-table))

(defun numbered-variable (number)
  (or (table-get *numbered-variables* number)
      (table-put *numbered-variables* number (intern-string (string-append "element " number)))))

(defun check-complexity ()
  (when (> *local-count* +most-locals+) (raise-fault "The rule is too complex")))

(defun new-local ()
  (check-complexity)
  (numbered-variable (incf *local-count*)))

;;; Variables and "that"

;; DESCRIPTION is nil for a pattern's variable, and LOCAL is nil once it is out of reach.
(defrecord binding variable description local)

(defun binding-noun (binding)
  (and (binding-description binding) (description-noun (binding-description binding))))

(defun named-variable (name) (translation-variable '|variable| name))
(defun anaphoric-variable (noun) (translation-variable '|that| noun))

(defun bind-description (description local)
  (car (push (make-binding (description-variable description) description local) *scope*)))

(defun close-binding (binding) (setf (binding-local binding) nil))

(defun variable-binding (name) (find-first (binding *scope*) (eq (binding-variable binding) name)))
(defun noun-binding (noun) (find-first (binding *scope*) (eq (binding-noun binding) noun)))

;; READER checks that the rule's VARIABLE has been set.
(defun binding-reference (binding variable reader name)
  (or (binding-local binding)
      (progn (make-lasting variable)
             `(,reader ,variable ',name))))

(defun variable-reference (name)
  (binding-reference (variable-binding name) (named-variable name) 'variable-value name))

(defun anaphor-reference (noun)
  (binding-reference (or (noun-binding noun)
                         (raise-fault (string-append "Can't find THAT reference: " noun)))
                     (anaphoric-variable noun) 'anaphor-value noun))

(defun lasting-variables-of (description)
  (when *lasting-variables*
    (filter-list (variable (cons (anaphoric-variable (description-noun description))
                                 (when (description-variable description)
                                   (list (named-variable (description-variable description))))))
      (memb variable *lasting-variables*))))

;; FORM, with its value kept for later references to DESCRIPTION.
(defun remembered-form (description form)
  (dolist (variable (lasting-variables-of description) form)
    (setq form `(setq ,variable ,form))))

;; DESCRIPTION itself, or the earlier one that its "such" stands for.
(defun resolved-description (description)
  (if (description-such description)
      (let* ((noun (description-noun description))
             (earlier (binding-description
                       (or (noun-binding noun)
                           (raise-fault (string-append "Can't find SUCH reference: " noun))))))
        (with-phrases earlier
                      (append (description-phrases description) (description-phrases earlier))))
      description))

;;; Private relations

(defun private-name-p (name) (memb name *private-names*))

(defun plain-class (name) (spell-relation '|is-a| name nil nil))

(defun private-variable (relation)
  (cdr (or (assoc relation *private-relations*)
           (car (push (cons relation (translation-variable '|private| relation))
                      *private-relations*)))))

;; Whether the variable of a private RELATION holds its one element, and not a store.
(defun held-directly-p (relation)
  (let ((name (relation-name (relation-named relation))))
    (and (private-name-p name) (not (memb name *stored-names*)) (eq relation (plain-class name)))))

;; The form for RELATION's place in the database.
(defun place-form (relation)
  (let ((name (relation-name (relation-named relation))))
    (cond ((not (private-name-p name)) (quoted relation))
          (t (when (held-directly-p relation) (push name *stored-names*))
             (private-variable relation)))))

;;; Hoisting. A term may need to wrap the action or sentence that holds it: "every" in a loop, and
;;; a value that is used twice in a LET.

(defvar *wrappers* nil)                 ; functions from a form to a form, innermost first
(defvar *testing* nil)                  ; whether they wrap a condition

(defun call-hoisting (testing function)
  (let* ((*wrappers* nil)
         (*testing* testing)
         (form (funcall function)))
    (dolist (wrapper *wrappers* form)
      (setq form (funcall wrapper form)))))

(defmacro as-action body `(call-hoisting nil (lambda () ,@body)))
(defmacro as-condition body `(call-hoisting t (lambda () ,@body)))

(defmacro hoist ((form) . body) `(push (lambda (,form) ,@body) *wrappers*))

;; A form for FORM's value that may be used twice, or out of turn.
(defun steady-form (form)
  (if (trivial-form-p form)
      form
      (let ((local (new-local)))
        (hoist (body) `(let ((,local ,form)) ,body))
        local)))
