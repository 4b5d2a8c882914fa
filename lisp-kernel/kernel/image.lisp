;;; Saving the Lisp as a program, starting it again, and leaving it.

(defvar *start-up-hooks* nil)           ; newest first, like the next
(defvar *exit-hooks* nil)

;; Code below this address came with the image.
(defvar *system-code-end* 0)

(defvar *image-file* nil)
(defvar *main-function* nil)

(defconstant +new-file-flags+ #o400001000000) ; GJ%FOU and GJ%SHT

(defun system-code-p (definition)
  (and (compiled-p definition) (< (%address (function-code definition)) *system-code-end*)))

(defun exit-lisp (status)
  (while *exit-hooks*
    (let ((hook (pop *exit-hooks*)))
      (catch-error (number culprit) (funcall hook))))
  (jsys +xstat+ (or status 0))
  (loop (jsys +haltf+)))

(defun save-core (jfn)
  (let ((outcome (%save-core jfn)))
    (cond ((eq outcome 0) (lisp-error +file-system-resources-exceeded+ jfn))
          (outcome (enable-interrupts)
                   (dolist (hook (reverse *start-up-hooks*) t)
                     (funcall hook))))))

(defun output-jfn (file)
  (let ((name (make-bytes (1+ (string-length file)))))
    (copy-bytes (string-bytes file) (string-start file) name 0 (string-length file))
    (if (jsys +gtjfn+ +new-file-flags+ name)
        (right-half (jsys-result 1))
        (lisp-error +file-wont-open+ file))))

(defun write-image ()
  (setq *source-file* nil)
  (when (save-core (output-jfn *image-file*)) (funcall *main-function*))
  (exit-lisp 0))

;; The image's own calls keep today's definitions, whatever its user redefines.
(defun freeze-links ()
  (map-atoms (lambda (atom) (setf (%word atom +links+) 0)))
  (setq *system-code-end* *code-free*))

(defun save-image (file main)
  (report-undefined main 'save-image)
  (check-definitions)
  (freeze-links)
  (setq *defined-names* nil)
  (setq *image-file* file)
  (setq *main-function* main)
  (%reset #'write-image))
