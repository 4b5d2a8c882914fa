;;; Undoable changes. Each /FUNCTION notes a call that would reverse it, and then does as FUNCTION
;;; does. The reversing call is undoable too, so an UNDO can itself be undone.

;; NIL, or a record of the changes that the input being evaluated has made.
(defvar *journal* nil)

;; CALLS are newest first, each a function and its arguments. They reverse the changes, or, if those
;; are UNDONE, make them again.
(defrecord journal calls undone)

(defun undosave (call)
  (when *journal* (push call (journal-calls *journal*)))
  call)

;; Takes JOURNAL's changes back, or makes them again. Either can be undone.
(defun set-changes-undone (journal undone)
  (unless (eq undone (journal-undone journal))
    (let ((reversal (make-journal nil nil)))
      (let ((*journal* reversal))
        (dolist (call (journal-calls journal)) (apply (car call) (cdr call))))
      (setf (journal-calls journal) (journal-calls reversal) (journal-undone journal) undone))
    (undosave (list #'set-changes-undone journal (not undone)))
    (forget-translations)))

(defun note-cell (cell)
  (when (and *journal* (listp cell)) (undosave (list '/rplnode cell (car cell) (cdr cell)))))

(defun note-cells (list)
  (while (listp list)
    (note-cell list)
    (pop list)))

(defun note-tree (tree)
  (note-cells tree)
  (dolist (branch tree) (note-tree branch)))

(defun note-property (atom property)
  (undosave (if (memb property (propnames atom))
                (list '/putprop atom property (getprop atom property))
                (list '/remprop atom property))))

(defun note-definition (name) (undosave (list '/putd name (getd name))))
(defun note-value (name) (undosave (list '/settopval name (gettopval name))))

;; Defines /NAME, which runs NOTES before it calls NAME.
(defmacro define-undoable (name parameters . notes)
  (let ((undoable (join-names '/ name)))
    `(progn (defun ,undoable ,parameters
              (when *journal* ,@notes)
              ,(if (listp parameters) `(,name ,@parameters) `(apply ',name ,parameters)))
            (putprop ',name 'undoable ',undoable))))

(define-undoable rplaca (cell x) (note-cell cell))
(define-undoable rplacd (cell x) (note-cell cell))
(define-undoable rplnode (cell head tail) (note-cell cell))
(define-undoable rplnode2 (cell other) (note-cell cell))
(define-undoable attach (x list) (note-cell list))
(define-undoable nconc lists (dolist (list lists) (note-cell (last list))))
(define-undoable nconc1 (list x) (note-cell (last list)))
(define-undoable tconc (pointer x) (note-cell pointer) (note-cell (cdr pointer)))
(define-undoable lconc (pointer list) (note-cell pointer) (note-cell (cdr pointer)))
(define-undoable dremove (x list) (note-cells list))
(define-undoable dreverse (list) (note-cells list))
(define-undoable dsubst (new old tree) (note-tree tree))
(define-undoable sort (list before) (note-cells list))
(define-undoable listput (list name value) (note-cells list))
(define-undoable putassoc (key value pairs) (note-cell (or (assoc key pairs) (last pairs))))
(define-undoable putprop (atom property value) (note-property atom property))
(define-undoable put (atom property value) (note-property atom property))
(define-undoable remprop (atom property) (note-property atom property))
(define-undoable putd (name definition) (note-definition name))
(define-undoable movd (from to copy) (note-definition to))
(define-undoable settopval (name value) (note-value name))
(define-undoable seta (array index value) (undosave (list '/seta array index (elt array index))))

(define-undoable addprop (atom property value first)
  (note-property atom property)
  (note-cell (last (getprop atom property))))

(define-undoable deflist (pairs property)
  (dolist (pair pairs) (note-property (car pair) property)))

(define-undoable setproplist (atom list) (undosave (list '/setproplist atom (getproplist atom))))

(define-undoable puthash (key value table)
  (undosave (list '/puthash key (gethash key table) table)))

(define-undoable setd (array index value) (undosave (list '/setd array index (eltd array index))))

(define-undoable replacefield (descriptor x value)
  (undosave (list '/replacefield descriptor x (fetchfield descriptor x))))

(defun /set (name value) (saveset name value nil 'noprint))
(defun /setatomval (name value) (/set name value))
(defun /mapcon (list function step) (apply #'/nconc (maplist list function step)))
(defun /mapconc (list function step) (apply #'/nconc (mapcar list function step)))

;; Like NLSETQ, but after an error the undoable changes that FORM made are undone.
(defnlambda undonlsetq (form)
  (let* ((journal (make-journal nil nil))
         (outcome (let ((*journal* journal)) (errorset form nil))))
    (if outcome
        (dolist (call (reverse (journal-calls journal))) (undosave call))
        (let ((*journal* nil)) (set-changes-undone journal t)))
    outcome))

;;; Setting variables

;; Tells the user and the file package that NAME no longer has the top-level value OLD.
(defun announce-reset (name old quietly)
  (unless (equal old (gettopval name))
    (markaschanged name 'vars)
    (unless (or (eq old 'nobind) (eq dfnflg t))
      (unless quietly (print (list name '|reset|) t t))
      (/putprop name 'value old))))

(defun saveset (name value top quietly)
  (if (and (not top) (outermost-binding name))
      (set name value)
      (let ((old (gettopval name)))
        (/settopval name value)
        (announce-reset name old quietly)))
  value)

(putprop 'set 'undoable 'saveset)

(defnlambda savesetq (name form) (saveset name (eval form)))
(defnlambda savesetqq (name value) (saveset name value))

;; Exchanges NAME's value with the one that it had before it was reset.
(defun unset (name)
  (unless (memb 'value (propnames name)) (error "no value saved:" name))
  (saveset name (getprop name 'value) t 'noprint)
  name)

;;; Typed forms

(defun undoable-forms (forms)
  (nconc (map-list (form forms) (undoable-form form)) (cdr (last forms))))

;; A copy of FORM that calls /functions. What is not plainly a call is left as it is.
(defun undoable-form (form)
  (destructure (head . arguments) form
    (cond ((nlistp form) form)
          ((eq head 'cond) (cons head (map-list (clause arguments) (undoable-forms clause))))
          ((memb head '(prog setq))
           (cons head (cons (car arguments) (undoable-forms (cdr arguments)))))
          ((or (memb head '(progn and or)) (memb (and (litatom head) (argtype head)) '(0 2)))
           (cons (undoable-function head) (undoable-forms arguments)))
          (t form))))

(defun undoable-function (name)
  (or (and (system-code-p (getd name)) (getprop name 'undoable)) name))

;; The variables that FORM seems to set, added to NAMES.
(defun assigned-variables (form names)
  (destructure (head name) form
    (when (and (memb head '(setq setqq)) name (litatom name) (not (memb name names)))
      (push name names))
    (unless (memb head '(quote defineq))
      (dolist (part form)
        (setq names (assigned-variables part names))))
    names))

;; SETQ runs at full speed: the variables that FORM names are compared before and after.
(defun evaluate-undoably (form)
  (let* ((names (dreverse (assigned-variables form nil)))
         (values (map-list (name names) (gettopval name))))
    (unwind-protect (eval (undoable-form form))
      (dolist (name names)
        (let ((old (pop values)))
          (unless (eq old (gettopval name))
            (undosave (list '/settopval name old))
            (announce-reset name old nil)))))))
