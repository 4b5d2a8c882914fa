;;; What `dec20 lisp` does: runs the files that it is given, or else the top level.

(defun report-file-failure (location number culprit)
  (fresh-line *terminal*)
  (when location (write-format *terminal* "~a: " location))
  (write-line (error-message number culprit) *terminal*)
  (exit-lisp 1))

;; The place of an error is noted as it happens, since it may lie in a file that this one loads.
(defun run-lisp-file (name)
  (let ((location nil))
    (catch-error (number culprit)
        (let ((*error-hook* (lambda (number culprit) (setq location (load-location)) nil)))
          (map-file-forms name t
                          (lambda (form)
                            (setq location (cons (car *load-place*) (cdr *load-place*)))
                            (eval form))))
      (report-file-failure (if (listp location)
                               (let ((*load-place* location)) (load-location))
                               location)
                           number culprit))))

(defun lisp-main ()
  (cond ((command-arguments) (dolist (name (command-arguments)) (run-lisp-file name)))
        (t (write-format *terminal* "INTERLISP-10 for dec20, ~a\n\n" (date))
           (lisp-top-level))))

;; The files are closed, as at any exit, but the EXEC's CONTINUE makes it return.
(defun logout ()
  (dolist (hook *exit-hooks*) (funcall hook))
  (jsys +haltf+)
  nil)
