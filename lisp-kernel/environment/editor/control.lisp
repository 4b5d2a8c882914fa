;;; Editor commands that print, evaluate, test and repeat.

(defvar maxloop 30)
(defvar |#1| nil)
(defvar |#2| nil)
(defvar |#3| nil)

(define-constants +edit-glance-depth+ 2 +edit-glance-length+ 20 +edit-full-depth+ 100)

;; A copy of X with & for each list that lies more than DEPTH deep.
(defun abridged-copy (x depth)
  (cond ((nlistp x) x)
        ((< depth 1) '&)
        (t (nconc (map-list (element x) (abridged-copy element (1- depth))) (cdr (last x))))))

(defun edit-print-element (x depth)
  (if (and (comment-p x) **comment**flg)
      (prin1 '**comment** t)
      (prin2 (abridged-copy x depth) t t)))

(defun edit-print-list (list depth opening)
  (when (and (<= depth +edit-glance-depth+) (listp (nth list (1+ +edit-glance-length+))))
    (setq list (append (take-first +edit-glance-length+ list) '(|--|))))
  (prin1 opening t)
  (while (listp list)
    (edit-print-element (pop list) (1- depth))
    (when list (spaces 1 t)))
  (when list
    (prin1 ". " t)
    (prin2 list t t))
  (prin1 ")" t))

;; Prints element WHICH of the current expression, or for 0 all of it.
(defun edit-print (which depth)
  (let ((x (if (eq which 0) (edit-current) (car (edit-here-cell which)))))
    (cond ((and (eq which 0) (edit-tail-p *edit-chain*)) (edit-print-list x depth "... "))
          ((listp x) (edit-print-list x depth "("))
          (t (prin2 x t t)))
    (terpri t)
    (edit-note-printing)))

(defun edit-prettyprint (expression as-code)
  (printdef expression 0 as-code nil nil t)
  (terpri t)
  (edit-note-printing))

(define-edit-word p (edit-print 0 +edit-glance-depth+))
(define-edit-word ? (edit-print 0 +edit-full-depth+))
(define-edit-list (p which depth) (edit-print (or which 0) (or (fixp depth) +edit-glance-depth+)))
(define-edit-word pp (edit-prettyprint (edit-current) t))
(define-edit-word ppv (edit-prettyprint (edit-current) nil))
(define-edit-word pp* (let ((**comment**flg nil)) (edit-prettyprint (edit-current) t)))
(define-edit-word ppt (edit-prettyprint (or (translate-clisp (edit-current)) (edit-current)) t))

(defun edit-expression-after (commands)
  (edit-excursion (edit-run-all commands nil) (edit-current)))

(defnlambda |##| commands (edit-expression-after commands))

(defun edit-holds-p (form)
  (car (guarded-call (lambda () (eval form)) 'quiet)))

(define-named-edit-word e
  (let ((line (cons (edit-next-command) *edit-commands*)))
    (setq *edit-commands* (and (listp (car line)) (cdr line)))
    (evaluate-and-print (if (listp (car line)) (list (car line)) line))))

(define-named-edit-word eval (evaluate-and-print (list (edit-element))))
(define-edit-word |;| (setq *edit-commands* nil))

(define-edit-list (e form silent)
  (let ((value (eval form)))
    (unless silent (print value t t))))

(define-edit-list (i name . forms)
  (let ((command (cons (if (listp name) (eval name) name) (map-list (form forms) (eval form))))
        (*edit-copying* nil))
    (edit-run command)))

(define-edit-list (coms . forms) (dolist (form forms) (edit-run-all (list (eval form)) nil)))
(define-edit-list (comsq . commands) (edit-run-all commands nil))
(define-edit-list (bind . commands)
  (let ((|#1| nil) (|#2| nil) (|#3| nil)) (edit-run-all commands)))

(define-edit-list (if test . branches)
  (cond ((edit-holds-p test) (edit-run-all (car branches) nil))
        ((cdr branches) (edit-run-all (cadr branches) nil))
        (t (edit-fail))))

(define-edit-list (orr . choices)
  (unless (for-any (commands choices) (edit-attempt (edit-run-all commands nil)))
    (edit-fail)))

;; How often COMMANDS ran before they failed, or NIL if they were stopped first.
(defun edit-repeat (commands)
  (let ((count 0))
    (loop (unless (edit-attempt (edit-run-all commands nil)) (return count))
          (incf count)
          (when (and maxloop (>= count maxloop))
            (write-line "maxloop exceeded." *terminal*)
            (return nil)))))

(define-edit-list (lpq . commands) (edit-repeat commands))

(define-edit-list (lp . commands)
  (let ((count (edit-repeat commands)))
    (when count (write-format *terminal* "~a occurrences.\n" count))))

;; Runs COMMAND at each match of one of PATTERNS.
(defun edit-visit-all (patterns command)
  (edit-excursion
    (edit-find (cons '*any* patterns) 1 t)
    (loop (edit-excursion (edit-run command))
          (unless (edit-attempt (edit-find (cons '*any* patterns) 1 nil)) (return nil))))
  (write-line "done" *terminal*))

(define-edit-list (show . patterns) (edit-visit-all patterns 'p))
(define-edit-list (exam . patterns) (edit-visit-all patterns '(comsq p |TTY:|)))

(define-edit-list (resetvar name form . commands)
  (let ((old (gettopval name)))
    (settopval name (eval form))
    (unwind-protect (edit-run-all commands nil)
      (settopval name old))))
