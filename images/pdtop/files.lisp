;;; Production systems on files. A file is Lisp, read with @ for QUOTE, so it can be written by
;;; hand.

(defconstant +file-version+ 1)

;; What else WRITE-OUT saves: the value and the definition of each atom in this list, at any depth.
(defvar pdsavelist nil)

;; Where the form that READ-IN is evaluating began. Like *BLAMED*, it outlasts an error.
(defvar *file-place* nil)

(defnlambda pdtop-file (version)
  (unless (eq version +file-version+)
    (complain "the file has version ~s, and this PDTOP reads version ~s" version +file-version+)))

(defnlambda defpd (name left right) (production-name (define-production name left right)))

(defnlambda defstm arguments
  (let ((items (check-items (cdr arguments))))
    (use-stm (check-name (car arguments) "an STM"))
    (set-stm items)
    stmname))

;; A production that has just been defined replaces any of its name in the current system.
(defnlambda defsystem arguments
  (set-system (check-name (car arguments) "a production system")
              (map-list (name (cdr arguments))
                (if (production-p (value-of-name name))
                    (value-of-name name)
                    (the-production name))))
  (setq pdname (car arguments)))

;; The name of a file, from FILE, (FILE.EXT), (FILE . EXT) or a string, as the host spells it.
(defun file-name-from (x)
  (cond ((stringp x) x)
        ((nlistp x) (if (find-char #\/ (text-of x)) x (string-downcase x)))
        ((listp (cdr x)) (complain "~s is not the name of a file" x))
        ((cdr x) (file-name-from (pack (list (car x) "." (cdr x)))))
        (t (file-name-from (car x)))))

;; Nothing is evaluated until the whole file has been read.
(defun read-system-file (name)
  (let ((forms nil) (outer *file-place*))
    (for-each-form name (lambda (form) (push (cons (load-location) form) forms)))
    (dolist (pair (dreverse forms))
      (setq *file-place* (car pair))
      (unless (listp (cdr pair)) (complain "~s is not a form" (cdr pair)))
      (eval (cdr pair)))
    (setq *file-place* outer)))

(defun write-form (form)
  (write-indented form)
  (write-newline))

(defun write-definition (production)
  (write-format nil "\n(DEFPD ~s" (production-name production))
  (dolist (side (list (production-conditions production) (production-actions production)))
    (break-line 2)
    (write-indented side))
  (write-line ")"))

;; The productions that belong to no system, which XACUTE may yet fire.
(defun spare-productions ()
  (append-map (name (reverse *production-names*))
    (and (neq name 'dummy)
         (production-p (gettopval name))
         (not (for-any (system *system-names*) (memb name (car (gettopval system)))))
         (list (gettopval name)))))

(defun write-saved (x)
  (cond ((listp x) (dolist (part x) (write-saved part)))
        ((and x (litatom x))
         (when (listp (getd x)) (write-form `(putd ',x ',(getd x))))
         (write-saved-value x (gettopval x)))))

(defun write-saved-value (name value)
  (cond ((eq value 'nobind) nil)
        ((production-p value) (write-definition value))
        ((system-p value) (write-system name (cdr value)))
        (t (write-form `(setq ,name ',value)))))

(defun write-system (name productions)
  (dolist (production productions)
    (write-definition production))
  (write-newline)
  (write-form `(defsystem ,name ,@(map-list (each productions) (production-name each)))))

(defun write-system-file (name)
  (with-output-file (out name)
    (let ((*output* out))
      (write-form `(pdtop-file ,+file-version+))
      (when pdsavelist (write-saved (list 'pdsavelist pdsavelist)))
      (dolist (production (spare-productions))
        (write-definition production))
      (write-system pdname (current-productions))
      (write-form `(defstm ,stmname ,@(current-stm))))))

(defun format-file (name)
  (with-output-file (out name)
    (let ((*output* out))
      (write-format nil "STM: ~s\n" stmname)
      (nstm)
      (write-format nil "\nPRODUCTION SYSTEM: ~s\n" pdname)
      (pdprint))))
