;;; Where the grammar is ambiguous, the longest reading and the nearest attachment win. These tests
;;; of a position make the exceptions.

(defconstant +determiners+ '(the a an new every each some any no one such which whose s))

(defun word-after (position) (and (word-at position) (word-at (1+ position))))

;; Whether the words here look like the start of the next action, perhaps in parentheses.
(defun action-ahead-p (position)
  (memb (if (eq (word-at position) '|(|) (word-after position) (word-at position))
        +leading-words+))

;; Whether "and" is followed by any action's first word.
(defun and-action-ahead-p (position)
  (let ((word (word-after position)))
    (if (eq word '|(|)
        (and-action-ahead-p (1+ position))
        (and (litatom word) (getprop word 'opens-action)))))

(defun follows-determiner-p (position)
  (while (> position 0)
    (let ((word (word-at (decf position))))
      (cond ((memb word +determiners+) (return t))
            ((not (plain-word-p word)) (return nil))))))

;; Whether "that man" here can refer to an earlier description, so that it opens no clause.
(defun anaphor-at-p (position)
  (and (eq (word-at position) 'that)
       (plain-word-p (word-after position))
       (dotimes (earlier position)
         (when (and (eq (word-at earlier) (word-after position)) (follows-determiner-p earlier))
           (return t)))))

(defun joined-anaphor-p (position) (anaphor-at-p (1+ position)))

;; "While" and "until" belong to a loop if they can, and "of which" to a relative clause.
(defun phrase-yields-p (position)
  (or (action-ahead-p position) (eq (word-after position) 'which)))

;; The readings of a run of words from START: first any that stop before a leading word, shortest
;; first, and then the others, longest first. Each value is the words, last first.
(defun word-run-readings (start test)
  (let ((position start) (words nil) (stopping nil) (others nil))
    (while (funcall test (word-at position))
      (push (word-at position) words)
      (incf position)
      (let ((reading (cons position (cons nil words))))
        (cond ((not (plain-word-p (car words))))
              ((memb (word-at position) +leading-words+) (push reading stopping))
              (t (push reading others)))))
    (nconc (dreverse stopping) others)))

(define-scanner <words> "a word" plain-word-p (position)
  (word-run-readings position #'plain-word-p))

;; The manual has "tom's new cat", although "new" is reserved.
(defun descriptive-word-p (word) (or (plain-word-p word) (eq word 'new)))

(define-scanner <descriptive-words> "a description" descriptive-word-p (position)
  (word-run-readings position #'descriptive-word-p))

;; Matches nothing, and only in a query.
(define-scanner <in-query> nil nil (position)
  (when (eq (word-at (- (vector-length *words*) 2)) '?) (list (list position nil))))
