;;; Event specifications: the words that pick out what was typed earlier.

(defun history-fail (culprit)
  (write-format *terminal* "~s  ?\n" culprit)
  (error!))

;; WORDS, as the lists that SEPARATOR divides them into.
(defun split-words (words separator)
  (let ((after (memb separator words)))
    (if after
        (cons (ldiff words after) (split-words (cdr after) separator))
        (list words))))

;; The events before the one that is being carried out, newest first.
(defun past-events () (remove-eq *event* (history-events *history*)))

(defun event-holds-p (event pattern in-values)
  (editfindp (cond (in-values (event-values event))
                   ((memb pattern '(redo use fix)) (list (car (event-command event))))
                   (t (event-lines event)))
             pattern))

(defun events-from (events test)
  (while (and events (not (funcall test (car events))))
    (pop events))
  events)

;; The event at ADDRESS. Each word moves a cursor, which starts after the newest event.
(defun addressed-event (address)
  (let* ((all (cons nil (past-events))) (cursor all))
    (while address
      (let* ((word (pop address))
             (pattern (if (and (memb word '(f =)) address) (pop address) word)))
        (setq cursor (cond ((not (fixp word))
                            (events-from (cdr cursor)
                                         (lambda (event)
                                           (event-holds-p event pattern (eq word '=)))))
                           ((< word 0) (drop-first (- word) cursor))
                           ((eq cursor all)
                            (events-from (cdr all) (lambda (event) (eq (event-number event) word))))
                           (t (lastn-events (+ (length cursor) word) all))))
        (unless (car cursor) (history-fail pattern))))
    (or (car cursor) (cadr all) (history-fail -1))))

(defun lastn-events (count events)
  (and (<= count (length events)) (drop-first (- (length events) count) events)))

(defun event-range (from to inclusive)
  (let* ((start (event-number (addressed-event from)))
         (end (event-number (addressed-event to)))
         (events (filter-list (event (past-events))
                   (let ((number (event-number event)))
                     (and (>= number (min start end)) (<= number (max start end))
                          (or inclusive (neq number end)))))))
    (if (< start end) (dreverse events) events)))

(defun events-of-phrase (words)
  (let* ((rest (if (eq (car words) 'from) (cdr words) words))
         (end (or (memb 'thru rest) (memb 'to rest))))
    (cond ((eq (car words) 'all)
           (filter-list (event (past-events)) (event-holds-p event (cadr words) nil)))
          ((eq (car words) '@) (or (getprop (cadr words) 'history) (history-fail (cadr words))))
          (end (event-range (ldiff rest end) (cdr end) (eq (car end) 'thru)))
          ((neq rest words) (event-range rest nil t))
          (t (list (addressed-event words))))))

;; With no words it is the last event, but for an UNDO.
(defun specified-events (words)
  (if (and (null words) (undoing-event-p (car (past-events))))
      (list (addressed-event '(-2)))
      (append-map (phrase (split-words words 'and)) (events-of-phrase phrase))))

(defun undoing-event-p (event) (and event (eq (caar (event-lines event)) 'undo)))

(defun lines-of (events) (append-map (event events) (copy (event-lines event))))

(defnlambda valueof words
  (let ((values (append-map (event (specified-events words)) (reverse (event-values event)))))
    (if (cdr values) values (car values))))
