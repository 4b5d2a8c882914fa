;;; The numbered top level, which takes forms to evaluate and functions to apply.

(define-constants +control-b+ 2 +control-e-key+ 5)

;; FN(ARGUMENTS) applies the function to the arguments as they stand; FN A B is the form (FN A B).
(defun line-value (line)
  (destructure (head arguments . others) line
    (cond ((null (cdr line)) (evaluate-undoably head))
          ((or others (and arguments (nlistp arguments))) (evaluate-undoably line))
          ((memb (argtype head) '(0 2)) (apply (undoable-function head) arguments))
          (t (evaluate-undoably (cons head arguments))))))

;; The value becomes that of IT.
(defun evaluate-and-print (line)
  (print (set 'it (note-event-value (line-value line))) t t))

;; Entries (command form...): a line that starts with the command evaluates the forms instead.
(defvar lispxmacros nil)
(defvar lispxline nil)                  ; the rest of that line

(defun run-lisp-line (line)
  (let ((*journal* (event-journal *event*))
        (macro (assoc (car line) lispxmacros))
        (lispxline (cdr line)))
    (evaluate-and-print (if macro (list (cons 'progn (cdr macro))) line))))

(defun lispxeval (form) (evaluate-undoably form))

;; Carries out FIRST, with the rest of the line that is being typed, as the top level would.
(defun lispx (first prompt)
  (let ((*history* *lisp-history*))
    (execute-line (or prompt "_") (cons first (and (nlistp first) (read-rest-of-line)))
                  #'run-lisp-line nil)
    (car (event-values (car (history-events *history*))))))

(defun lispxread () (read-expression))
(defun lispxprint (x file table) (print x file table))
(defun lispxprin1 (x file) (prin1 x file))
(defun lispxprin2 (x file table) (prin2 x file table))
(defun lispxterpri (file) (terpri file))
(defun lispxspaces (count file) (spaces count file))
(defun lispxtab (column least file) (tab column least file))
(defun lispxreadp () (more-on-line-p))

;; Makes the EXPRESSIONS the next line of input.
(defun lispxunread (expressions)
  (dolist (x expressions) (bksysbuf x t t) (bksysbuf " "))
  (bksysbuf "\n")
  expressions)

;; A top level within a program, which OK leaves.
(defun userexec (prompt)
  (let ((*history* *lisp-history*))
    (catch 'leave-userexec
      (loop (executive-step (or prompt "_") #'read-lisp-line
                            (lambda (line)
                              (if (equal line '(ok))
                                  (throw 'leave-userexec nil)
                                  (run-lisp-line line)))
                            nil)))))

(defun enable-interrupt-keys ()
  (set-interrupt +control-b+)
  (set-interrupt +control-e-key+)
  (break-on-lone-control-c))

(defun lisp-top-level ()
  (enable-interrupt-keys)
  (let ((*error-hook* #'break-on-error) (*history* *lisp-history*))
    (loop (executive-step "_" #'read-lisp-line #'run-lisp-line nil))))
