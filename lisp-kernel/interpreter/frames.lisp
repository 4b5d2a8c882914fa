;;; Frames for compiled functions. A call between two of them makes none, so a function that the
;;; stack functions may look for is compiled to make its own.

;; The names that some definition gives to a stack function. A program may add those it computes.
(defvar retfns nil)

(defconstant +stack-functions+
  '(retfrom reteval retapply retto stkpos stknth stknthname stkname stkeval stkapply stkarg stkargs
    stkargname stknargs setstkarg stkscan framescan variables evalv enveval envapply mapdl
    searchpdl))

;; Adds to RETFNS the names in FORM's calls of stack functions, and tells whether it has any such.
(defun note-stack-calls (form)
  (let ((found (and (memb (car form) +stack-functions+) (or (neq (car form) 'evalv) (cddr form)))))
    (dolist (part form found)
      (when (and (memb (car form) +stack-functions+) (eq (car part) 'quote))
        (setq retfns (union (filter-list (name (mklist (cadr part))) (litatom name)) retfns)))
      (when (note-stack-calls part) (setq found t)))))

;; Runs BODY as the call of NAME, whose HEADING is its definition without the body. If the
;; interpreter has just made a frame for the call, that one serves.
(defun call-with-frame (name heading arguments body)
  (let ((call (and (neq *catch* +top-level+) (catch-tag *catch*))))
    (cond ((and (call-frame-p call) (eq (call-frame-name call) name)
                (compiled-p (call-frame-definition call)))
           (setf (call-frame-definition call) heading (call-frame-bindings call) (%binding-mark))
           (funcall body))
          (t (%catch (make-call-frame name heading arguments (%binding-mark)) body)))))

;; DEFINITION, making a frame for NAME if it needs one.
(defun framed-definition (name definition)
  (destructure (kind parameters . body) definition
    (if (or (note-stack-calls body) (memb name retfns))
        `(,kind ,parameters
                ,@(filter-list (form body) (eq (car form) 'declare))
                (call-with-frame ',name '(,kind ,parameters) (list ,@(listp parameters))
                                 (function (lambda nil ,@body))))
        definition)))
