;;; Definitions by name and type, and loading only some of a file's.

;; For each type, the functions that get a name's definition, or NOBIND, and that set it.
(defvar *definition-types*
  (list (list 'fns (lambda (name) (or (virginfn name) 'nobind))
              (lambda (name new)
                (if (eq new 'nobind) (/putd name nil) (define (list (list name new))))))
        (list 'vars #'gettopval (lambda (name new) (saveset name new t 'noprint)))
        (list 'macros (lambda (name) (or (getprop name 'macro) 'nobind))
              (lambda (name new)
                (if (eq new 'nobind) (/remprop name 'macro) (/putprop name 'macro new))))))

(defun definition-type (type)
  (or (assoc (or type 'fns) *definition-types*) (error type "is not a file package type")))

(defun typed-definition (name type) (funcall (second (definition-type type)) name))
(defun hasdef (name type) (and (neq (typed-definition name type) 'nobind) name))

(defun typesof (name)
  (filter-list (type (mapcar *definition-types* #'car)) (hasdef name type)))

(defun getdef (name type)
  (unless (hasdef name type) (error name "has no such definition"))
  (copy (typed-definition name type)))

(defun putdef (name type definition)
  (funcall (third (definition-type type)) name definition)
  name)

(defun deldef (name type) (putdef name type 'nobind))

;; A function's calls of itself become calls of the copy.
(defun copydef (old new type)
  (let ((definition (getdef old type)))
    (putdef new type (if (eq type 'vars) definition (subst new old definition)))))

;;; Loading part of a file

(defun chosen-p (name choice) (or (eq choice t) (memb name (mklist choice))))

;; The names of those that were found.
(defun loadfns (names file flag)
  (let ((dfnflg (or flag dfnflg)))
    (append-map (form (readfile file))
      (and (eq (car form) 'defineq)
           (define (filter-list (entry (cdr form)) (chosen-p (car entry) names)))))))

(defun loadvars (names file)
  (append-map (form (readfile file))
    (when (and (memb (car form) '(rpaqq rpaq rpaq? rpaqh setq setqq)) (chosen-p (cadr form) names))
      (eval form)
      (list form))))

;; Loads all but the functions, and of those only NAMES.
(defun loadfrom (file names flag)
  (loadfns names file flag)
  (map-file-forms file filerdtbl (lambda (form) (unless (eq (car form) 'defineq) (eval form))))
  (infilep file))

(defun filedate (file)
  (let ((heading (and (infilep file) (car (readfile file)))))
    (and (eq (car heading) 'filecreated) (cadr heading))))
