;;; DIRECTORY and VDIRECTORY, and their subcommands.

(define-bits +ot-ntm+ 9)
(define-constants +details-column+ 30 +standard-date+ 0)

;; What a listing can tell of a file: the subcommand, the heading, and a function for the text.
(defun directory-columns ()
  (list (list 'size "  PGS" (lambda (file) (format-string "~5d" (file-pages file))))
        (list 'length "Bytes(SZ)  "
              (lambda (file)
                (format-string "~11a" (format-string "~a(~a)" (file-word file +fb-siz+)
                                                     (file-byte-size file)))))
        (list 'dates "Write      " (lambda (file) (date-text (file-written file) +ot-ntm+)))
        (list 'times "Write               "
              (lambda (file) (date-text (file-written file) +standard-date+)))
        (list 'user "Writer" (lambda (file) (directory-name (user-number))))))

(defconstant +verbose-subcommands+
  '((protection . t) (size . t) (length . t) (times . t) (user . t)))

(defconstant +directory-switches+
  '(alphabetically chronological complete dates deleted everything heading length protection
    reverse separate size times user))

;; DIRECTORY's subcommands.
(defun directory-menu ()
  (append (list (list 'before #'parse-date)
                (list 'since #'parse-date)
                (list 'larger (lambda () (guide-words "THAN") (parse-decimal "number of pages")))
                (list 'smaller (lambda () (guide-words "THAN") (parse-decimal "number of pages")))
                (list 'no (lambda () (car (parse-keyword (switch-menu))))))
          (switch-menu)))

(defun switch-menu () (map-list (name +directory-switches+) (list name)))

;; SUBCOMMANDS with NO and EVERYTHING put in terms of the others.
(defun plain-subcommands (subcommands)
  (append-map (pair subcommands)
    (case (car pair)
      (no (list (list (cdr pair))))
      (everything (copy +verbose-subcommands+))
      (dates (list pair (list 'times)))
      (alphabetically (list (list 'chronological)))
      (t (list pair)))))

(defvar *listing-subcommands* nil)
(defun listing-option (name) (subcommand-value name *listing-subcommands*))

;; Whether VALUE passes TEST against the subcommand NAME, if that was given.
(defun within-limit-p (name value test)
  (or (null (listing-option name)) (funcall test value (listing-option name))))

;; Whether the subcommands choose FILE.
(defun listed-p (file)
  (and (eq (file-deleted-p file) (listing-option 'deleted))
       (within-limit-p 'before (file-written file) #'lessp)
       (within-limit-p 'since (file-written file) #'geq)
       (within-limit-p 'larger (file-pages file) #'greaterp)
       (within-limit-p 'smaller (file-pages file) #'lessp)))

;; ITEMS, which are files and warnings, in the order that the subcommands ask for.
(defun listing-order (items)
  (let* ((written (lambda (item) (if (string-p item) 0 (file-written item))))
         (sorted (if (listing-option 'chronological)
                     (sort-list items (lambda (a b) (< (funcall written a) (funcall written b))))
                     items)))
    (if (listing-option 'reverse) (reverse sorted) sorted)))

;; FILE's name, leaving out what it shares with the PREVIOUS file.
(defun listing-name (file previous)
  (let ((rest (string-append "." (disk-file-type file) "." (disk-file-generation file))))
    (without-quotes
     (cond ((listing-option 'complete) (disk-file-specification file))
           ((and previous (not (listing-option 'separate))
                 (string= (disk-file-name file) (disk-file-name previous)))
            (string-append "  " rest))
           (t (string-append (disk-file-name file) rest))))))

;; Writes what TEXT-OF gives for each of COLUMNS.
(defun write-columns (columns text-of)
  (when columns (write-tab +details-column+))
  (dolist (column columns) (write-format nil " ~a" (funcall text-of column))))

;; Whether FILE is in the directory of the PREVIOUS one.
(defun same-place-p (file previous)
  (and previous (string= (disk-file-place file) (disk-file-place previous))))

;; Begins a line for FILE, after its directory's name if that is new.
(defun list-file (file previous columns)
  (fresh-line)
  (unless (same-place-p file previous) (say "\n   ~a" (without-quotes (disk-file-place file))))
  (write-format nil " ~a" (listing-name file (and (same-place-p file previous) previous)))
  (when (listing-option 'protection)
    (write-format nil ";P~a" (octal-text (right-half (file-word file +fb-prt+)))))
  (write-columns columns (lambda (column) (funcall (third column) file))))

;; Writes the last line of a listing.
(defun write-total (files)
  (say "\n Total of ~a~a"
       (if (listing-option 'size) (string-append (counted (total-pages files) "page") " in ") "")
       (counted (length files) "file")))

;; In a listing of names alone, the generations of a file share a line.
(defun write-listing (items)
  (let ((columns (filter-list (column (directory-columns)) (listing-option (car column))))
        (files (filter-list (item items) (disk-file-p item)))
        (previous nil))
    (when (listing-option 'heading) (write-columns columns #'cadr))
    (do-files (file items)
      (if (and (same-name-p file previous) (not (or columns (listing-option 'separate))))
          (write-format nil ",~a" (disk-file-generation file))
          (list-file file previous columns))
      (setq previous file))
    (fresh-line)
    (when (cdr files) (write-total files))))

;; Deleted files are looked for too, since the subcommand that asks for them comes later.
(defun list-directory (presets)
  (guide-words (if presets "VERBOSE, OF FILES" "OF FILES"))
  (destructure (subcommands . found)
      (parse-last-files (wild-file-field (logor +gj-del+ +all-generations+) "*" "*") "filespec" t
                        (directory-menu))
    (let ((*listing-subcommands* (append (plain-subcommands subcommands) presets)))
      (write-listing (listing-order (filter-list (item found)
                                      (or (string-p item) (listed-p item))))))))

(define-command directory "[files]"
  "Lists files. In a name, * stands for anything and % for one character. End the line with a
comma for subcommands, such as DELETED, CHRONOLOGICAL and SINCE."
  (list-directory nil))

(define-command vdirectory "[files]" "Lists files with their pages, bytes and times of writing."
  (list-directory +verbose-subcommands+))
