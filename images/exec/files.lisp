;;; Naming files in commands. A specification becomes a list of records at once, so that no JFN is
;;; left to release when a command is edited or fails.

(define-bits +gj-del+ 8 +gj-ofg+ 12)
(define-constants +highest-generation+ 0 +all-generations+ #o777775)

;; The errors that say only that there is no such file.
(defconstant +absence-errors+ '(#o600074 #o600075 #o600076 #o600077 #o600100 #o600104 #o600114))

;; JFNS's formats for one field, and for all of them with their punctuation.
(define-constants
  +js-device+ #o100000000000 +js-place+ #o110000000001 +js-name+ #o001000000000
  +js-type+ #o000100000000 +js-generation+ #o000010000000 +js-full+ #o111110000001)

;; Words of the file descriptor block.
(define-constants +fb-ctl+ 1 +fb-prt+ 4 +fb-byv+ #o11 +fb-siz+ #o12 +fb-length+ #o16)
(define-bits +fb-del+ 3)

;; The texts keep their quoting. A device that has no files has no descriptor block.
(defrecord disk-file specification title device place name type generation block)

;; JFN's name in JFNS's FORMAT.
(defun jfn-text (jfn format)
  (monitor-text (lambda (buffer) (jsys +jfns+ buffer jfn format 0))))

;; The record for the file that JFN names now.
(defun describe-jfn (jfn)
  (let ((block (make-vector +fb-length+ 0)))
    (make-disk-file (jfn-text jfn +js-full+) (without-quotes (jfn-text jfn 0))
                    (jfn-text jfn +js-device+) (jfn-text jfn +js-place+) (jfn-text jfn +js-name+)
                    (jfn-text jfn +js-type+) (jfn-text jfn +js-generation+)
                    (and (jsys +gtfdb+ jfn (halves +fb-length+ 0) block) block))))

(defun file-word (file index) (if (disk-file-block file) (vref (disk-file-block file) index) 0))
(defun file-pages (file) (right-half (file-word file +fb-byv+)))
(defun file-byte-size (file) (word-field (file-word file +fb-byv+) 6 11))
(defun file-written (file) (file-word file +fb-wrt+))
(defun file-deleted-p (file) (bit-set-p (file-word file +fb-ctl+) +fb-del+))

;; The pages that FILES take.
(defun total-pages (files)
  (let ((total 0))
    (dolist (file files total) (incf total (file-pages file)))))

;; The files that HANDLE steps through. It is released.
(defun handle-files (handle)
  (without-interrupts
   (let ((files (list (describe-jfn (right-half handle)))))
     (while (jsys +gnjfn+ handle) (push (describe-jfn (right-half handle)) files))
     (jsys +rljfn+ (right-half handle))
     (dreverse files))))

;; A JFN, with its flags, for the monitor's own SPECIFICATION; or NIL.
(defun specification-handle (specification flags)
  (and (jsys +gtjfn+ (logor flags +gj-sht+) (asciz-bytes specification)) (jsys-result 1)))

;; The files that SPECIFICATION names, perhaps with wildcards.
(defun matching-files (specification flags)
  (let ((handle (specification-handle specification (logor flags +gj-old+ +gj-ifg+))))
    (and handle (handle-files handle))))

;; Releases JFN, and drops anything unfinished that was written to it.
(defun release-jfn (jfn)
  (jsys +closf+ (logor +cz-abt+ jfn))
  (jsys +rljfn+ jfn))

;; Runs BODY with JFN bound to one for SPECIFICATION. What BODY leaves open is abandoned.
(defmacro with-jfn ((jfn specification flags) . body)
  `(let ((,jfn (right-half (or (specification-handle ,specification ,flags)
                               (complain-of-monitor)))))
     (unwind-protect (progn ,@body) (release-jfn ,jfn))))

;;; Fields.

;; How a file field is parsed: GTJFN's flags and generation, and the defaults.
(defrecord file-field flags device name type)

(defun old-file-field (device type) (make-file-field +gj-old+ device nil type))

;; A field for existing files, with wildcards.
(defun wild-file-field (generation name type)
  (make-file-field (logor +gj-old+ +gj-ifg+ generation) nil name type))

;; COMND has one GTJFN block, so a field can have only one such descriptor.
(defun file-descriptor (field help flags)
  (store-words +file-block+
               (list (file-field-flags field) 0 (field-text (file-field-device field)) 0
                     (field-text (file-field-name field)) (field-text (file-field-type field))
                     0 0 0 0 0 0 0 0))
  (descriptor +cmfil+ 0 help (or flags (if help +cm-sdh+ 0))))

;; The record for a field that names one file.
(defun parse-one-file (field help)
  (car (handle-files (parse-value (file-descriptor field help)))))

;; Parses a specification without looking for its file, and returns its text.
(defun parse-specification (field help)
  (let ((unchecked (make-file-field (logor +gj-ofg+ (logand (file-field-flags field) +gj-fou+))
                                    nil (file-field-name field) (file-field-type field))))
    (jsys +rljfn+ (right-half (parse-value (file-descriptor unchecked help))))
    (field-atom)))

;; The files of the field just parsed as INDEX says. If LENIENT, a missing file is only a warning,
;; which stands in the list as a string.
(defun field-files (index field lenient)
  (let ((code *field-value*))
    (cond (index (handle-files code))
          ((and lenient (memb code +absence-errors+) (not (escape-typed-p)))
           (let ((typed (without-quotes (parse-specification field nil))))
             (list (string-append "%" (error-text code) (if (string= typed "") "" " - ") typed))))
          (t (complain-of-field)))))

(defun escape-typed-p () (find-char #\escape (stored-text +line-buffer+)))

;; The files of one specification.
(defun parse-file-group (field help lenient)
  (field-files (try-field (list (file-descriptor field help))) field lenient))

;; Parses a comma, or else the guide WORDS and returns NIL. ESC asks for the guide words.
(defun comma-or-guide-words (words)
  (if (field-recognized-p)
      (progn (guide-words words) nil)
      (eq 0 (parse-field (list (descriptor +cmcma+ 0 "output filespec, or a comma and more files"
                                           +cm-sdh+)
                               (descriptor +cmnoi+ (field-text words)))))))

;; Files separated by commas, and then the guide WORDS for their destination.
(defun parse-sources (field words)
  (let ((files (parse-file-group field "input filespec" nil)))
    (while (comma-or-guide-words words)
      (setq files (nconc files (parse-file-group field "input filespec" nil))))
    files))

;; Files separated by commas, to the end of the command. A last comma asks for subcommands from
;; MENU. Returns the subcommands, and then the files.
(defun parse-last-files (field help lenient menu)
  (let ((files (parse-file-group field help lenient)))
    (while (comma-or-confirmation)
      (let ((index (try-field (list (descriptor +cmcfm+) (file-descriptor field help)))))
        (when (eq index 0)
          (confirmed)
          (return-from parse-last-files (cons (read-subcommands menu) files)))
        (setq files (nconc files (field-files index field lenient)))))
    (cons nil files)))

;; Runs BODY for each file of FILES, and writes each warning.
(defmacro do-files ((file files) . body)
  `(dolist (,file ,files)
     (cond ((string-p ,file) (fresh-line) (say "~a" ,file))
           (t ,@body))))
