;;; Readtables: the syntax class of each character, or the read macro that it stands for.

(defrecord readtable classes escapes macros)

(defrecord read-macro
  type                                  ; MACRO, SPLICE or INFIX
  context                               ; ALWAYS, FIRST or ALONE
  wakeup
  escquote                              ; ESCQUOTE if the printer must escape it
  function)

(defconstant +format-classes+
  '(leftparen rightparen leftbracket rightbracket stringdelim breakchar))

;; CODE is a byte.
(definline syntax-class (code table)
  (let ((classes (readtable-classes table)))
    (unchecked (vref classes code))))

(defun set-syntax-class (code table class) (setf (vref (readtable-classes table) code) class))

(defun original-readtable ()
  (let ((table (make-readtable (make-vector 256 'other) t t)))
    (dolist (code (list #\null #\tab #\newline #\page #\return +eol+ #\space))
      (set-syntax-class code table 'seprchar))
    (dolist (pair '((#\( . leftparen) (#\) . rightparen) (#\[ . leftbracket) (#\] . rightbracket)
                    (#\" . stringdelim) (#\% . escape))
                  table)
      (set-syntax-class (car pair) table (cdr pair)))))

;; The original table, and the quote mark.
(defun quoting-readtable ()
  (let ((table (original-readtable)))
    (set-syntax-class #\' table (make-read-macro 'macro 'first 'nonimmediate 'noescquote '|READ'|))
    table))

(defvar *terminal-readtable* (quoting-readtable))
(defvar *readtable* (original-readtable))
(defvar filerdtbl (quoting-readtable))
(defvar editrdtbl (quoting-readtable))

(defun readtablep (x) (and (readtable-p x) x))

(defun getreadtable (table)
  (cond ((null table) *readtable*)
        ((readtable-p table) table)
        ((eq table t) *terminal-readtable*)
        (t (lisp-error +illegal-readtable+ table))))

;; As GETREADTABLE, for a table that will not be changed.
(defun source-readtable (table)
  (if (eq table 'orig) (original-readtable) (getreadtable table)))

(defun setreadtable (table for-terminal)
  (if for-terminal
      (prog1 *terminal-readtable* (setq *terminal-readtable* (getreadtable table)))
      (prog1 *readtable* (setq *readtable* (getreadtable table)))))

(defun resetreadtable (table from)
  (let ((table (getreadtable table)) (from (source-readtable from)))
    (setf (readtable-classes table) (grow-vector (readtable-classes from) 256)
          (readtable-escapes table) (readtable-escapes from)
          (readtable-macros table) (readtable-macros from))
    table))

(defun copyreadtable (table) (resetreadtable (make-readtable) table))

(defun escape (flag table)
  (let ((table (getreadtable table)))
    (prog1 (readtable-escapes table) (setf (readtable-escapes table) (and flag t)))))

(defun readmacros (flag table)
  (let ((table (getreadtable table)))
    (prog1 (readtable-macros table) (setf (readtable-macros table) (and flag t)))))

;;; Syntax classes.

;; The code that CHAR, a code or a character, stands for.
(defun syntax-code (char)
  (let ((code (if (numberp char) char (chcon1 char))))
    (if (and (fixp code) (>= code 0) (< code 256)) code (lisp-error +illegal-arg+ char))))

(defun syntax-class-name-p (x)
  (or (memb x +format-classes+)
      (memb x '(break sepr seprchar escape other macro splice infix))))

(defun in-syntax-class-p (class name)
  (cond ((read-macro-p class)
         (or (eq name (read-macro-type class)) (eq name (read-macro-context class))
             (and (eq name 'break) (eq (read-macro-context class) 'always))))
        ((eq name 'break) (and (memb class +format-classes+) t))
        ((eq name 'sepr) (eq class 'seprchar))
        (t (eq class name))))

(defun syntaxp (code class table)
  (in-syntax-class-p (syntax-class (syntax-code code) (source-readtable table)) class))

(defun codes-in-class (name table)
  (let ((codes nil))
    (dotimes (code 256 (dreverse codes))
      (when (in-syntax-class-p (syntax-class code table) name) (push code codes)))))

(defun describe-syntax-class (class)
  (if (read-macro-p class)
      (list (read-macro-type class) (read-macro-context class) (read-macro-wakeup class)
            (read-macro-escquote class) (read-macro-function class))
      class))

(defun getsyntax (char table)
  (if (syntax-class-name-p char)
      (codes-in-class char (source-readtable table))
      (describe-syntax-class (syntax-class (syntax-code char) (source-readtable table)))))

;; SPECIFICATION is (type option ... function).
(defun specified-read-macro (specification)
  (let ((macro (make-read-macro (car specification) 'always 'nonimmediate 'escquote
                                (car (last specification)))))
    (unless (memb (car specification) '(macro splice infix))
      (lisp-error +illegal-arg+ specification))
    (dolist (option (cdr (reverse (cdr specification))) macro)
      (case option
        ((always first alone) (setf (read-macro-context macro) option))
        ((immediate immed wakeup) (setf (read-macro-wakeup macro) 'immediate))
        ((nonimmediate nonimmed nowakeup) (setf (read-macro-wakeup macro) 'nonimmediate))
        ((escquote esc) (setf (read-macro-escquote macro) 'escquote))
        ((noescquote noesc) (setf (read-macro-escquote macro) 'noescquote))
        (t (lisp-error +illegal-arg+ option))))))

;; The class that SETSYNTAX gives CODE when it is asked for CLASS.
(defun specified-class (code class table)
  (let ((old (syntax-class code table)))
    (cond ((listp class) (specified-read-macro class))
          ((eq class 'break) (if (in-syntax-class-p old 'break) old 'breakchar))
          ((eq class 'sepr) 'seprchar)
          ((memb class '(macro splice infix)) (lisp-error +illegal-arg+ class))
          ((syntax-class-name-p class) class)
          ((or (memb class '(nil t orig)) (readtable-p class))
           (syntax-class code (source-readtable class)))
          ((or (fixp class) (eq (nchars class) 1)) (syntax-class (syntax-code class) table))
          (t (lisp-error +illegal-arg+ class)))))

(defun setsyntax (char class table)
  (let ((code (syntax-code char)) (table (getreadtable table)))
    (prog1 (describe-syntax-class (syntax-class code table))
      (set-syntax-class code table (specified-class code class table)))))

(defun getbrk (table) (getsyntax 'break table))
(defun getsepr (table) (getsyntax 'sepr table))

;; With HOW 1 adds CHARS to CLASS, with 0 takes them out, and with NIL makes them all of it.
(defun change-class-members (class chars how table)
  (let ((codes (if (eq chars t)
                   (getsyntax class (if (eq table t) 'orig t))
                   (map-list (char chars) (syntax-code char)))))
    (dolist (code (getsyntax class table))
      (when (if (eq how 0) (memb code codes) (and (neq how 1) (not (memb code codes))))
        (setsyntax code 'other table)))
    (unless (eq how 0)
      (dolist (code codes) (setsyntax code class table)))))

(defun setbrk (chars how table) (change-class-members 'break chars how table))
(defun setsepr (chars how table) (change-class-members 'sepr chars how table))
