;;; The commands of a file's COMS, each of which writes part of the file.

(defvar prettydefmacros nil)
(defvar sysprops '(expr code subr value edit-save wrapped brkinfo broken-in advice readvice alias
                   history filedates))

;; WRITE is a function of the command's items. TYPE is what they are the names of, if anything.
(defrecord file-command type write)

(defvar *file-commands* (make-eq-table))

(defmacro define-file-command (name type parameters . body)
  `(table-put *file-commands* ',name (make-file-command ',type (lambda ,parameters ,@body))))

;; (COMMAND * form) takes its items from the form's value. PROP has a property's name before the *.
(defun command-items (command)
  (destructure (name . items) command
    (cond ((eq (car items) '*) (eval (cadr items)))
          ((and (memb name '(prop ifprop)) (eq (cadr items) '*))
           (cons (car items) (eval (third items))))
          (t items))))

;; The variable that a command's items come from, which must be saved with them.
(defun items-variable (command)
  (let ((star (memb '* (take-first 3 command))))
    (and (cadr star) (litatom (cadr star)) (cadr star))))

;; COMMAND, or what a macro makes of it. An atom is a variable to save.
(defun expanded-command (command)
  (let ((macro (assoc (car command) prettydefmacros)))
    (cond ((nlistp command) (list 'vars command))
          (macro (cons 'coms (subpair (cadr macro) (command-items command) (cddr macro))))
          ((table-get *file-commands* (car command)) command)
          (t (error "bad file package command" command)))))

(defun write-commands (commands)
  (dolist (command commands)
    (when (and (neq (car command) '*) (items-variable command))
      (write-variable (items-variable command)))
    (let ((plain (expanded-command command)))
      (funcall (file-command-write (table-get *file-commands* (car plain)))
               (if (eq (car plain) '*) (cdr plain) (command-items plain))))))

;; The names of TYPE that COMMANDS save.
(defun commands-contents (commands type)
  (append-map (command (filter-list (command commands) (neq (car command) '*)))
    (let* ((plain (expanded-command command))
           (kind (file-command-type (table-get *file-commands* (car plain))))
           (items (command-items plain)))
      (append (and (eq type 'vars) (mklist (items-variable command)))
              (cond ((eq kind 'commands) (commands-contents (filter-list (x items) (listp x)) type))
                    ((neq kind type) nil)
                    ((memb (car plain) '(prop ifprop)) (cdr items))
                    (t (map-list (item items) (if (listp item) (car item) item))))))))

(defun write-file-form (form as-code)
  (write-newline)
  (printdef form 0 as-code)
  (write-newline))

;; Whether X reads back from its printed form as an equal thing.
(defun printable-p (x)
  (cond ((listp x) (and (for-all (part x) (printable-p part)) (printable-p (cdr (last x)))))
        ((litatom x) (eq x (mkatom (text-of x))))
        (t (or (numberp x) (stringp x)))))

(defun write-described-variable (name)
  (write-newline)
  (write-filled (list 'rpaqh name (structure-description (gettopval name))))
  (write-newline))

(defun write-variable (name)
  (if (printable-p (gettopval name))
      (write-file-form (list 'rpaqq name (gettopval name)))
      (write-described-variable name)))

(defun printfns (names)
  (write-line "(DEFINEQ")
  (dolist (name names)
    (write-named-definition name (or (virginfn name) (error name "has no definition to write."))))
  (write-line ")"))

(define-file-command fns fns (names) (printfns names))
(define-file-command coms commands (commands) (write-commands commands))
(define-file-command p nil (forms) (dolist (form forms) (write-file-form form t)))
(define-file-command e nil (forms) (dolist (form forms) (eval form)))
(define-file-command * nil (words) (write-file-form (cons '* words) t))
(define-file-command files nil (names) (write-file-form (cons 'filesload names)))

(define-file-command vars vars (items)
  (dolist (item items)
    (if (listp item)
        (write-file-form (list 'rpaq (car item) (cadr item)) t)
        (write-variable item))))

(define-file-command uglyvars vars (names) (mapc names #'write-described-variable))
(define-file-command horriblevars vars (names) (mapc names #'write-described-variable))

(define-file-command initvars vars (items)
  (dolist (item items) (write-file-form (cons 'rpaq? (mklist item)) t)))

(define-file-command addvars nil (items)
  (dolist (item items) (write-file-form (cons 'addtovar item))))

(define-file-command appendvars nil (items)
  (dolist (item items) (write-file-form (cons 'appendtovar item))))

(defun write-entries (variable names)
  (write-file-form `(addtovar ,variable ,@(filter-list (entry (gettopval variable))
                                            (or (null names) (memb (car entry) names))))))

(define-file-command alists nil (items)
  (dolist (item items) (when (cdr item) (write-entries (car item) (cdr item)))))

(define-file-command usermacros nil (names) (write-entries 'usermacros names))
(define-file-command lispxmacros nil (names) (write-entries 'lispxmacros names))

(define-file-command array vars (names)
  (dolist (name names)
    (let* ((array (gettopval name)) (origin (arrayorig array)) (elements nil))
      (dotimes (i (arraysize array)) (push (elt array (+ origin i)) elements))
      (write-file-form `(rpaq ,name (listtoarray ',(dreverse elements) ,origin))))))

(defun write-properties (properties atoms complain)
  (dolist (atom atoms)
    (dolist (property (if (eq properties 'all)
                          (filter-list (name (propnames atom)) (not (memb name sysprops)))
                          (mklist properties)))
      (cond ((memb property (propnames atom))
             (write-file-form (list 'putprops atom property (getprop atom property))))
            (complain (write-format *terminal* "no ~s property for ~s\n" property atom))))))

(define-file-command prop props (items) (write-properties (car items) (cdr items) t))
(define-file-command ifprop props (items) (write-properties (car items) (cdr items) nil))

(define-file-command props props (pairs)
  (dolist (pair pairs) (write-properties (cadr pair) (list (car pair)) t)))

;; Writes (DECLARE: TAGS... ) round whatever FUNCTION writes.
(defun write-declared (tags function)
  (write-format nil "(DECLARE: ~a" (join-strings tags " "))
  (funcall function)
  (write-line ")"))

(define-file-command |DECLARE:| commands (items)
  (write-declared nil (lambda ()
                        (dolist (item items)
                          (if (listp item)
                              (write-commands (list item))
                              (write-format nil "~s " item))))))

(define-file-command macros macros (names)
  (write-declared '(eval@compile) (lambda () (write-properties '(macro 10macro) names nil))))

(define-file-command records records (names)
  (write-declared '(eval@compile)
                  (lambda ()
                    (dolist (name names)
                      (write-file-form (or (reclook name) (error name "is not a record.")))))))

(define-file-command |I.S.OPRS| nil (names)
  (write-declared '(eval@compile)
                  (lambda ()
                    (dolist (name names)
                      (let ((arguments (or (getprop (u-case name) '|I.S.OPR|)
                                           (error name "is not an i.s.opr of yours."))))
                        (write-file-form (cons '|I.S.OPR| (mapcar arguments #'kwote))))))))

(define-file-command constants vars (items)
  (write-declared '(eval@compile) (lambda () (write-commands (list (cons 'vars items))))))

(defun write-compiler-declaration (form)
  (write-declared '(doeval@compile dontcopy) (lambda () (write-file-form form))))

(define-file-command globalvars nil (names) (write-compiler-declaration (cons 'globalvars names)))
(define-file-command specvars nil (names) (write-compiler-declaration (cons 'specvars names)))
(define-file-command localvars nil (names) (write-compiler-declaration (cons 'localvars names)))

;; Every function is compiled by itself, so a block declares nothing.
(define-file-command blocks nil (blocks) nil)

(defun write-advice (names)
  (dolist (name names)
    (write-file-form `(putprops ,name readvice
                                ,(or (getprop name 'advice) (getprop name 'readvice))))))

(define-file-command advice advice (names) (write-advice names))

(define-file-command advise advice (names)
  (write-advice names)
  (write-file-form (cons 'readvise names)))
