;;; The structure editor's state, and how it carries out a command. A command is an atom (a "word")
;;; or a list; each kind has its table. A command that cannot be done calls EDIT-FAIL.

;; The current expression, then each larger one that holds it, as an element or as a tail.
(defvar *edit-chain* nil)
;; The cell by which the editor last descended: it tells equal atoms of one list apart.
(defvar *edit-last-tail* nil)
(defvar *edit-unfind* nil)              ; the chain before the last long jump
(defvar *edit-commands* nil)            ; what is left of the line or list being carried out
(defvar *edit-culprit* nil)             ; what a failure is blamed on
(defvar *edit-locating* nil)            ; whether unknown commands are patterns

(defvar usermacros nil)

(defvar *edit-words* (make-eq-table))
(defvar *edit-lists* (make-eq-table))

(defmacro define-edit-word (name . body)
  `(table-put *edit-words* ',name (lambda () ,@body)))

;; For a word that is a common name too, and so is a pattern in a location.
(defmacro define-named-edit-word (name . body)
  `(define-edit-word ,name (if *edit-locating* (edit-find-next ',name) (progn ,@body))))

(defmacro define-edit-list ((name . pattern) . body)
  `(table-put *edit-lists* ',name
              (lambda (%arguments) (destructure ,pattern %arguments ,@body))))

(defun edit-current () (car *edit-chain*))

;; A program that awaits the failure in an ERRORSET is not told of it in print.
(defun edit-fail ()
  (if *errorset*
      (error!)
      (throw-error +called-error+ (cons (intern-string (format-string "~s " *edit-culprit*)) "?"))))

(defun edit-blame (culprit)
  (setq *edit-culprit* culprit)
  (edit-fail))

;; Whether FUNCTION returns without failing. If it fails, the chain is as it was.
(defun edit-try (function)
  (let ((chain *edit-chain*) (last-tail *edit-last-tail*))
    (or (guarded-call function 'quiet)
        (progn (setq *edit-chain* chain)
               (setq *edit-last-tail* last-tail)
               nil))))

(defmacro edit-attempt body `(edit-try (lambda () ,@body)))

;; The value of BODY, which may move about without changing the chain.
(defmacro edit-excursion body
  `(let ((*edit-chain* *edit-chain*)
         (*edit-last-tail* *edit-last-tail*)
         (*edit-unfind* *edit-unfind*))
     ,@body))

(defun edit-next-command ()
  (if (listp *edit-commands*) (pop *edit-commands*) (edit-fail)))

(defun edit-run-all (commands locating)
  (let ((*edit-commands* (if (or (listp commands) (null commands)) commands (list commands)))
        (*edit-locating* locating))
    (while (listp *edit-commands*)
      (edit-run (pop *edit-commands*)))))

(defun edit-run (command)
  (setq *edit-culprit* command)
  (cond ((null command) nil)
        ((fixp command) (edit-descend command))
        ((listp command) (edit-run-list command))
        (t (edit-run-word command))))

(defun edit-run-word (word)
  (let ((handler (table-get *edit-words* word))
        (macro (edit-macro word nil)))
    (cond (handler (funcall handler))
          (macro (edit-run-all (cddr macro) nil))
          (*edit-locating* (edit-find-next word))
          ((and *edit-commands* (edit-list-name-p word))
           (edit-run (cons word (prog1 *edit-commands* (setq *edit-commands* nil)))))
          (t (edit-fail)))))

(defun edit-run-list (command)
  (destructure (head . arguments) command
    (let ((handler (table-get *edit-lists* head))
          (macro (edit-macro head t)))
      (cond (handler (funcall handler arguments))
            (macro (edit-run-all (subpair (cadr macro) arguments (cddr macro) t) nil))
            ((memb (car arguments) '(thru to)) (edit-group head (car arguments) (cdr arguments)))
            ((eq (car arguments) '|..|) (edit-find-container head (cdr arguments)))
            ((fixp head) (edit-change head (edit-material arguments)))
            (*edit-locating* (edit-find-next command))
            (t (edit-fail))))))

;; An entry of USERMACROS is (name parameters . commands), and a word has no parameters.
(defun edit-macro (name list-p)
  (find-first (macro usermacros)
    (and (eq (car macro) name) (eq (null (cadr macro)) (null list-p)))))

(defun edit-list-name-p (name)
  (or (table-get *edit-lists* name) (edit-macro name t)))

(define-edit-list (m name . definition)
  (let ((macro (if (listp name)
                   (cons (car name) (cons (or (car definition) (gensym)) (cdr definition)))
                   (cons name (cons nil definition)))))
    (setq usermacros (cons macro (remove-eq (edit-macro (car macro) (listp name)) usermacros)))))
