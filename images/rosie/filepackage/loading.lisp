;;; Reading program files: PARSE, LOAD and SYSLOAD.

(defvar *program-extensions* '("text" "parse" "map" "compile"))

(defconstant +deepest-load+ 100)
(defvar *load-depth* 0)

;; The .TEXT file of the program that NAME, or the name of any of its files, stands for.
(defun text-file-name (name)
  (if (member (string-downcase (or (file-extension name) "")) *program-extensions*)
      (sibling-file name "text")
      (string-append name ".text")))

(defun program-files-exist-p (file)
  (for-any (extension (cdr *program-extensions*)) (file-exists-p (sibling-file file extension))))

;; The program that TEXT makes once it is numbered. Only what OLD-PIECES lack is parsed.
(defun revised-program (file text old-pieces)
  (let ((text (numbered-text text)))
    (make-program file text (parsed-pieces text old-pieces))))

;;; PARSE.

(defun parse-source-file (name)
  (or (find-first (file (list (text-file-name name) name)) (file-exists-p file))
      (file-error "PARSE can't find file:" name)))

;; A source with another extension is copied to a .TEXT file, which must be new.
(defun parse-file (element)
  (let* ((source (parse-source-file (word-file-name element "PARSE requires an atomic file name:")))
         (file (sibling-file source "text"))
         (text (decode-text (existing-file-bytes source))))
    (when (and (not (string= source file)) (file-exists-p file))
      (file-error "PARSE can't create filepackage files for"
                  (format-string "~a. File already exists: ~a" source file)))
    (store-parsed-program (revised-program file text nil) (and (string= source file) text))))

(defun store-parsed-program (program old-text)
  (report-program-faults program)
  (with-file-complaint ("PARSE can't create parse files for" (program-file program))
    (write-program program old-text))
  (let ((loaded (noticed-program (program-name program))))
    (when (and loaded (string= (program-file loaded) (program-file program)))
      (notice-program program)
      (install-program program))))

;;; LOAD and SYSLOAD.

;; Runs WRITE. The files that it writes only save time, so a failure is no more than a warning.
(defun write-if-possible (file write)
  (catch-error (number culprit) (funcall write)
    (unless (file-failure-p number) (lisp-error number culprit))
    (write-format nil "[ Can't create filepackage files for ~a; going on without them. ]\n" file)))

(defun rebuilt-program (file text old-pieces)
  (unless (file-exists-p (sibling-file file "parse"))
    (write-format nil "[ Can't find PARSE file for ~a, so parsing ~a. ]\n"
                  (string-upcase (file-base-name file)) file))
  (let ((program (revised-program file text old-pieces)))
    (write-if-possible file (lambda () (write-program program text)))
    program))

;; The program in FILE, from its .PARSE and .MAP if those are of the present text.
(defun program-from-text (file)
  (let* ((text (decode-text (existing-file-bytes file)))
         (stamp (text-stamp text)))
    (destructure (parse-stamp pieces) (read-parse-file file)
      (if (and (apply-map-file file stamp pieces) (equal parse-stamp stamp))
          (make-program file text pieces)
          (rebuilt-program file text pieces)))))

;; A program that has lost its text can still be run, though not shown or changed.
(defun program-without-text (file)
  (let ((stored (read-parse-file file))
        (name (string-upcase (file-base-name file))))
    (cond (stored (make-program file nil (second stored)))
          ((program-files-exist-p file) (file-error "Can't find TEXT file:" file))
          (t (file-error "Can't find filepackage files for" name)))))

(defun program-sound-p (program)
  (for-all (piece (program-pieces program)) (null (unit-faults (piece-unit piece)))))

(defun compile-pieces (program)
  (dolist (piece (program-pieces program))
    (unless (piece-object piece)
      (setf (piece-object piece) (compile-unit (piece-unit piece))))))

;; Takes the .COMPILE file if it is of the present text, and makes it again if it is damaged.
(defun attach-compiled-code (program)
  (let ((stored (read-compile-file (program-file program))))
    (cond ((listp stored)
           (when (equal (first stored) (program-stamp program))
             (apply-objects program (second stored))))
          ((and (eq stored 'damaged) (program-sound-p program))
           (compile-pieces program)
           (write-if-possible (program-file program) (lambda () (write-compile-file program)))))))

(defun read-program (file)
  (if (file-exists-p file)
      (let ((program (program-from-text file)))
        (attach-compiled-code program)
        (report-program-faults program)
        program)
      (program-without-text file)))

(defun announce-rulesets (program)
  (dolist (piece (program-rulesets program))
    (when (piece-usable-p piece)
      (fresh-line)
      (write-line (unit-title (piece-unit piece))))))

(defun load-program (file noticing)
  (when (> *load-depth* +deepest-load+) (rosie-error "Computation depth limit exceeded in LOAD"))
  (let ((program (read-program file))
        (*load-depth* (1+ *load-depth*)))
    (if (and noticing (program-text program))
        (notice-program program)
        (forget-program (program-name program)))
    (install-program program)
    (when noticing (announce-rulesets program))
    (dolist (piece (program-rules program)) (run-piece piece program))))

(defun load-file (noticing element)
  (load-program (text-file-name (element-file-name element "Illegal file name in LOAD:")) noticing))

;; Brings PROGRAM up to date with a text that was changed from outside.
(defun refresh-program (program)
  (let ((file (program-file program)))
    (unless (file-exists-p file)
      (forget-program (program-name program))
      (file-error "File no longer known to file package. Can't find TEXT file:" file))
    (let ((text (decode-text (existing-file-bytes file))))
      (unless (string= text (program-text program))
        (adopt-revision program (rebuilt-program file text (program-pieces program))))
      program)))

(define-action (parse <term>) (parse-file))
(define-action (load <term>) (load-file t))
(define-action (sysload <term>) (load-file nil))
