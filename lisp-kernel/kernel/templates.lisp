;;; What macros are made with: patterns and templates. The first macros need these, so these use
;;; none.

;; Adds to FOUND a binding for each variable in PATTERN, which is matched to the form PATH.
(defun pattern-bindings (pattern path found)
  (cond ((null pattern) found)
        ((listp pattern)
         (pattern-bindings (car pattern) (list 'car path)
                           (pattern-bindings (cdr pattern) (list 'cdr path) found)))
        (t (cons (list pattern path) found))))

(defun bound-variables (bindings)
  (cond (bindings (cons (cond ((listp (car bindings)) (car (car bindings)))
                              (t (car bindings)))
                        (bound-variables (cdr bindings))))))

(defun bound-forms (bindings)
  (cond (bindings (cons (cons 'progn (cdr (car bindings))) (bound-forms (cdr bindings))))))

;; A form that runs BODY with BINDINGS, each a variable or a list of one and its value.
(defun binding-form (bindings body)
  (cons (cons 'lambda (cons (bound-variables bindings) body)) (bound-forms bindings)))

;; The function of a macro call's arguments, for the DEFINITION (pattern . body).
(defun expander-lambda (definition)
  (list 'lambda '(%form)
        (binding-form (pattern-bindings (car definition) '%form nil) (cdr definition))))

;; A form that builds TEMPLATE.
(defun template-form (template)
  (cond ((null (listp template)) (list 'quote template))
        ((eq (car template) '%comma) (car (cdr template)))
        ((null (eq (car (car template)) '%splice))
         (cons-form (template-form (car template)) (template-form (cdr template))))
        ((cdr template)
         (list '%append (car (cdr (car template))) (template-form (cdr template))))
        (t (car (cdr (car template))))))

;; The simplest form that conses the values of the forms HEAD and TAIL.
(defun cons-form (head tail)
  (cond ((eq (car tail) 'list) (cons 'list (cons head (cdr tail))))
        ((null (eq (car tail) 'quote)) (list 'cons head tail))
        ((eq (car head) 'quote) (list 'quote (cons (car (cdr head)) (car (cdr tail)))))
        ((car (cdr tail)) (list 'cons head tail))
        (t (list 'list head))))

(defmacro %backquote (template) (template-form template))

(defmacro let (bindings . body) (binding-form bindings body))

;; A copy of FRONT that ends in BACK.
(defun %append (front back)
  (let ((head (cons nil back)))
    (let ((last head))
      (loop (cond ((null (listp front)) (return (cdr head))))
            (setq last (%set-word last +cdr+ (cons (car front) back)))
            (setq front (cdr front))))))
