;;; The file package: which definitions have changed, which files hold them, and MAKEFILE.

(defvar filelst nil)                    ; the names of the files that have been loaded or made
(defvar notcompiledfiles nil)
(defvar filepkgflg t)
(defvar filelinelength 72)
(defvar prettyheader "FILE CREATED ")

;; (name . type) for each definition that has changed since it was loaded or written, newest first.
(defvar *changes* nil)

(defconstant +file-package-types+
  '((fns . "functions") (vars . "variables") (props . "properties of")))

(defun markaschanged (name type)
  (let ((change (cons name (or type 'fns))))
    (when (and filepkgflg (not *load-place*) (not (member change *changes*)))
      (push change *changes*))
    name))

(defun unmarkaschanged (name type)
  (setq *changes* (remove (cons name (or type 'fns)) *changes*))
  name)

;; The definition hook. OLD is the definition that NAME had.
(defun note-new-definition (name old)
  (undosave (list '/putd name old))
  (setq lastword name)
  (markaschanged name 'fns))

(setq *definition-hook* #'note-new-definition)

(defun root-file-name (file) (mkatom (string-upcase (file-base-name (text-of file)))))
(defun filecoms (file suffix) (pack (list (root-file-name file) (or suffix 'coms))))

(defun filecomslst (file type)
  (commands-contents (listp (gettopval (filecoms file))) type))

(defun filefnslst (file) (filecomslst file 'fns))

(defun file-holds-p (file name type)
  (or (memb name (filecomslst file type)) (and (eq type 'vars) (eq name (filecoms file)))))

(defun whereis (name type files)
  (filter-list (file (or (listp files) filelst)) (file-holds-p file name (or type 'fns))))

(defun file-changes (file)
  (filter-list (change (reverse *changes*)) (file-holds-p file (car change) (cdr change))))

(defun addfile (file)
  (let ((root (root-file-name file)))
    (unless (memb root filelst) (push root filelst))
    root))

;; Adds NAME to the first command of its TYPE in FILE, which is begun if it is new.
(defun addtofile (name type file)
  (let* ((variable (filecoms (addfile file)))
         (commands (listp (gettopval variable)))
         (command (assoc type commands)))
    (cond ((file-holds-p file name type))
          ((null command) (/settopval variable (append commands (list (list type name)))))
          ((items-variable command) (extend-variable (items-variable command) (list name) t))
          (t (/nconc1 command name)))
    (markaschanged variable 'vars)
    file))

(defnlambda filecreated arguments
  (destructure (date file) arguments
    (when prettyheader (write-format *terminal* "~a~a\n" prettyheader date))
    (when file
      (putprop (addfile file) 'filedates
               (list (cons date (if *load-place* (input-name (car *load-place*)) file)))))))

;;; Writing

(defun write-file-heading (file)
  (write-format nil "(FILECREATED ~s ~s)\n" (date) (mkatom (text-of file))))

;; A failure leaves the old file as it was.
(defmacro writing-lisp-file (file . body)
  `(with-output-file (%out ,file)
     (let ((*output* %out) (*readtable* filerdtbl) (*print-radix* 10)
           (*line-length* filelinelength))
       ,@body
       (write-line "STOP"))))

;; FUNCTIONS and COMMANDS are lists, or variables whose values are.
(defun prettydef (functions file commands)
  (writing-lisp-file file
    (write-file-heading file)
    (when (and commands (litatom commands))
      (write-file-form (list 'prettycomprint commands))
      (write-variable commands))
    (when functions
      (write-commands (list (if (listp functions) (cons 'fns functions) (list 'fns '* functions)))))
    (write-commands (if (litatom commands) (gettopval commands) commands)))
  (infilep file))

(defun makefile (file options)
  (unless (listp (gettopval (filecoms file))) (error (filecoms file) "is not a list of commands."))
  (let* ((options (mklist options))
         (full (let ((prettyflg (and prettyflg (not (memb 'fast options)))))
                 (prettydef nil file (filecoms file))))
         (root (addfile file)))
    (dolist (change (file-changes root))
      (unmarkaschanged (car change) (cdr change)))
    (putprop root 'filedates (list (cons (date) file)))
    (when (and (filefnslst root) (not (memb root notcompiledfiles))) (push root notcompiledfiles))
    (when (or (memb 'c options) (memb 'rc options)) (tcompl file))
    full))

;; The name that FILE was last loaded or written under.
(defun source-file-name (file) (or (cdar (getprop (root-file-name file) 'filedates)) file))

(defun changed-files (files) (filter-list (file (or (mklist files) filelst)) (file-changes file)))

(defun makefiles (options files)
  (map-list (file (changed-files files)) (makefile (source-file-name file) options)))

(defnlambda cleanup files
  (makefiles nil files)
  (dolist (file (filter-list (file notcompiledfiles) (or (null files) (memb file (mklist files)))))
    (tcompl (source-file-name file))))

(defun report-names (before names after)
  (when names (write-format *terminal* "~a~a...~a\n" before (join-strings names ",") after)))

(defun files? ()
  (report-names "" (changed-files nil) "to be dumped.")
  (dolist (type +file-package-types+)
    (report-names (string-append "    plus the " (cdr type) ": ")
                  (append-map (change (reverse *changes*))
                    (and (eq (cdr change) (car type)) (not (whereis (car change) (car type)))
                         (list (car change))))
                  "in no file."))
  (report-names "" notcompiledfiles "to be compiled."))
