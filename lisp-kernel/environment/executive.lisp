;;; What the top level, a break and the editor share: reading a line, and keeping it as an event.

(defvar |PROMPT#FLG| t)                 ; whether a prompt shows the number of the next event

;; EVENTS are newest first, and at most SIZE.
(defrecord history events count size)

;; LINES were carried out, each a list of expressions; COMMAND is the history command that made
;; them, if one did. VALUES has one element for each line that had a value, newest first.
(defrecord event number prompt command lines values journal)

(defconstant +history-size+ 100)
(defconstant +cfibf+ #o100)             ; the monitor call that clears what has been typed

(defun new-history () (make-history nil 0 +history-size+))

(defvar *lisp-history* (new-history))
(defvar *history* *lisp-history*)
(defvar *event* nil)                    ; the one that is being carried out

(defun changeslice (size)
  (prog1 (history-size *lisp-history*)
    (setf (history-size *lisp-history*) (imax size 1))))

(defun add-event (prompt command lines)
  (let ((event (make-event (incf (history-count *history*)) prompt command lines nil
                           (make-journal nil nil))))
    (setf (history-events *history*)
          (take-first (history-size *history*) (cons event (history-events *history*))))
    event))

;; A list of FUNCTION's value, or NIL after an error. Unless MODE is QUIET the error is printed, and
;; may cause a break.
(defun guarded-call (function mode)
  (if (eq mode 'quiet)
      (call-errorset nil function)
      (call-errorset t (lambda (ignored) (let ((*errorset* nil)) (funcall function))))))

;;; Reading

(defun next-typed-char () (char-at (input-text *terminal-input*) (input-index *terminal-input*)))

;; Forgets even a line that is half typed.
(defun drop-typed-input ()
  (jsys +cfibf+ +priin+)
  (discard-terminal-line))

;; Whether another expression starts on this line. Surplus right parentheses are passed over.
(defun more-on-line-p ()
  (while (and (terminal-line-pending-p)
              (or (blank-char-p (next-typed-char)) (memb (next-typed-char) '(#\) #\]))))
    (incf (input-index *terminal-input*)))
  (terminal-line-pending-p))

;; Prompts only for the line on which the expression starts.
(defun read-expression ()
  (while (not (more-on-line-p))
    (input-replenish *terminal-input*))
  (let ((*prompt* nil))
    (read t t)))

(defun read-rest-of-line ()
  (let ((expressions nil))
    (while (more-on-line-p)
      (push (read-expression) expressions))
    (dreverse expressions)))

;; All the expressions of the next line that has any.
(defun read-expressions ()
  (let ((first (read-expression)))
    (cons first (read-rest-of-line))))

;; A list stands alone; an atom takes the rest of its line. FN] is FN with no arguments.
(defun read-lisp-line ()
  (let ((first (read-expression)))
    (cond ((listp first) (list first))
          ((eq (next-typed-char) #\]) (list first nil))
          (t (cons first (read-rest-of-line))))))

;;; Carrying out

(defun numbered-prompt (prompt)
  (if |PROMPT#FLG| (string-append (1+ (history-count *history*)) prompt) prompt))

(defun run-event (prompt command lines run)
  (let ((*event* (add-event prompt command lines)))
    (dolist (line lines)
      (funcall run line))))

(defun note-event-value (value)
  (when *event* (push value (event-values *event*)))
  value)

;; Carries out LINE with RUN, unless it is a history command that is not among OWN-WORDS.
(defun execute-line (prompt line run own-words)
  (let* ((words (if (and (listp (car line)) (null (cdr line))) (car line) line))
         (command (and (not (memb (car words) own-words)) (history-command words line))))
    (if command
        (let ((lines (funcall command (cdr words) prompt)))
          (when lines (run-event prompt words lines run)))
        (run-event prompt nil (list line) run))))

;; Reads a line with READ and carries it out. After an error, the rest of what was typed is dropped
;; and the value is NIL.
(defun executive-step (prompt read run own-words)
  (fresh-line *terminal*)
  (let ((step (lambda ()
                (let ((line (let ((*prompt* (numbered-prompt prompt))) (funcall read))))
                  (execute-line prompt line run own-words)))))
    (or (catch 'abandon-input (guarded-call step 'loud))
        (progn (discard-terminal-line) nil))))
