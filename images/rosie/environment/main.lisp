;;; Starting ROSIE: at the top level, or on the files that the command line names.

(defun command-line-program (argument)
  (let* ((typed (default-extension argument "text"))
         (file (if (or (file-exists-p argument) (not (file-exists-p typed))) argument typed))
         (text (decode-text (existing-file-bytes file))))
    (make-program file text (parsed-pieces text nil))))

;; Whether a saved copy was resumed, and no file rule has begun since.
(defvar *just-resumed* nil)

;; Nothing runs unless every file is sound.
(defun run-command-line (arguments)
  (let ((programs (map-list (argument arguments) (command-line-program argument))))
    (when (filter-list (program programs) (report-program-faults program))
      (exit-lisp 1))
    (dolist (program programs)
      (notice-program program)
      (install-program program))
    (dolist (program programs)
      (dolist (piece (program-rules program))
        (setq *just-resumed* nil)
        (run-piece piece program)))))

;; A copy that the last rule of a file saved has nothing left to do, so it offers the top level.
(defun rosie-batch (arguments)
  (let ((outcome (run-guarded (lambda () (run-command-line arguments)))))
    (when (and *just-resumed* (eq outcome 'done)) (rosie-top-level))
    (when (and (memb outcome '(done quit)) (eq (run-guarded #'close-everything) 'done))
      (exit-lisp 0))
    (abandon-open-files)
    (exit-lisp 1)))

(defun rosie-main ()
  (enable-control-characters)
  (cond ((command-arguments) (rosie-batch (command-arguments)))
        (t (break-on-lone-control-c)
           (rosie-top-level))))
