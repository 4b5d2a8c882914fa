;;; Elements as the names of files, and the failures of files in ROSIE's words.

;; The file name that a one-word name spells. Anything else is the error COMPLAINT.
(defun word-file-name (element complaint)
  (if (litatom element)
      (string-downcase (element-text element))
      (rosie-error complaint element)))

;; As WORD-FILE-NAME, but a string will do too.
(defun element-file-name (element complaint)
  (if (and (string-p element) (> (string-length element) 0))
      element
      (word-file-name element complaint)))

(defun file-error (complaint name)
  (rosie-error (format-string "~a ~a" complaint name)))

(defun file-failure-p (number)
  (memb number (list +file-not-found+ +file-wont-open+ +file-system-resources-exceeded+)))

;; Raises a caught error again, as COMPLAINT about NAME if it is a file's.
(defun raise-file-failure (number culprit complaint name)
  (cond ((eq number +file-system-resources-exceeded+)
         (file-error (string-append "Quota exceeded or disk full. " complaint) name))
        ((file-failure-p number) (file-error complaint name))
        (t (lisp-error number culprit))))

(defmacro with-file-complaint ((complaint name) . body)
  `(catch-error (number culprit) (progn ,@body)
     (raise-file-failure number culprit ,complaint ,name)))

(defun existing-file-bytes (name)
  (with-file-complaint ("Can't find file:" name) (read-file-bytes name)))

;; The version and the layout in the first line of the data file NAME. One that is no number is 0.
(defun stored-versions (name)
  (let* ((text (existing-file-bytes name))
         (words (split-string (sub-string text 0 (find-char #\newline text)) #\space)))
    (map-list (word (list (second words) (third words))) (or (parse-number (or word "")) 0))))

(defun refuse-if-newer (name what stored ours)
  (when (> stored ours)
    (rosie-error (format-string "~a is from a newer ROSIE: its ~a is ~a, and this reads ~a"
                                name what stored ours))))

;; As READ-DATA-FILE, but a file from a later release is an error.
(defun read-stored-file (name kind version)
  (let ((stored (read-data-file name kind version)))
    (when (eq stored 'stale)
      (destructure (its-version its-layout) (stored-versions name)
        (refuse-if-newer name "version" its-version version)
        (refuse-if-newer name "layout" its-layout +data-layout+)))
    stored))
