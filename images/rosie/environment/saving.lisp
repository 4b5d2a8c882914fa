;;; Keeping state between sessions: DUMP and RESTORE, and SAVE and REVERT.

(defconstant +database-version+ 1)

(defun database-file-name (element)
  (default-extension (word-file-name element "Illegal DATABASE file name:") "database"))

(defun invented-name-counts ()
  (map-list (noun (table-keys *invented-names*)) (cons noun (table-get *invented-names* noun))))

;; No name is invented twice, whether it came from this session or from the dump.
(defun raise-invented-name-counts (counts)
  (dolist (pair counts)
    (table-put *invented-names* (car pair)
               (imax (cdr pair) (table-get *invented-names* (car pair) 0)))))

(defun dump-database (element)
  (let ((name (database-file-name element))
        (sentences (with-database 'global (database-sentences))))
    (with-file-complaint ("Can't create file:" name)
      (write-data-file name "ROSIE-DATABASE" +database-version+
                       (list sentences (invented-name-counts))))))

(defun stored-database-p (datum)
  (for-all (sentence (first datum))
    (and (element-p sentence) (eq (element-type sentence) 'proposition))))

;; The contents of the dump that ELEMENT names, checked from end to end.
(defun stored-database (element)
  (let* ((name (database-file-name element))
         (stored (read-stored-file name "ROSIE-DATABASE" +database-version+)))
    (cond ((eq stored 'missing) (rosie-error "No such DATABASE file:" element))
          ((and (listp stored) (stored-database-p (car stored))) (car stored))
          (t (rosie-error (format-string "Illegal DATABASE file: ~a (~a is damaged)"
                                         (element-text element) name))))))

(defun restore-database (element)
  (destructure (sentences counts) (stored-database element)
    (without-interrupts
      (with-database 'global
        (clear-database)
        (dolist (sentence sentences) (assert-proposition sentence)))
      (raise-invented-name-counts counts))))

(defun save-file-name (element)
  (default-extension (word-file-name element "Improper SAVE file name:") "exe"))

(defun save-session (element)
  (let ((name (save-file-name element)))
    (close-everything)
    (when (with-file-complaint ("Can't create file:" name) (save-program name))
      (setq *typed-ahead* "")
      (setq *just-resumed* t))))

(defun revert-to-session (element)
  (let ((name (save-file-name element)))
    (unless (file-exists-p name) (rosie-error "Can't find SAVE file:" element))
    (close-everything)
    (replace-program name)
    (file-error "Can't find SAVE file: there is no saved program in" name)))

(define-action (dump as <term>) (dump-database))
(define-action (dump) (dump-database 'global))
(define-action (restore <term>) (restore-database))
(define-action (save as <term>) (save-session))
(define-action (revert to <term>) (revert-to-session))
