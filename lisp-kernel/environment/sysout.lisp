;;; Saving the whole Lisp, and going on from where it was saved.

;; Evaluated when a saved Lisp resumes.
(defvar aftersysoutforms nil)

;; The value is the file's name; when the file is run, it is a list of that.
(defun sysout (file)
  (let* ((name (default-extension (text-of (or file "work")) "exe"))
         (resumed (save-program name))
         (full (or (infilep name) (mkatom name))))
    (when resumed (eval-body aftersysoutforms))
    (if resumed (list full) full)))

;; The saved Lisp goes on in place of this one.
(defun sysin (file)
  (let ((name (default-extension (text-of file) "exe")))
    (unless (file-exists-p name) (lisp-error +file-not-found+ file))
    (replace-program name)
    (lisp-error +bad-sysout-file+ file)))
