;;; Class elements. One outlives its rule, so it holds the words of its description, with slots for
;;; what only that rule knows: its variables, its "that" and its private classes. The words are
;;; translated when the class is first used.

;; Whether WORD, between the words EARLIER (last first) and NEXT, is a variable of the rule, and
;; not a noun or a variable of the description's own.
(defun outer-variable-p (word earlier next)
  (and earlier (plain-word-p word) (variable-binding word)
       (not (memb word earlier)) (not (plain-word-p next))
       (not (memb (car earlier) (cons '|(| +determiners+)))))

;; The term that WORDS start with, if it has a value only in this rule.
(defun captured-term (words earlier)
  (destructure (word next after) words
    (cond ((and (eq word 'that) (noun-binding next) (not (memb next earlier))) (list 'that next))
          ((and (eq word 'the) (private-name-p next)
                (not (plain-word-p after)) (not (preposition-p after)))
           (words-tree '<term> (list word next)))
          ((outer-variable-p word earlier next) (list 'name word)))))

;; The probe is made only to find the description's faults now, and to declare its variables.
(define-term any (description)
  (let ((words (description-words (resolved-description description)))
        (kept nil)
        (values nil))
    (while words
      (let ((term (captured-term words kept)))
        (push (if term (list 'slot (length values)) (car words)) kept)
        (setq words (if (memb (car term) '(that the)) (cddr words) (cdr words)))
        (when term (push (translate-term term) values))))
    (as-action (probe-form description))
    `(make-class ',(dreverse kept) ,(list-form (dreverse values)))))

(defun translate-class (words)
  (let ((*ruleset-kind* nil) (*private-names* nil) (*parameter-names* nil)
        (description (words-tree '<description> words)))
    (car (translate-with-variables (lambda () (as-action (probe-form description)))))))

;; A function from the vector of a class's values to its probe; or the probe, if that never varies.
(defun new-probe-maker (words)
  (let ((form (catch-fault (translate-class words))))
    (cond ((fault-p form) (rosie-error (cdr form)))
          ((and (eq (car form) 'make-probe) (for-all (part (cdr form)) (literal-form-p part)))
           (evaluate-translation form nil))
          (t (compile-source `(lambda (|class values|) ,form) 'rosie-class)))))

;; The first word of a class keeps the makers for all that start with it.
(defun probe-maker (words)
  (let ((known (getprop (car words) 'probe-makers)))
    (cdr (or (find-first (entry known) (or (eq (car entry) words) (equal (car entry) words)))
             (car (putprop (car words) 'probe-makers
                           (cons (cons words (new-probe-maker words)) known)))))))

;; A description such as "friend of some unicorn" may give no probe, and then has no members.
(defun class-probe (class)
  (let ((maker (probe-maker (class-words class))))
    (or (if (probe-p maker) maker (funcall maker (list-vector (class-values class))))
        (make-probe (private-store (plain-class 'nothing)) nil (lambda (element) nil)))))
