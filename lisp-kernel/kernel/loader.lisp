;;; Loading system Lisp: each form of a file is read, compiled and run in turn.

(defconstant +closf+ #o22)

;; The names defined so far, newest first, for HIDE-NAMES.
(defvar *defined-names* nil)

;; Calls FUNCTION on each form of FILE.
(defun map-source-forms (file function)
  (let* ((jfn (%open-source file))
         (*source-file* file)
         (*source-jfn* jfn)
         (*source-line* 1)
         (*form-line* 1))
    (loop (let ((form (%read-source)))
            (when (eq form '%end-of-source) (return nil))
            (funcall function form)))
    (%jsys +closf+ jfn)))

;; Returns the names that FILES define. The first error ends the build; LOAD-SOURCES, which needs
;; more of the Lisp, reports them all.
(defun compile-files (files)
  (setq *defined-names* nil)
  (dolist (file files *defined-names*)
    (map-source-forms file #'evaluate-source)))
