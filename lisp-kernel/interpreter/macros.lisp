;;; Macros, and the memory of what macro calls and CLISP forms have been translated to.

(defconstant +most-translations+ 4096)

;; For each form, a pair of what translated it and the result.
(defvar *translations* (make-eq-table))

;; Whatever changes a form in place, or what it means, must call this.
(defun forget-translations () (clear-table *translations*))

(defun user-macro (name) (or (getprop name '10macro) (getprop name 'macro)))

;; The system's macro NAME, unless the user has defined a function in its place.
(defun system-macro (name)
  (let ((definition (getd name)))
    (and (or (null definition) (system-code-p definition)) (getprop name 'macro-expander))))

;; TREE with each of NAMES replaced by its argument. An atom that ends NAMES stands for the rest.
(defun substitute-arguments (names arguments tree)
  (if (listp tree)
      (cons (substitute-arguments names arguments (car tree))
            (substitute-arguments names arguments (cdr tree)))
      (loop (cond ((nlistp names) (return (if (and names (eq names tree)) arguments tree)))
                  ((eq (pop names) tree) (return (car arguments))))
            (pop arguments))))

(defun computed-expansion (macro form)
  (let ((expansion (with-binding-scope
                     (bind-variable (car macro) (cdr form))
                     (eval-body (cdr macro)))))
    (if (eq expansion 'ignoremacro) form expansion)))

(defun user-expansion (macro form)
  (destructure (kind . body) macro
    (cond ((lambda-p macro) (cons macro (cdr form)))
          ((eq kind 'openlambda) (cons (cons 'lambda body) (cdr form)))
          ((eq kind '=) (cons body (cdr form)))
          ((and kind (litatom kind)) (computed-expansion macro form))
          (t (substitute-arguments kind (cdr form)
                                   (if (cdr body) (cons 'progn body) (car body)))))))

;; What FORM expands to, or FORM itself.
(defun expand-macro (form)
  (let ((name (car form)))
    (cond ((listp (user-macro name)) (user-expansion (user-macro name) form))
          ((system-macro name) (funcall (system-macro name) (cdr form)))
          (t form))))

(defun expandmacro (form quietly)
  (let ((expansion (if (listp form) (expand-macro form) form)))
    (cond (quietly expansion)
          (t (printdef expansion) (terpri)))))

;; In place of a macro: the form is a list of forms, and so is its translation.
(defconstant +body+ 'body)

;; A body with declarations is translated when they are run.
(defun fresh-body-translation (forms)
  (and (not (assoc '|CLISP:| forms)) (translate-clisp-forms forms)))

;; A list of what FORM means as a macro call or as CLISP, or NIL if it is neither.
(defun fresh-translation (form macro)
  (let ((expansion (if macro (expand-macro form) form)))
    (if (eq expansion form)
        (let ((translation (translate-clisp form)))
          (and translation (list translation)))
        (list expansion))))

;; The same, made only once. MACRO is the definition that it must have been made with.
(defun known-translation (form macro)
  (let ((entry (table-get *translations* form)))
    (if (and entry (eq (car entry) macro))
        (cdr entry)
        (let ((translation (if (eq macro +body+)
                               (fresh-body-translation form)
                               (fresh-translation form macro))))
          (when translation
            (when (>= (table-count *translations*) +most-translations+) (forget-translations))
            (table-put *translations* form (cons macro translation)))
          translation))))
