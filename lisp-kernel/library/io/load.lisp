;;; Reading a file form by form, and knowing meanwhile where the form came from.

;; The input being loaded and the index at which its present form begins, or NIL.
(defvar *load-place* nil)

(defun load-location ()
  (when *load-place*
    (destructure (in . index) *load-place*
      (format-string "~a:~a" (input-name in) (line-number-at (input-text in) index)))))

(defun unfinished-form-place (in)
  (when (eq in (car *load-place*))
    (string-append "in the form that begins at " (load-location))))

;; Calls FUNCTION on each form of the file, up to STOP. Forms may change what TABLE stands for.
(defun map-file-forms (name table function)
  (let* ((in (make-string-input (read-text-file name) name))
         (*load-place* (cons in 0))
         (*in-read-macro* nil))
    (loop (skip-to-form in (getreadtable table))
          (setf (cdr *load-place*) (input-index in))
          (let ((form (lisp-read-form in (getreadtable table) 'stop)))
            (when (eq form 'stop) (return nil))
            (funcall function form)))))

(defun for-each-form (name function) (map-file-forms name t function))

(defun readfile (name)
  (let ((forms nil))
    (map-file-forms name filerdtbl (lambda (form) (push form forms)))
    (dreverse forms)))

(defun writefile (forms name)
  (let ((full (openfile (if (listp name) (car name) name) 'output 'new)))
    (print `(printout t ,(string-append "WRITEFILE OF " full " MADE ON " (date)) t) full filerdtbl)
    (dolist (form (if (litatom forms) (eval forms) forms)) (print form full filerdtbl))
    (cond ((listp name) full)
          (t (print 'stop full) (closef full)))))

(defvar loadedfilelst nil)

(defun load (name flag print-values)
  (let ((full (or (infilep name) (lisp-error +file-not-found+ name)))
        (dfnflg (if (eq flag 'sysload) t (or flag dfnflg))))
    (map-file-forms name filerdtbl
                    (lambda (form)
                      (let ((value (eval form)))
                        (when print-values (print value t t)))))
    (unless (memb full loadedfilelst) (push full loadedfilelst))
    full))

(defun load? (name flag print-values)
  (unless (memb (infilep name) loadedfilelst) (load name flag print-values)))
