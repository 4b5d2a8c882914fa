;;; Rules and goals, the parts of their forms that are not lists, and the books that hold them.

;; KIND is RULE, GOAL, IMMEDIATE (a rule with no name) or ACTIONS (typed as a command). PREMISES and
;; ACTIONS are clauses. SIZE counts the cells of its frame, and STEPS is its premises as they are
;; searched. RANK orders the rules. FLAGS is as an object's. UNWATCHED rules keep no verdict.
(defrecord rule kind title premises actions size steps rank flags unwatched)

;; The name of a rule, port, file or label: its WORD, and its TEXT as it was written.
(defrecord title word text quoted)

;; A mention of an object, as in ball(big)<2>. CELL is its place in the rule's frame. BINDING is
;; FOUND (by THERE IS or CREATE), UNIQUE or NUMBERED.
(defrecord reference kind label number cell binding)

;; A pattern label. Where it is set it has one cell; where it is read, those of the settings before.
(defrecord tag title cells)

;; TABLE holds rules by the words of their titles, in order. LIST is nil until it is next wanted.
(defrecord book kind table list)

(defvar *rule-book* (make-book 'rule (make-eq-table)))
(defvar *goal-book* (make-book 'goal (make-eq-table)))
(defvar *ranks-given* 0)

;; The rules as a set by rank, and a survey of them in which each that may be true is doubted.
(defvar *ranked-rules* nil)
(defvar *agenda* (make-survey 0))

(defun book-for (kind) (if (eq kind 'goal) *goal-book* *rule-book*))

(defun book-rules (book)
  (or (book-list book)
      (setf (book-list book)
            (map-list (word (table-keys (book-table book))) (table-get (book-table book) word)))))

(defun find-rule (kind title) (table-get (book-table (book-for kind)) (title-word title)))

(defun need-rule (kind title)
  (or (find-rule kind title)
      (refuse "There is no ~a ~a" (string-downcase kind) (title-name title))))

;; A rule that replaces another takes its place in the order, and its flags.
(defun add-rule (rule)
  (let ((book (book-for (rule-kind rule)))
        (old (find-rule (rule-kind rule) (rule-title rule))))
    (setf (rule-rank rule) (if old (rule-rank old) (incf *ranks-given*)))
    (setf (rule-flags rule) (and old (rule-flags old)))
    (when (eq book *rule-book*)
      (setq *ranked-rules*
            (set-with (set-without *ranked-rules* (rule-rank rule)) (rule-rank rule) rule))
      (doubt-number *agenda* (rule-rank rule)))
    (table-put (book-table book) (title-word (rule-title rule)) rule)
    (setf (book-list book) nil)))

(defun remove-rule (rule)
  (let ((book (book-for (rule-kind rule))))
    (setq *ranked-rules* (set-without *ranked-rules* (rule-rank rule)))
    (table-remove (book-table book) (title-word (rule-title rule)))
    (setf (book-list book) nil)))

(defun title-name (title)
  (if (title-quoted title)
      (with-output-to-string (out) (write-quoted (title-text title) out))
      (title-text title)))

;; Such as "rule telnet".
(defun rule-name (rule)
  (if (rule-title rule)
      (format-string "~a ~a" (string-downcase (rule-kind rule)) (title-name (rule-title rule)))
      "the immediate rule"))

;; Such as "Rule telnet".
(defun rule-heading (rule)
  (let ((name (rule-name rule)))
    (string-append (char-string (char-upcase (char-at name 0))) (sub-string name 1))))
