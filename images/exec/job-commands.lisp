;;; The commands about the job itself: its directory, names, terminal, levels and end.

(define-bits +ac-con+ 0 +ot-scl+ 17)
(define-constants +this-job+ -1 +verbose-date+ -1 +now+ -1)

(defun login-directory () (format-string "PS:<~a>" (directory-name (user-number))))

(define-command connect "[directory]"
  "Moves to another directory. The folder notes is <.NOTES>, and CONNECT alone goes home."
  (guide-words "TO DIRECTORY")
  (checked-jsys +acces+ (logor +ac-con+ 3)
                (list-vector (list (parse-directory (login-directory)) 0 +this-job+))))

;; CRLNM's functions.
(define-constants +withdraw-name+ 0 +withdraw-all-names+ 2 +create-name+ 4)

;; A logical name, with or without its colon.
(defun logical-name-descriptor ()
  (descriptor +cmdev+ 0 "logical name" (logor +cm-po+ +cm-nsf+ +cm-sdh+)))

;; Parses the rest of a DEFINE for NAME, and carries it out.
(defun define-logical-name (name)
  (guide-words "AS")
  (let ((definition (string-trim (car (split-string (string-append (parse-text "search list") "!")
                                                    #\!)))))
    (confirm-command)
    (cond ((not (string= definition ""))
           (checked-jsys +crlnm+ +create-name+ (asciz-bytes name) (asciz-bytes definition)))
          ((not (jsys +crlnm+ +withdraw-name+ (asciz-bytes name)))
           (say "%Logical name ~a: was not defined" name)))))

(define-command define "name: [place, ...]"
  "Names a list of places to look for files. DEFINE SYS: <.TOOLS>, SYS: adds a folder of
programs. With no list it withdraws the name, and DEFINE * withdraws them all."
  (guide-words "LOGICAL NAME")
  (cond ((eq (parse-field (list (logical-name-descriptor) (descriptor +cmtok+ (field-text "*")))) 0)
         (define-logical-name (field-atom)))
        (t (confirm-command)
           (checked-jsys +crlnm+ +withdraw-all-names+))))

(define-command daytime "" "Shows the date and time."
  (confirm-command)
  (say " ~a" (date-text +now+ +verbose-date+)))

;; MTOPR's functions.
(define-constants +read-width+ #o30 +set-width+ #o31 +read-length+ #o32 +set-length+ #o33)

(define-command terminal "LENGTH or WIDTH n" "Sets the size of page that programs are told of."
  (guide-words "FEATURE OR TYPE")
  (let* ((entry (parse-keyword (list (list 'length +set-length+) (list 'width +set-width+))))
         (size (parse-decimal "decimal number")))
    (confirm-command)
    (checked-jsys +mtopr+ +priou+ (second entry) size)))

;;; Levels.

(define-command push "" "Starts another EXEC, and keeps this one's program safe until POP."
  (guide-words "COMMAND LEVEL")
  (confirm-command)
  (let ((exec (load-program (or (car (matching-files "SYS:EXEC.EXE" 0))
                                (complain "EXEC not found")))))
    (unwind-protect (start-program exec 0)
      (without-interrupts (take-terminal-back) (kill-program exec)))))

(define-command pop "" "Goes back to the EXEC or the program from which this one was pushed."
  (guide-words "COMMAND LEVEL")
  (confirm-command)
  (when (top-fork-p) (complain "No higher command level"))
  (flush-output *terminal*)
  (jsys +haltf+))

;; The job's processor time and connect time.
(defun usage-text ()
  (format-string "Used ~a in ~a" (duration-text (jsys-value 1 +runtm+ -5))
                 (duration-text (jsys-result 3))))

(defun job-number () (jsys-value 3 +gjinf+))
(defun terminal-name () (string-append "TTY" (octal-text (jsys-value 4 +gjinf+))))

(define-command logout "" "Ends the session. Deleted files are then gone for good."
  (confirm-command)
  (say "Killed Job ~a, User ~a, ~a," (job-number) (directory-name (user-number)) (terminal-name))
  (say "  at ~a,  ~a" (date-text +now+ +ot-scl+) (usage-text))
  (checked-jsys +lgout+ +this-job+))

;;; Command files.

(defconstant +deepest-take+ 20)
(defvar *take-depth* 0)
(defvar *allow-errors* nil)

;; TAKE's subcommands.
(defun take-menu ()
  (list '(allow) '(disallow) '(echo) (list 'no (lambda () (parse-keyword '((echo)))))))

;; Opens JFN for its commands, after any byte-order mark.
(defun open-command-file (jfn)
  (open-jfn jfn +of-rd+)
  (let ((start (make-bytes 3)))
    (unless (and (jsys +sin+ jfn start -3) (equal (chcon (bytes-string start)) '(239 187 191)))
      (jsys +sfptr+ jfn 0))))

;; Runs one command of the file TITLE. An error ends the file, unless errors are allowed.
(defun take-command (title)
  (catch-error (number culprit) (run-command)
    (when (eq number +user-break+) (lisp-error number culprit))
    (unless *allow-errors*
      (move-to-margin)
      (show-command)
      (say "% Error while reading ~a, file aborted." title))
    (report-error number culprit)
    (unless *allow-errors* (throw 'end-of-commands 'quietly))))

;; Runs the commands in FILE, as SUBCOMMANDS say.
(defun take-file (file subcommands)
  (let ((errors (find-first (pair subcommands) (memb (car pair) '(allow disallow))))
        (echo (find-first (pair subcommands) (memb (car pair) '(echo no)))))
    (when errors (setq *allow-errors* (eq (car errors) 'allow)))
    (when (>= *take-depth* +deepest-take+) (complain "Command files are nested too deeply"))
    (with-jfn (jfn (disk-file-specification file) +gj-old+)
      (open-command-file jfn)
      (let* ((*command-source* jfn)
             (*take-depth* (1+ *take-depth*))
             (*echo-commands* (if echo (eq (car echo) 'echo) *echo-commands*))
             (title (disk-file-title file)))
        (unless (catch 'end-of-commands (loop (take-command title)))
          (say " End of ~a" title))))))

(define-command take "file"
  "Runs the commands in a .CMD file. End the line with a comma for the subcommands ECHO, which
shows them, and ALLOW, which goes on after an error."
  (guide-words "COMMANDS FROM")
  (let ((handle (parse-optional (file-descriptor (old-file-field nil "CMD") "command file"))))
    (cond (handle (let ((file (car (handle-files handle))))
                    (take-file file (parse-subcommands (take-menu)))))
          ((from-terminal-p) (complain "Filename was not specified"))
          (t (throw 'end-of-commands 'quietly)))))
