;;; The actions on ordinary files: DIR, TYPE, COPY, APPEND, RENAME and DELETE.

(defconstant +directory-name-width+ 28)

(defun plain-file-name (element)
  (element-file-name element "Bad file name:"))

;; As in "28-Jan-81 1:07pm".
(defun short-time-text (time)
  (let ((date (decode-time time)))
    (format-string "~a-~a-~2z ~a" (date-day date) (sub-string (month-name (date-month date)) 0 3)
                   (iremainder (date-year date) 100) (clock-text date))))

(defun write-directory-line (folder name)
  (let ((time (file-write-time (string-append folder name))))
    (write-format nil "    ~a " (string-upcase name))
    (write-tab +directory-name-width+)
    (write-line (if time (short-time-text time) ""))))

;; A name without an extension stands for all of them.
(defun list-directory (element)
  (let* ((name (if element (element-file-name element "DIRECTORY takes an atom or string:") "*"))
         (folder (sub-string name 0 (file-name-start name)))
         (files (list-files (default-extension (if (string= name folder)
                                                   (string-append name "*")
                                                   name)
                                               "*"))))
    (when (and element (null files)) (file-error "Can't find file:" name))
    (fresh-line)
    (dolist (file files) (write-directory-line folder file))))

(defun type-file (element)
  (write-string (decode-text (existing-file-bytes (plain-file-name element)) t)))

(defun write-user-file (name bytes)
  (with-file-complaint ("Can't create file:" name) (write-text-file name bytes)))

(defun copy-user-file (from to)
  (write-user-file (plain-file-name to) (existing-file-bytes (plain-file-name from))))

(defun append-user-file (from to)
  (let ((addition (existing-file-bytes (plain-file-name from)))
        (name (plain-file-name to)))
    (write-user-file name (if (file-exists-p name)
                              (string-append (existing-file-bytes name) addition)
                              addition))))

(defun rename-user-file (from to)
  (let ((name (plain-file-name from)))
    (unless (rename-file name (plain-file-name to))
      (file-error "Can't rename file:" (missing-file-note name)))))

(defun delete-user-file (element)
  (let ((name (plain-file-name element)))
    (unless (delete-file name)
      (file-error "Can't delete file:" (missing-file-note name)))))

(defun missing-file-note (name)
  (if (file-exists-p name) name (string-append name " (Can't find file)")))

(define-action (dir (maybe <term>)) (list-directory))
(define-action (type <term>) (type-file))
(define-action (copy <term> to <term>) (copy-user-file))
(define-action (append <term> to <term>) (append-user-file))
(define-action (rename <term> to <term>) (rename-user-file))
(define-action (delete <term>) (delete-user-file))
