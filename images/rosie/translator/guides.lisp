;;; Finding the clues in a search's restrictions; see database/guides.lisp.

(defun conjuncts (form)
  (if (eq (car form) 'and) (append-map (part (cdr form)) (conjuncts part)) (list form)))

(defun key-argument-forms (form)
  (cond ((null form) nil)
        ((and (eq (car form) 'list) (equal (second form) ''|arguments|)) (cddr form))
        ((and (eq (car form) 'quote) (several-arguments-p (second form)))
         (map-list (element (cdr (second form))) (quoted element)))
        (t (list form))))

;; A form that gives what FORM does, or nil, and does nothing else. Nil if there is none.
(defun harmless-form (form local)
  (cond ((eq form local) (quoted +it+))
        ((trivial-form-p form) form)
        ((memb (car form) '(variable-value anaphor-value the-argument the-held-member))
         (second form))
        ((memb (car form) '(add-elements subtract-elements multiply-elements))
         `(integer-operation ',(car form) ,(harmless-form (second form) local)
                             ,(harmless-form (third form) local)))
        ((and (eq (car form) 'the-member) (neq (third form) local))
         (let ((key (harmless-form (third form) local)))
           (when (or key (null (third form))) `(stored-member ,(second form) ,key))))))

;; The form for the clue that TEST gives about LOCAL, or nil.
(defun clue-form (test local)
  (destructure (function place subject key truth) test
    (when (and (eq function 'holds) (equal truth ''true))
      (let* ((arguments (cons subject (key-argument-forms key)))
             (forms (map-list (form arguments) (harmless-form form local))))
        (when (and (memb local arguments) (not (memb nil forms)))
          (list-form (cons place forms)))))))

(defun clue-forms (tests local)
  (let ((clue (clue-form (car tests) local)))
    (when clue (cons clue (clue-forms (cdr tests) local)))))

(defun guided-search-form (search consumer)
  (let ((place (search-place search))
        (key (key-form (search-arguments search)))
        (guide (list-form (clue-forms (conjuncts (search-test search)) (search-local search)))))
    (cond ((null guide) `(each-member ,place ,key ,consumer))
          ((literal-form-p guide) `(each-guided-member ,place ,key ,guide ,consumer))
          (t `(each-guided-member ,place ,key (lambda nil ,guide) ,consumer)))))
