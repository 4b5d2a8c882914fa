;;; The history commands: REDO, USE, FIX, ??, UNDO and their kin.

;; Each is a function of the words after it and the prompt. It yields lines to carry out, or NIL.
(defvar *history-commands* (make-eq-table))

(defmacro define-history-command (name (words prompt) . body)
  `(table-put *history-commands* ',name (lambda (,words ,(or prompt '%prompt)) ,@body)))

;; A list is a call, not a command, if there is such a function; a lone word may be a variable.
(defun history-command (words line)
  (and (if (eq words line) (or (cdr line) (not (boundp (car line)))) (not (getd (car words))))
       (or (table-get *history-commands* (car words))
           (and (null (cdr words)) (getprop (car words) 'history)
                (lambda (none prompt) (lines-of (getprop (car words) 'history)))))))

;;; Doing again

(define-history-command redo (words)
  (let ((ending (and (cdr words) (drop-first (- (length words) 2) words))))
    (if (and (eq (cadr ending) 'times) (fixp (car ending)))
        (let ((events (specified-events (ldiff words ending))) (lines nil))
          (dotimes (i (car ending) lines)
            (setq lines (nconc (lines-of events) lines))))
        (lines-of (specified-events words)))))

(define-history-command retry (words)
  (map-list (line (lines-of (specified-events words))) `((with-breaks ,@line))))

;; LINES with each of the PAIRS (old . new) substituted, all at once.
(defun substituted-lines (lines pairs)
  (let ((result (list (copy lines))) (*journal* nil) (*edit-smashed* nil) (*edit-changed* nil))
    (let ((markers (map-list (pair pairs)
                     (if (edit-wild-p (car pair)) (cdr pair) (gensym)))))
      (dolist (pair pairs)
        (unless (edit-replace-all (car (nth markers (1+ (list-position pair pairs)))) (car pair)
                                  result)
          (history-fail (car pair))))
      (subpair markers (map-list (pair pairs) (cdr pair)) (car result)))))

;; CLAUSES are lists (news olds). Where there are more news than olds, the lines are repeated.
(defun use-clauses (clauses lines)
  (let ((rounds (apply #'max (map-list (clause clauses)
                               (/ (length (first clause)) (length (second clause))))))
        (result nil))
    (dotimes (round (max rounds 1) result)
      (setq result (nconc result (substituted-lines lines (use-pairs clauses round)))))))

(defun use-pairs (clauses round)
  (append-map (clause clauses)
    (destructure (news olds) clause
      (let ((values (or (drop-first (* round (length olds)) news) news)))
        (map-list (old olds) (cons old (if values (pop values) (history-fail old))))))))

(defun line-words (line) (if (and (listp (car line)) (null (cdr line))) (car line) line))

;; A USE with no FOR goes on from an earlier USE, or else replaces the function.
(defun use-again (news events)
  (let* ((earlier (getprop 'use 'last-use))
         (lines (lines-of events)))
    (if (and (eq (car (event-command (car events))) 'use) earlier)
        (use-clauses (list (list news (car earlier))) (cdr earlier))
        (use-in (list (list news (list (car (line-words (car lines)))))) lines))))

(defun use-in (clauses lines)
  (putprop 'use 'last-use (cons (second (car clauses)) lines))
  (use-clauses clauses lines))

(define-history-command use (words)
  (destructure (phrases place) (split-words words 'in)
    (let* ((clauses (map-list (phrase (split-words phrases 'and)) (split-words phrase 'for)))
           (olds (second (car clauses))))
      (cond ((not (for-all (clause clauses)
                    (and (first clause) (eq (null olds) (null (second clause))))))
             (history-fail 'use))
            (olds (use-in clauses (lines-of (specified-events (or place (list 'f (car olds)))))))
            (t (use-again (caar clauses) (specified-events place)))))))

(define-history-command |...| (words)
  (let* ((lines (lines-of (specified-events nil)))
         (line (car lines))
         (operand (if (and (cdr line) (null (cddr line)) (listp (cadr line)))
                      (caadr line)
                      (cadr (line-words line)))))
    (use-in (list (list words (list operand))) lines)))

(define-history-command fix (words)
  (destructure (place commands) (split-words words '-)
    (let* ((lines (lines-of (specified-events place)))
           (whole (if (cdr lines) lines (line-words (car lines))))
           (*journal* nil))
      (edite whole commands)
      lines)))

;;; Looking back

(defun print-line (line)
  (let ((applied (and (cdr line) (null (cddr line)) (listp (cadr line)))))
    (while line
      (prin2 (pop line) t t)
      (when (and line (not applied)) (spaces 1 t))))
  (terpri t))

(defconstant +history-margin+ 5)

(defun print-event (event)
  (write-format *terminal* "\n~a." (event-number event))
  (write-tab +history-margin+ *terminal*)
  (when (event-command event) (print-line (event-command event)))
  (let ((values (reverse (event-values event))))
    (dolist (line (event-lines event))
      (write-tab +history-margin+ *terminal*)
      (write-string (event-prompt event) *terminal*)
      (print-line line)
      (when values
        (write-tab +history-margin+ *terminal*)
        (print (pop values) t t)))))

(define-history-command ?? (words)
  (dolist (event (if words (specified-events words) (past-events)))
    (print-event event)))

;;; Undoing

(defun undoable-event-p (event)
  (let ((journal (event-journal event)))
    (and (journal-calls journal) (not (journal-undone journal)) (not (undoing-event-p event)))))

(defun undo-event (event)
  (let ((journal (event-journal event)))
    (cond ((null (journal-calls journal)) (write-line "nothing saved." *terminal*))
          ((journal-undone journal) (write-line "already undone." *terminal*))
          (t (set-changes-undone journal t)
             (write-format *terminal* "~s undone.\n"
                           (car (or (event-command event)
                                    (line-words (car (event-lines event))))))))))

(define-history-command undo (words prompt)
  (let* ((events (if words
                     (specified-events words)
                     (take-first 1 (events-from (past-events) #'undoable-event-p))))
         (*journal* (event-journal (add-event prompt nil (list (cons 'undo words))))))
    (unless events (write-line "nothing saved." *terminal*))
    (dolist (event events)
      (undo-event event))))

(define-history-command forget (words)
  (dolist (event (if words (specified-events words) (past-events)))
    (setf (journal-calls (event-journal event)) nil))
  (write-line "forgotten" *terminal*))

(define-history-command name (words)
  (unless (and (car words) (litatom (car words))) (history-fail 'name))
  (putprop (car words) 'history (specified-events (cdr words)))
  (print (car words) t t)
  nil)

;; Undoes or does again the changes of the events that NAME was given.
(defun return-to-named (name undone prompt)
  (let ((events (or (getprop name 'history) (history-fail name)))
        (*journal* (event-journal (add-event prompt nil `((,(if undone 'before 'after) ,name))))))
    (dolist (event (if undone (reverse events) events))
      (set-changes-undone (event-journal event) undone))
    (print name t t)
    nil))

(define-history-command before (words prompt) (return-to-named (car words) t prompt))
(define-history-command after (words prompt) (return-to-named (car words) nil prompt))

(define-history-command |;| (words) nil)
