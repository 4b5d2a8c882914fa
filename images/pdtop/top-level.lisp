;;; The top level: atoms are commands, and lists are Lisp.

;; One line, which starts with the file and the production if the error arose in one.
(defun report-error (number culprit)
  (unless (eq number +control-e+)
    (fresh-line *terminal*)
    (when *file-place* (write-format *terminal* "~a: " *file-place*))
    (write-string (if (eq number +user-break+) "Interrupted" "Error") *terminal*)
    (when *blamed* (write-format *terminal* " in production ~s" *blamed*))
    (unless (eq number +user-break+)
      (write-format *terminal* ": ~a" (error-message number culprit)))
    (write-newline *terminal*)))

(defun run-words (words)
  (let ((*words* words))
    (while *words*
      (let ((word (pop *words*)))
        (distrust-counts)
        (cond ((listp word) (print (eval word)))
              ((command-named word) (run-command (command-named word)))
              (word (complain "~s is not a command; HELP lists them" word)))))))

;; An error hook, which takes an interrupt past any ERRORSET of the user's.
(defun pass-interrupt (number culprit)
  (when (eq number +user-break+) (throw 'interrupted nil)))

(defun recover-from-interrupt ()
  (drop-typed-input)
  (return-to-checkpoint)
  (report-error +user-break+ nil))

;; Whether FUNCTION ran without an error or an interrupt.
(defun attempt (function)
  (let ((*blamed* nil) (*file-place* nil) (*checkpoint* nil))
    (catch-error (number culprit)
        (or (catch 'interrupted (let ((*error-hook* #'pass-interrupt)) (funcall function) t))
            (progn (recover-from-interrupt) nil))
      (report-error number culprit)
      (discard-terminal-line)
      nil)))

(defun pdtop ()
  (let ((*edit-prompt* "#") (*edit-greeting* "EDIT") (|PROMPT#FLG| nil))
    (catch 'leave-pdtop
      (loop (fresh-line *terminal*)
            (attempt (lambda () (run-words (ask ">"))))))))

(defun pdtop-main ()
  (write-line "PDTOP production system facility. HELP lists the commands.")
  (enable-interrupt-keys)
  (dolist (file (command-arguments))
    (unless (attempt (lambda () (read-system-file file))) (exit-lisp 1)))
  (pdtop)
  (lisp-top-level))
