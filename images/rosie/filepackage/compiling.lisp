;;; The COMPILE action.

(defun check-compilable (program stored)
  (let ((name (program-name program)))
    (cond ((not (program-sound-p program)) (file-error "File still contains syntax errors:" name))
          ((for-any (piece (program-rulesets program)) (not (defined-by-p piece program)))
           (file-error "Some definitions in-core are not from this file! file must be reparsed:"
                       name))
          ((and (eq stored 'missing) (for-any (piece (program-pieces program)) (piece-object piece)))
           (file-error "Old COMPILE file has been deleted! File must be reloaded:" name)))))

(defun compile-program (program stored)
  (apply-objects program (second stored))
  (dolist (piece (program-rulesets program))
    (unless (piece-object piece)
      (write-format nil "Compiling ~a\n" (unit-title (piece-unit piece)))))
  (compile-pieces program)
  (install-program program)
  (with-file-complaint ("Can't create file:" (sibling-file (program-file program) "compile"))
    (write-compile-file program)))

(defun compile-file (element)
  (let* ((file (text-file-name (word-file-name element "COMPILE requires an atomic filename:")))
         (name (file-base-name file)))
    (unless (noticed-program name) (load-program file t))
    (let* ((program (refresh-program (or (noticed-program name)
                                         (file-error "Can't find TEXT file:" file))))
           (stored (read-compile-file (program-file program))))
      (check-compilable program stored)
      (if (and (equal (first stored) (program-stamp program)) (program-compiled-p program))
          (write-format nil "File is already compiled: ~a\n" (program-name program))
          (compile-program program stored)))))

(define-action (compile <term>) (compile-file))
