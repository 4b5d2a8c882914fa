;;; Loading the sources of an image, and checking that they make a whole.

(defconstant +most-build-errors+ 25)

(defvar *build-errors* 0)

(defun report-build-error (number culprit)
  (print-plainly number culprit)
  (unless (eq number +called-error+) (%print (cons 'in (compiled-callers))))
  (when (> (incf *build-errors*) +most-build-errors+) (exit-lisp 1))
  nil)

;; After a faulty form it goes on, to report the others. SAVE-IMAGE then refuses.
(defun load-source (file)
  (map-source-forms file
                    (lambda (form)
                      (catch-error (number culprit)
                          (let ((*error-hook* #'report-build-error)) (evaluate-source form))))))

(defun load-sources files
  (dolist (file files)
    (load-source file)))

;; Takes NAMES, but those in KEPT, out of the atom table, so that other sources may use them anew.
(defun hide-names (names kept)
  (dolist (name names)
    (unless (memb name kept) (putprop name 'hidden t)))
  (dotimes (bucket +atom-buckets+)
    (let ((place (+ +atom-table+ bucket)))
      (while (neq (%word place 0) 0)
        (let ((atom (%word place 0)))
          (if (remprop atom 'hidden)
              (setf (%word place 0) (%word atom +next-atom+))
              (setq place (+ (%address atom) +next-atom+))))))))

(defun report-undefined (name caller)
  (unless (%word name +definition+)
    (%print (list "Undefined function:" name "in" caller))
    (incf *build-errors*)))

(defun check-definitions ()
  (dolist (pair *awaited-functions*)
    (report-undefined (car pair) (cdr pair)))
  (map-atoms (lambda (atom)
               (unless (eq (%word atom +links+) 0)
                 (report-undefined atom (%word (%word atom +links+) +link-caller+)))))
  (setq *awaited-functions* nil)
  (unless (eq *build-errors* 0) (exit-lisp 1)))
