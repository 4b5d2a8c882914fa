;;; INFORMATION, with a function for each of its subjects.

(defconstant +version-text+ "TOPS-20 Command processor for dec20")

(defun show-disk-usage ()
  (let ((directory (connected-directory)))
    (say " ~a" directory)
    (say " ~a Pages assigned, ~a in use, ~a deleted"
         (total-pages (matching-files (string-append directory "*.*.*") +gj-del+))
         (total-pages (matching-files (string-append directory "*.*.*") 0))
         (total-pages (deleted-files directory)))))

(define-bits +gs-opn+ 0 +gs-rdf+ 1 +gs-wrf+ 2 +gs-xcf+ 3 +gs-nam+ 10)
(defconstant +highest-jfn+ 512)

;; The names in PAIRS whose bits are in WORD.
(defun bit-names (word pairs)
  (join-strings (map-list (pair (filter-list (pair pairs) (bit-set-p word (car pair)))) (cdr pair))
                ", "))

;; How JFN is open, and where it has got to.
(defun jfn-status-text (jfn status)
  (if (bit-set-p status +gs-opn+)
      (string-append (bit-names status (list (cons +gs-rdf+ "Read") (cons +gs-wrf+ "Write")
                                             (cons +gs-xcf+ "Execute")))
                     (if (jsys +rfptr+ jfn)
                         (format-string ", ~a.(~a)" (jsys-result 2) (jsys-value 2 +rfbsz+ jfn))
                         ""))
      "Not opened"))

(defun show-file-status ()
  (say " Connected to ~a, JFNS:" (connected-directory))
  (dotimes (i +highest-jfn+)
    (let* ((jfn (- +highest-jfn+ i))
           (status (and (not (memb jfn (list +priin+ +priou+)))
                        (jsys +gtsts+ jfn)
                        (jsys-result 2))))
      (when (and status (bit-set-p status +gs-nam+))
        (say " ~3a ~30a ~a" (octal-text jfn) (jfn-title jfn) (jfn-status-text jfn status))))))

(defun show-fork-status ()
  (when *program*
    (say "=> ~a (~a): ~a, ~a" (program-name *program*) (logand (current-fork) #o777)
         (status-text *program*) (duration-text (jsys-value 1 +runtm+ (current-fork))))))

(defun show-program-status ()
  (say " ~a" (usage-text))
  (say " TOPS-20: ~a" (duration-text (jsys-value 1 +runtm+ +fhslf+)))
  (show-fork-status))

(defun show-job-status ()
  (say " Job ~a, ~a, User ~a, ~a" (job-number) (terminal-name) (directory-name (user-number))
       (connected-directory)))

;; What RPACS's bits say of a page.
(defun access-text (access)
  (string-append (if (bit-set-p access +pa-prv+) "Private   " "Shared    ")
                 (bit-names access (list (cons +pa-rd+ "R") (cons +pa-wr+ "W") (cons +pa-cpy+ "CW")
                                         (cons +pa-ex+ "E")))))

(defun show-memory-usage ()
  (let* ((fork (current-fork)) (pages (existing-pages fork)) (size (jsys-value 2 +xgvec+ fork)))
    (say "\n ~a. pages, Entry vector loc ~a len ~a\n" (length pages) (word-text (jsys-result 3))
         (octal-text (right-half size)))
    (dolist (run (page-runs pages (lambda (page) (page-access fork page))))
      (say " ~14a ~a"
           (if (eq (car run) (cdr run))
               (octal-text (car run))
               (string-append (octal-text (car run)) "-" (octal-text (cdr run))))
           (access-text (page-access fork (car run)))))))

(defun show-terminal-mode ()
  (say " TERMINAL LENGTH ~a" (jsys-value 3 +mtopr+ +priou+ +read-length+))
  (say " TERMINAL WIDTH ~a" (jsys-value 3 +mtopr+ +priou+ +read-width+)))

(defun show-version ()
  (say " ~a" +version-text+)
  (when *program* (say " Program is ~a" (program-name *program*))))

;;; Logical names.

;; The tables of INLNM and LNMST.
(define-constants +job-names+ 0 +system-names+ 1)

;; What NAME stands for in TABLE, or NIL.
(defun logical-definition (table name)
  (monitor-text (lambda (buffer) (jsys +lnmst+ table (asciz-bytes name) buffer))))

;; Writes each definition in TABLE.
(defun show-name-table (table)
  (let ((index 0))
    (loop (let ((name (monitor-text (lambda (buffer) (jsys +inlnm+ (halves table index) buffer)))))
            (unless name (return))
            (say "~a: => ~a" name (logical-definition table name))
            (incf index)))))

;; Writes the job's definition of NAME, and the system's.
(defun show-logical-name (name)
  (let ((job (logical-definition +job-names+ name))
        (system (logical-definition +system-names+ name)))
    (when job (say "Job-wide:\n\n~a: => ~a\n" name job))
    (when system (say "System-wide:\n\n~a: => ~a\n" name system))
    (unless (or job system) (say "%Logical name ~a: is not defined" name))))

;; Parses a name or a group of names, and writes their definitions.
(defun show-logical-names ()
  (guide-words "OF")
  (let* ((menu (list (list 'all +job-names+ +system-names+) (list 'job +job-names+)
                     (list 'system +system-names+)))
         (names (menu-names menu nil))
         (table (keyword-table names nil))
         (index (parse-field (list (descriptor +cmkey+ table) (logical-name-descriptor)) "JOB"))
         (tables (and (eq index 0) (cdr (chosen-entry menu names table))))
         (name (field-atom)))
    (confirm-command)
    (unless tables (show-logical-name name))
    (dolist (table tables)
      (when (cdr tables)
        (say "\n~a-wide logical names:\n" (if (eq table +job-names+) "Job" "System")))
      (show-name-table table))))

(defconstant +subjects+
  '((disk-usage show-disk-usage) (file-status show-file-status) (fork-status show-fork-status)
    (job-status show-job-status) (logical-names show-logical-names has-arguments)
    (memory-usage show-memory-usage) (program-status show-program-status)
    (terminal-mode show-terminal-mode) (version show-version)))

(define-command information "subject"
  "Tells about the job, its program, its files or its logical names. Type ? for the subjects."
  (guide-words "ABOUT")
  (destructure (nil show has-arguments) (parse-keyword +subjects+)
    (unless has-arguments (confirm-command))
    (funcall show)))
