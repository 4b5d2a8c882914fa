;;; The INFO action.

(define-constants +page-words+ 512 +first-heap-section+ 50 +most-sections+ 4096 +rsmap+ #o610)

(defun counted (count noun)
  (format-string "~a ~a~a" count noun (if (eq count 1) "" "s")))

(defun info-date ()
  (write-line (banner-text)))

(defun info-users ()
  (let ((name (make-bytes +longest-file-name+)))
    (jsys +gjinf+)
    (let ((user (jsys-result 1)) (job (jsys-result 3)))
      (jsys +dirst+ name user)
      (write-format nil "Job ~a  ~a  ROSIE\n" job (asciz-string name)))))

(defun program-summary (program)
  (let ((time (file-write-time (program-file program))))
    (format-string "~a  ~a, ~a, ~a." (program-name program)
                   (if time (short-time-text time) "no TEXT file")
                   (counted (string-length (program-text program)) "character")
                   (compile-status (program-compiled-p program)))))

(defun info-loaded ()
  (unless *programs* (write-line "No program files are loaded."))
  (dolist (program (reverse *programs*))
    (write-line (program-summary program))))

(defun info-files ()
  (let ((maps (list-files "*.map")))
    (unless maps (write-line "There are no program files here."))
    (dolist (map maps)
      (let ((name (string-upcase (without-extension map))))
        (write-format nil "~a  ~a.\n" name (if (noticed-program name) "loaded" "NOT loaded"))))))

(defun machine-sections ()
  (dotimes (section +most-sections+ +most-sections+)
    (unless (jsys +rsmap+ (halves +fhslf+ section)) (return section))))

(defun heap-end-after-collection ()
  (reclaim)
  (address-of (list nil)))

;; The collector moves the live data up and down in turn, and down is where the heap starts.
(defun live-heap-pages ()
  (quotient (- (min (heap-end-after-collection) (heap-end-after-collection))
               (* +first-heap-section+ +section+))
            +page-words+))

;; Live data can fill half of the heap: the collector copies into the other.
(defun usable-heap-pages ()
  (quotient (* (- (machine-sections) +first-heap-section+) (quotient +section+ +page-words+)) 2))

(defun info-storage ()
  (let ((live (live-heap-pages)))
    (dolist (name (database-names))
      (write-format nil "Database ~a: ~a.\n" (element-text name)
                    (counted (length (with-database name (database-sentences))) "sentence")))
    (write-format nil "~a defined.\n" (counted (length (ruleset-keys)) "ruleset"))
    (write-format nil "~a of code.\n"
                  (counted (quotient (- *code-free* +code-start+) +page-words+) "page"))
    (write-format nil "~a of data.\n" (counted live "page"))
    (write-format nil "About ~a left.\n" (counted (max 0 (- (usable-heap-pages) live)) "page"))))

(defvar *info-requests*
  (list (cons 'date #'info-date) (cons 'files #'info-files) (cons 'loaded #'info-loaded)
        (cons 'storage #'info-storage) (cons 'users #'info-users)))

(defun unknown-info (request)
  (rosie-error (format-string "Unknown INFO request: ~a (try ~a)" (element-text request)
                              (join-strings (map-list (entry *info-requests*) (car entry)) ", "))))

(defun give-info (request)
  (fresh-line)
  (funcall (or (cdr (assoc request *info-requests*)) (unknown-info request))))

(define-action (info <term>) (give-info))
