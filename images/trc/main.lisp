;;; The command: flags, the specification, and the twelve files.

(defconstant +flags+
  '((#\b . backtrack) (#\d . dump) (#\p . profile) (#\r . recurs) (#\s . save) (#\t . trace)
    (#\z . zero) (#\O . optimizer)))

;; Each file's name, the function that writes it, and the option that it needs, if any.
(defconstant +c-files+
  '(("loop.h" c-header-file) ("loop.c" c-loop-file) ("add.c" c-add-file) ("free.c" c-free-file)
    ("search.c" c-search-file) ("misc.c" c-misc-file) ("relink.c" c-relink-file)
    ("dump.c" c-dump-file dump) ("backtrack.c" c-backtrack-file backtrack)
    ("profile.c" c-profile-file profile) ("zero.c" c-zero-file zero) ("save.c" c-save-file save)))

(defun wrong-usage ()
  (write-line "usage: trc [-bdprstzO] FILE")
  (exit-lisp 2))

(defun take-flags (argument)
  (dotimes (i (1- (string-length argument)))
    (let* ((char (char-at argument (1+ i)))
           (option (cdr (assoc char +flags+))))
      (unless option
        (write-format nil "undefined flag (~c)\n" char)
        (wrong-usage))
      (unless (option-p option) (push option *options*)))))

;; Returns the specification's name.
(defun take-arguments (arguments)
  (while (and arguments (string-prefix-p "-" (car arguments)))
    (take-flags (pop arguments)))
  (unless (eq (length arguments) 1) (wrong-usage))
  (car arguments))

;; The system's headers come first, where the objects' macros cannot reach them.
(defun c-file-text (name writer option)
  (let ((*c-output* (make-string-output)) (*c-file-name* name) (*c-lines* 0))
    (c-line "/* Written by TRC. Change the specification, not this file. */")
    (when (string-suffix-p ".c" name)
      (c-line "#include <stdlib.h>\n#include <string.h>\n\n#include ~"
              (c-quoted (c-file-name "loop.h"))))
    (when (or (null option) (option-p option)) (funcall writer))
    (output-string *c-output*)))

;; None takes the place of an old file until all have been written.
(defun write-c-files ()
  (let ((unfinished nil))
    (unwind-protect
        (progn (dolist (file +c-files+)
                 (destructure (name writer option) file
                   (push (open-output (c-file-name name)) unfinished)
                   (write-string (c-file-text (c-file-name name) writer option) (car unfinished))
                   (flush-output (car unfinished))))
               (while unfinished (close-output (pop unfinished))))
      (dolist (output unfinished)
        (abandon-output output)))))

(defun compile-specification ()
  (read-specification (read-text-file *specification-name*))
  (when (> *faults* 0) (give-up))
  (when (option-p 'optimizer) (optimize-rules))
  (write-c-files))

(defun trc-main ()
  (setq *specification-name* (take-arguments (command-arguments)))
  (catch-error (number culprit) (compile-specification)
    (write-format nil "trc: ~a\n" (error-message number culprit))
    (exit-lisp 1)))
