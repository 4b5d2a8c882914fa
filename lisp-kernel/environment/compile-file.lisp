;;; TCOMPL and its kin. A compiled file is text that LOAD evaluates, like any other: its version,
;;; then the functions as the compiler's objects, then the source file's other forms.

(defconstant +compiled-file-version+ 1)

(defvar compile.ext 'com)
(defvar dontcompilefns nil)

;; Forms that bear on how functions compile, and so are evaluated before they are.
(defconstant +compile-time-forms+
  '(record typerecord datatype arrayrecord hashlink atomrecord assocrecord proprecord accessfns
    globalvars specvars localvars))

(defun compiled-file-name (file)
  (mkatom (string-append (without-extension (text-of file)) "." compile.ext)))

(defnlambda compiledfile (version object-version date)
  (unless (and (eq version +compiled-file-version+) (eq object-version +object-version+))
    (error "This file was compiled by another version of the Lisp. Compile it again."))
  (write-format *terminal* "compiled on ~a\n" date))

(defun install-compiled (name code)
  (restore-plain-definition name)
  (when (exprp name) (putprop name 'expr (getd name)))
  (/putd name code)
  name)

(defnlambda defineobject (name object) (install-compiled name (load-object object)))

;; For a function whose object cannot be printed.
(defnlambda definecompiled (name definition)
  (install-compiled name (load-object (interlisp-object name definition))))

;; Evaluates what FORM asks to have evaluated, and returns the forms to compile or copy for it.
(defun digest-form (form)
  (cond ((eq (car form) '|DECLARE:|) (digest-declaration (cdr form)))
        ((or (nlistp form) (comment-p form)) nil)
        (t (when (memb (car form) +compile-time-forms+) (eval form))
           (list form))))

(defun digest-declaration (items)
  (let ((copied nil))
    (map-declared items '(eval@compile doeval@compile) '(donteval@compile) nil
                  (lambda (form wanted) (when wanted (eval form))))
    (map-declared items '(copy docopy) '(dontcopy) t
                  (lambda (form wanted) (when wanted (push form copied))))
    (map-declared items '(eval@load doeval@load) '(donteval@load) t
                  (lambda (form wanted) (unless wanted (setq copied (remove-eq form copied)))))
    (append-map (form (dreverse copied)) (digest-form form))))

;; The running definition is replaced too, if it is the one in the file.
(defun write-compiled-function (name definition)
  (let ((object (interlisp-object name definition)))
    (write-filled (if (printable-p object)
                      (list 'defineobject name object)
                      (list 'definecompiled name definition)))
    (write-newline)
    (when (equal definition (getd name)) (install-compiled name (load-object object)))))

(defun write-compiled-forms (forms)
  (let* ((entries (append-map (form forms) (and (eq (car form) 'defineq) (cdr form))))
         (nlama (append (append-map (entry entries)
                          (and (quoting-p (entry-definition entry)) (list (car entry))))
                        nlama)))
    (note-stack-calls entries)
    (dolist (entry entries)
      (unless (memb (car entry) dontcompilefns)
        (write-compiled-function (car entry) (entry-definition entry))))
    (dolist (form forms)
      (unless (eq (car form) 'defineq)
        (write-filled form)
        (write-newline)))))

(defun compile-files-to (target sources)
  (let* ((localvars localvars) (specvars specvars) (filepkgflg nil)
         (forms (append-map (source sources)
                  (append-map (form (readfile source)) (digest-form form)))))
    (writing-lisp-file target
      (write-format nil "(COMPILEDFILE ~a ~a ~s)\n" +compiled-file-version+ +object-version+ (date))
      (write-compiled-forms forms))
    (dolist (source sources)
      (setq notcompiledfiles (remove-eq (root-file-name source) notcompiledfiles)))
    (infilep target)))

(defun tcompl (files)
  (map-list (file (mklist files)) (compile-files-to (compiled-file-name file) (list file))))

;; Several files become one.
(defun bcompl (files target)
  (compile-files-to (or target (compiled-file-name (car (mklist files)))) (mklist files)))

;; Compiling is quick, so these compile the whole file again.
(defun recompile (file) (car (tcompl file)))
(defun brecompile (files) (bcompl files))
