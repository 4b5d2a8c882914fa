;;; Class elements. One outlives its rule, so it holds the words of its description, with slots for
;;; what only that rule knows: its variables, its "that" and its private classes. The words are
;;; translated when the class is first used.

;; The term that WORDS start with, if it has a value only in this rule. EARLIER are the words
;; before, last first.
(defun captured-term (words earlier)
  (destructure (word next after) words
    (cond ((and (eq word 'that) (noun-binding next) (not (memb next earlier)))
           (list 'that next))
          ((and (eq word 'the) (private-name-p next)
                (not (plain-word-p after)) (not (preposition-p after)))
           (list 'the (make-description nil next nil nil nil (list (list-vector (list next)) 0 1))))
          ((and (plain-word-p word) (variable-binding word) (not (memb word earlier))
                earlier (not (plain-word-p next))
                (not (memb (car earlier) +determiners+)) (neq (car earlier) '|(|))
           (list 'name word)))))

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

;; For the words of each class met, a function from the vector of its values to its probe.
(defvar *probe-makers* (make-equal-table))

(defun translate-class (words)
  (let ((*ruleset-kind* nil) (*private-names* nil) (*parameter-names* nil)
        (description (words-tree '<description> words)))
    (car (translate-with-variables (lambda () (as-action (probe-form description)))))))

(defun probe-maker (words)
  (let ((form (catch-fault (translate-class words))))
    (when (fault-p form)
      (rosie-error (if (string-prefix-p "Can't find THAT" (cdr form))
                       "THAT refers to an unbound local variable."
                       (cdr form))))
    (if (and (eq (car form) 'make-probe) (null (fourth form)))
        (evaluate-translation `(lambda (|class values|) ,form) nil)
        (compile-source `(lambda (|class values|) ,form) 'rosie-class))))

;; A description such as "friend of some unicorn" may give no probe, and then has no members.
(defun class-probe (class)
  (let ((words (class-words class)))
    (or (funcall (or (table-get *probe-makers* words)
                     (table-put *probe-makers* words (probe-maker words)))
                 (list-vector (class-values class)))
        (make-probe (private-store (plain-class 'nothing)) nil (lambda (element) nil)))))
