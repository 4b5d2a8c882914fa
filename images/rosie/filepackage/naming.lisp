;;; Making and renaming program files: BUILD and CHANGE.

;; Why no new program can have the text FILE, or nil.
(defun name-conflict (file)
  (cond ((program-files-exist-p file)
         (format-string "Filepackage files already exist named ~a"
                        (string-upcase (file-base-name file))))
        ((file-exists-p file) (format-string "File already exists: ~a" file))))

(defun build-file (element)
  (let* ((file (text-file-name (word-file-name element "BUILD requires an atomic file name:")))
         (name (string-upcase (file-base-name file)))
         (heading (format-string "[: ~a Created ~a :]\n" name (short-time-text (current-time))))
         (program (make-program file heading nil))
         (conflict (name-conflict file)))
    (when conflict
      (file-error "BUILD can't create filepackage files for" (string-append name ". " conflict)))
    (with-file-complaint ("BUILD can't create filepackage files for" name) (write-program program))
    (notice-program program)))

;; The text goes first: the rest can be made again from it.
(defun rename-program-files (old new)
  (dolist (extension *program-extensions*)
    (let ((file (sibling-file old extension)))
      (when (and (file-exists-p file) (not (rename-file file (sibling-file new extension))))
        (file-error "Can't rename file:" file)))))

(defun change-file (from to)
  (let* ((old (text-file-name (word-file-name from "CHANGE requires atomic filenames:")))
         (new (text-file-name (word-file-name to "CHANGE requires atomic filenames:")))
         (loaded (noticed-program (file-base-name old))))
    (unless (program-files-exist-p old) (rosie-error "Can't find filepackage files for" from))
    (when (name-conflict new) (rosie-error (name-conflict new)))
    (rename-program-files old new)
    (when (and loaded (string-equal-ci (program-file loaded) old))
      (adopt-revision loaded (make-program new (program-text loaded) (program-pieces loaded))))))

(define-action (build <term>) (build-file))
(define-action (change <term> to <term>) (change-file))
