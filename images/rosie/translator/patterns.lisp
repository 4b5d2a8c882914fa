;;; Patterns. The form for one gives its parts, with terms evaluated and variables numbered.

;; The variables of the pattern being translated, last first.
(defvar *pattern-variables* nil)

(defun subpatterns-form (kind parts)
  (list-form (append (when kind (list (quoted kind)))
                     (map-list (part parts) (subpattern-form part)))))

;; Terms are evaluated before the match, when the pattern's own variables have no values yet.
(defun pattern-term-form (term)
  (destructure (kind word . others) term
    (when (and (eq kind 'name) (null others) (memb word *pattern-variables*)
               (not (variable-binding word)))
      (raise-fault (string-append "Unbound local variable: " word))))
  (translate-term term))

(defun subpattern-form (part)
  (case (car part)
    (text (let ((form (pattern-term-form (second part))))
            (if (stringp form) form (list-form (list ''text form)))))
    ((one-of each-of sequence) (subpatterns-form (car part) (cdr part)))
    (bind (destructure (name kind bound) (cdr part)
            (unless (memb name *pattern-variables*) (push name *pattern-variables*))
            (list-form (list ''bind (1- (length (memb name *pattern-variables*))) (quoted kind)
                             (subpattern-form bound)))))
    (t (quoted part))))

(defun translate-pattern (pattern)
  (let ((*pattern-variables* nil)) (subpatterns-form nil pattern)))

;; A variable in a branch of "one of" that was not taken is left as it was.
(defun pattern-assignments (names values)
  (let ((index -1))
    (append-map (name names)
      (incf index)
      (push (make-binding name) *scope*)
      (let ((variable (named-variable name)))
        (when (memb variable *lasting-variables*)
          `((setq ,variable (or (vref ,values ,index) ,variable))))))))

;; MATCHER makes, from the form for PATTERN's parts, a form that gives its bound elements or nil.
;; The result is true if that does, and sets the variables.
(defun matching-form (pattern matcher)
  (let* ((*pattern-variables* nil)
         (match (funcall matcher (subpatterns-form nil pattern)))
         (values (new-local))
         (assignments (pattern-assignments (reverse *pattern-variables*) values)))
    (if assignments
        `(let ((,values ,match)) (and ,values (progn ,@assignments t)))
        match)))
