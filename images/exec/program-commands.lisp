;;; The commands that load, run, save and drop programs.

(defun program-field (device) (old-file-field device "EXE"))

;; A save file, which is on DEVICE unless another is typed.
(defun parse-program (device)
  (guide-words "PROGRAM")
  (parse-one-file (program-field device) "program name"))

;; Parses the rest of the line, and runs FILE with that for it to read by RSCAN.
(defun run-with-arguments (file)
  (let ((arguments (parse-text "arguments for the program")))
    (confirm-command)
    (get-program file)
    (set-command-line (program-name *program*) arguments)
    (start-program *program* 0)))

;; Leaves the line that a program reads by RSCAN.
(defun set-command-line (name arguments)
  (checked-jsys +rscan+ (asciz-bytes (string-append name (if (string= arguments "") "" " ")
                                                    arguments "\n"))))

(define-command run "program [arguments]" "Runs a saved program from the connected directory."
  (run-with-arguments (parse-program nil)))

(define-command r "program [arguments]" "Runs a program from SYS:, as does its name alone."
  (run-with-arguments (parse-program "SYS")))

(define-command get "program" "Puts a saved program in memory without starting it."
  (let ((file (parse-program nil)))
    (confirm-command)
    (get-program file)))

;; Merging leaves the entry vector as it was.
(defun merge-into-memory (file)
  (if *program*
      (let* ((size (jsys-value 2 +xgvec+ (current-fork))) (address (jsys-result 3)))
        (merge-file *program* file)
        (checked-jsys +xsvec+ (current-fork) size address))
      (get-program file)))

(define-command merge "program" "Adds a saved program to the one in memory."
  (let ((file (parse-program nil)))
    (confirm-command)
    (merge-into-memory file)))

(define-command start "[address]" "Starts the program in memory from its beginning."
  (guide-words "PROGRAM")
  (let ((address (parse-optional (octal-descriptor "octal start address"))))
    (when address (confirm-command))
    (set-command-line (program-name (current-program)) "")
    (if address (start-program-at *program* address) (start-program *program* 0))))

(define-command reenter "" "Starts the program in memory at its second entry."
  (guide-words "PROGRAM")
  (confirm-command)
  (start-program (current-program) 1))

(define-command continue "" "Resumes the program that Control-C stopped, or that halted."
  (guide-words "FORK")
  (confirm-command)
  (unless (program-started (current-program)) (complain "Program hasn't been started"))
  (continue-program *program*))

(define-command reset "" "Drops the program in memory, and closes its files."
  (guide-words "FORK")
  (when (parse-optional (descriptor +cmtok+ (field-text "*"))) (confirm-command))
  (reset-program))

;;; DDT, which lives at the top of section 0 and is told where the program's symbols are.

(define-constants +ddt-start+ #o770000 +symbol-pointer+ #o116)

;; Adds DDT to the program in memory.
(defun merge-ddt ()
  (merge-into-memory (or (car (matching-files "SYS:UDDT.EXE" 0))
                         (complain "There is no DDT: SYS: has no UDDT.EXE")))
  (let ((fork (current-fork)))
    (dotimes (i 2)
      (let ((symbols (or (fork-word fork (+ +symbol-pointer+ i)) 0))
            (place (fork-word fork (+ +ddt-start+ 1 i))))
        (when (and place (< symbols 0)) (set-fork-word fork (right-half place) symbols))))))

(define-command ddt "" "Debugs the program in memory, if SYS: has DEC's UDDT.EXE."
  (confirm-command)
  (unless (and *program* (fork-word (current-fork) +ddt-start+)) (merge-ddt))
  (start-program-at *program* +ddt-start+))

;;; SAVE.

(define-bits +ss-cpy+ 18 +ss-rd+ 20 +ss-exe+ 22 +ss-epn+ 23)

;; Pairs of page numbers, to the end of the command.
(defun parse-page-spans ()
  (guide-words "PAGES FROM")
  (let ((first (parse-optional (octal-descriptor "octal page number"))))
    (when first
      (guide-words "TO")
      (cons (cons first (parse-value (octal-descriptor "octal page number") (octal-text first)))
            (and (comma-or-confirmation) (parse-page-spans))))))

;; SSAVE's table for those of FORK's pages that lie in SPANS, or all if there are none.
(defun save-table (fork spans)
  (let ((pages (filter-list (page (existing-pages fork))
                 (or (null spans)
                     (for-any (span spans) (and (>= page (car span)) (<= page (cdr span))))))))
    (field-block (nconc (append-map (run (page-runs pages (lambda (page) (lrsh page 9))))
                          (list (halves (- (car run) (cdr run) 1)
                                        (logor +ss-cpy+ +ss-rd+ +ss-exe+ +ss-epn+))
                                (car run)))
                        (list 0)))))

(define-command save "[file] [first-page last-page, ...]"
  "Saves the program in memory as an .EXE file."
  (guide-words "ON FILE")
  (let* ((field (make-file-field +gj-fou+ nil (program-name (current-program)) "EXE"))
         (file (parse-one-file field "output filespec"))
         (spans (parse-page-spans)))
    (with-jfn (jfn (disk-file-specification file) +gj-fou+)
      (checked-jsys +ssave+ (halves (current-fork) jfn) (save-table (current-fork) spans) 0))
    (say " ~a Saved" (disk-file-title file))))
