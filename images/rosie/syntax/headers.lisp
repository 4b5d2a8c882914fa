;;; What a ruleset's header says: its key, its parameters and its title.

;; PHRASES, which each start with a preposition, in the order that arguments are passed in.
(defun alphabetical-phrases (phrases)
  (let ((sorted (sort-list phrases (lambda (a b) (string< (car a) (car b))))))
    (dolist (phrase (cdr sorted) sorted)
      (when (neq (assoc (car phrase) sorted) phrase)
        (raise-fault (string-append "Same preposition used twice: " (car phrase)))))))

(defun phrase-prepositions (phrases)
  (map-list (phrase (alphabetical-phrases phrases)) (car phrase)))

(defun header-relation (header)
  (spell-relation (header-verb header) (header-name header) (header-object header)
                  (phrase-prepositions (header-phrases header))))

(defun header-ruleset-key (header)
  (ruleset-key-for (header-role header) (header-relation header)))

(defun header-parameters (header)
  (append (remove-eq nil (list (header-subject header) (header-object header)))
          (map-list (phrase (alphabetical-phrases (header-phrases header))) (second phrase))))

(defun header-kind (header)
  (case (header-role header)
    (|procedure| 'procedure)
    (|generator| 'generator)
    (t 'predicate)))

(defun header-opening (header)
  (case (header-kind header)
    (procedure (list "To" (word-text (header-name header))))
    (generator (list "To generate" (word-text (header-name header))))
    (t (list "To decide" (header-subject header)
             (verb-text (relation-named (header-relation header))
                        (eq (header-role header) '|contrary|))))))

(defun header-title (header)
  (join-strings (append (header-opening header)
                        (when (header-object header) (list (header-object header)))
                        (append-map (phrase (header-phrases header))
                          (list (string-downcase (first phrase)) (second phrase))))
                " "))

(defun header-key (text)
  (let ((key (catch-fault (header-ruleset-key (words-tree '<header> (text-words text))))))
    (unless (fault-p key) key)))
