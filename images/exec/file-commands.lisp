;;; The commands that show, copy, rename and delete files.

(defconstant +control-z+ 26)
(define-bits +rd-brk+ 0 +co-nrj+ 0 +df-nrj+ 0)

(defun open-jfn (jfn access) (checked-jsys +openf+ jfn (logor +of-8-bits+ access)))

;; What is typed up to a Control-Z or the end of input.
(defun typed-text ()
  (with-output-to-string (out)
    (loop (let ((line (make-bytes (1+ +line-bytes+))))
            (unless (jsys +rdtty+ line (logor +rd-brk+ +rd-bel+ +rd-crf+ +line-bytes+) 0) (return))
            (let ((end (find-char +control-z+ (asciz-string line))))
              (write-string (sub-string (asciz-string line) 0 end) out)
              (when end (return (move-to-margin))))))))

;; The bytes of FILE, untouched.
(defun file-contents (file)
  (if (string= (disk-file-device file) "TTY")
      (typed-text)
      (with-jfn (jfn (disk-file-specification file) +gj-old+)
        (open-jfn jfn +of-rd+)
        (read-jfn-bytes jfn))))

;; Writes all of TEXT, a fresh string, and closes the file.
(defun store-contents (jfn access text)
  (open-jfn jfn access)
  (when (> (string-length text) 0)
    (checked-jsys +sout+ jfn (string-bytes (string-append text)) (- (string-length text))))
  (checked-jsys +closf+ (logor +co-nrj+ jfn)))

;; Writes a line that says what is being done, and ends it when BODY has done it.
(defmacro reporting (words . body)
  `(progn (write-format nil ,@words)
          (flush-output)
          ,@body
          (say " [OK]")))

(defun source-field () (wild-file-field +highest-generation+ nil nil))

;;; Destinations, in which * and a missing field stand for the source's.

;; The text of a destination for SOURCES, which ends the command.
(defun parse-destination (sources)
  (let ((only (and (null (cdr sources)) (car sources))))
    (prog1 (parse-specification
            (make-file-field +gj-fou+ nil (if only (disk-file-name only) "*")
                             (if only (disk-file-type only) "*"))
            "output filespec")
      (confirm-command))))

;; One field of a destination.
(defun destination-part (typed source-part)
  (if (or (null typed) (string= typed "*")) source-part typed))

;; Where SOURCE goes, if TYPED is the destination.
(defun destination-specification (typed source)
  (let* ((start (1+ (or (find-last-char #\> typed) (find-last-char #\: typed) -1)))
         (parts (split-string (sub-string typed start) #\.))
         (name (and parts (not (string= (car parts) "")) (car parts))))
    (string-append (sub-string typed 0 start)
                   (join-strings (cons (destination-part name (disk-file-name source))
                                       (cons (destination-part (second parts)
                                                               (disk-file-type source))
                                             (cddr parts)))
                                 "."))))

(defun jfn-title (jfn) (without-quotes (jfn-text jfn 0)))

;; Copies SOURCE to its place in the destination TYPED.
(defun copy-file (source typed)
  (with-jfn (target (destination-specification typed source) +gj-fou+)
    (if (string= (jfn-text target +js-device+) "TTY")
        (type-file source)
        (let ((contents (file-contents source)))
          (reporting (" ~a => ~a" (disk-file-title source) (jfn-title target))
            (store-contents target +of-wr+ contents))))))

;; Gives SOURCE its name in the destination TYPED.
(defun move-file (source typed)
  (with-jfn (target (destination-specification typed source) +gj-fou+)
    (with-jfn (old (disk-file-specification source) +gj-old+)
      (reporting (" ~a => ~a" (disk-file-title source) (jfn-title target))
        (checked-jsys +rnamf+ old target)))))

;; Adds SOURCE to its place in the destination TYPED.
(defun append-file (source typed)
  (with-jfn (target (destination-specification typed source) 0)
    (let ((contents (file-contents source)))
      (reporting (" ~a" (disk-file-title source))
        (store-contents target +of-app+ contents)))))

;; Parses sources and a destination, and calls TRANSFER with each source and the destination.
(defun transfer-files (first-guide second-guide transfer)
  (guide-words first-guide)
  (let* ((sources (parse-sources (source-field) second-guide))
         (typed (parse-destination sources)))
    (dolist (source sources) (funcall transfer source typed))))

(define-command copy "files destination"
  "Copies files. A * in the destination keeps that part of each name. COPY TTY: NOTES.TXT
takes what you type, up to a Control-Z."
  (transfer-files "FROM" "TO" #'copy-file))

(define-command rename "files destination"
  "Renames files. A * in the destination keeps that part of each name."
  (transfer-files "EXISTING FILE" "TO BE" #'move-file))

(define-command append "files destination" "Adds files to the end of another, which may be new."
  (transfer-files "SOURCE FILE" "TO" #'append-file))

;;; TYPE and EDIT.

;; Shows FILE as text.
(defun type-file (file)
  (write-string (decode-text (file-contents file) t)))

;; SFCOC's word for sending every control character as it is.
(defconstant +send-controls+ #o525252525252)

;; Sends FILE to the terminal as it is.
(defun type-unformatted (file)
  (unwind-protect (progn (jsys +sfcoc+ +priou+ +send-controls+ +send-controls+)
                         (write-string (file-contents file))
                         (flush-output))
    (set-terminal-modes *exec-modes*)))

(define-command type "files"
  "Shows text files. Control-O skips the rest, and Control-C stops. End the line with a comma for
the subcommand UNFORMATTED, which sends control characters as they are."
  (guide-words "FILE")
  (destructure (unformatted . files)
      (parse-last-files (source-field) "input filespec" nil '((unformatted)))
    (dolist (file files)
      (when (cdr files) (say "\n ~a\n" (disk-file-title file)))
      (if unformatted (type-unformatted file) (type-file file)))))

(define-command edit "file" "Opens a file in your own editor. That is $VISUAL or $EDITOR."
  (guide-words "FILE")
  (let ((file (parse-one-file (make-file-field 0 nil nil nil) "filespec")))
    (confirm-command)
    (with-jfn (jfn (disk-file-specification file) 0) (checked-jsys +hedit+ jfn))))

;;; Deleting.

;; Whether A and B are generations of one file.
(defun same-name-p (a b)
  (and (disk-file-p b)
       (string= (disk-file-place a) (disk-file-place b))
       (string= (disk-file-name a) (disk-file-name b))
       (string= (disk-file-type a) (disk-file-type b))))

;; FILES, but for the COUNT highest generations of each.
(defun all-but-newest (files count)
  (let ((later files))
    (filter-list (file files)
      (pop later)
      (or (string-p file) (zerop count) (same-name-p file (car (nth later count)))))))

;; Deletes FILE, for good if EXPUNGE.
(defun remove-file (file expunge)
  (with-jfn (jfn (disk-file-specification file) +gj-old+)
    (reporting (" ~a" (disk-file-title file))
      (checked-jsys +delf+ (logor +df-nrj+ (if expunge +df-exp+ 0) jfn)))))

;; Says how many PAGES have been expunged from DIRECTORY.
(defun report-freed (directory pages)
  (say " ~a [~a freed]" (without-quotes directory)
       (if (zerop pages) "No pages" (counted pages "page"))))

;; DELETE's subcommands.
(defun delete-menu ()
  (list (list 'expunge (lambda () (guide-words "AFTER DELETING") t))
        (list 'keep (lambda () (max 0 (parse-decimal "number of generations"))))))

(define-command delete "files"
  "Deletes files. UNDELETE brings them back until you EXPUNGE or log out. End the line with a
comma for the subcommands EXPUNGE and KEEP."
  (guide-words "FILES")
  (destructure (subcommands . files)
      (parse-last-files (wild-file-field +all-generations+ nil nil) "filespec" t (delete-menu))
    (let ((expunge (subcommand-value 'expunge subcommands)) (removed nil))
      (do-files (file (all-but-newest files (or (subcommand-value 'keep subcommands) 0)))
        (remove-file file expunge)
        (push file removed))
      (when (and expunge removed)
        (report-freed (disk-file-place (car removed)) (total-pages removed))))))

;; Undeletes FILE.
(defun restore-file (file)
  (with-jfn (jfn (disk-file-specification file) (logor +gj-old+ +gj-del+))
    (reporting (" ~a" (disk-file-title file))
      (checked-jsys +chfdb+ (halves +fb-ctl+ jfn) +fb-del+ 0))))

(define-command undelete "files" "Brings back files that were deleted or overwritten."
  (guide-words "FILES")
  (let* ((field (wild-file-field (logor +gj-del+ +all-generations+) nil nil))
         (deleted (filter-list (file (cdr (parse-last-files field "filespec" nil nil)))
                    (file-deleted-p file))))
    (dolist (file deleted) (restore-file file))))

;; The files of DIRECTORY that EXPUNGE would erase.
(defun deleted-files (directory)
  (filter-list (file (matching-files (string-append directory "*.*.*") +gj-del+))
    (file-deleted-p file)))

;; Parses a directory's name and the end of the command, and returns its number.
(defun parse-directory (default)
  (prog1 (parse-value (descriptor +cmdir+) default) (confirm-command)))

(define-command expunge "[directory]" "Erases the deleted files for good."
  (guide-words "DIRECTORY")
  (let* ((number (parse-directory (connected-directory)))
         (pages (total-pages (deleted-files (directory-name number)))))
    (checked-jsys +deldf+ 0 number)
    (report-freed (directory-name number) pages)))
