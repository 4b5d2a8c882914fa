;;; Editor commands that change the structure at the current expression, and undoing them.

;; Each (cell car . cdr) that the command under way has overwritten, newest first.
(defvar *edit-smashed* nil)
;; EDIT-DEED records, newest first. NIL among them is a block, which UNDO does not pass.
(defvar *edit-undo-list* nil)
(defvar *edit-changed* nil)
(defvar *edit-copying* t)               ; off while a command's arguments are computed values

(defrecord edit-deed name chain smashed)

(defun edit-smash (cell head tail)
  (unless (listp cell) (edit-fail))
  (push (cons cell (cons (car cell) (cdr cell))) *edit-smashed*)
  (setq *edit-changed* t)
  (forget-translations)
  (/rplnode cell head tail))

(defun edit-restore (smashed end)
  (forget-translations)
  (while (neq smashed end)
    (destructure (cell head . tail) (pop smashed)
      (/rplnode cell head tail))))

;; Runs FUNCTION, and takes back its changes if it fails.
(defun edit-all-or-nothing (function)
  (let ((before *edit-smashed*))
    (unless (edit-try function)
      (edit-restore *edit-smashed* before)
      (setq *edit-smashed* before)
      (edit-fail))))

;; Runs COMMAND as the unit that UNDO takes back.
(defun edit-run-undoably (command)
  (let ((*edit-smashed* nil) (chain *edit-chain*))
    (unwind-protect (edit-run command)
      (when *edit-smashed*
        (push (make-edit-deed (edit-command-name command) chain *edit-smashed*)
              *edit-undo-list*)))))

(defun edit-command-name (command)
  (cond ((nlistp command) command)
        ((numberp (car command)) (list (car command) '|--|))
        (t (car command))))

(defun edit-undo-last ()
  (let ((deed (pop *edit-undo-list*)))
    (edit-restore (edit-deed-smashed deed) nil)
    (setq *edit-chain* (edit-deed-chain deed))
    (write-format *terminal* "~s undone.\n" (edit-deed-name deed))))

(defun edit-undo (all)
  (cond ((null *edit-undo-list*) (write-line "nothing saved." *terminal*))
        ((null (car *edit-undo-list*)) (write-line "blocked" *terminal*))
        (t (edit-undo-last)
           (while (and all (car *edit-undo-list*))
             (edit-undo-last)))))

(define-edit-word undo (edit-undo nil))
(define-edit-word !undo (edit-undo t))
(define-edit-word test (push nil *edit-undo-list*))

(define-edit-word unblock
  (if (and *edit-undo-list* (null (car *edit-undo-list*)))
      (pop *edit-undo-list*)
      (write-line "not blocked" *terminal*)))

;; The elements that a command puts in: copies, since the command may run again.
(defun edit-material (elements)
  (map-list (element elements)
    (cond ((not *edit-copying*) element)
          ((eq (car element) '|##|) (copy (edit-expression-after (cdr element))))
          (t (copy element)))))

(defun edit-cell-before (cell list)
  (while (neq (cdr list) cell)
    (setq list (or (listp (cdr list)) (edit-fail))))
  list)

;; Makes CELL the start of ELEMENTS followed by TAIL.
(defun edit-splice (cell elements tail)
  (let ((new (append elements tail)))
    (unless (listp new) (edit-fail))
    (edit-smash cell (car new) (cdr new))))

;; (n e...) replaces or deletes an element; (-n e...) inserts before one.
(defun edit-change (n elements)
  (let ((cell (edit-numbered-cell (edit-current) (abs n))))
    (cond ((< n 0) (edit-splice cell (or elements (edit-fail)) (cons (car cell) (cdr cell))))
          ((or elements (= n 1)) (edit-splice cell elements (cdr cell)))
          (t (let ((before (edit-cell-before cell (edit-current))))
               (edit-smash before (car before) (cdr cell)))))))

(defun edit-attach (elements)
  (let ((end (last (edit-current))))
    (edit-smash end (car end) (append elements nil))))

(defun edit-insert-before (elements)
  (edit-up)
  (edit-change -1 elements))

(defun edit-insert-after (elements)
  (edit-up)
  (if (listp (cdr (edit-current))) (edit-change -2 elements) (edit-attach elements)))

(defun edit-replace (elements)
  (cond ((null elements) (edit-delete))
        (t (edit-up) (edit-change 1 elements))))

;; Deleting the only element of a list leaves NIL in the list's place.
(defun edit-delete ()
  (cond ((listp (cdr (edit-cell))) (edit-up) (edit-change 1 nil))
        ((edit-attempt (edit-step -1)) (edit-up) (edit-change 2 nil))
        (t (setq *edit-chain* (edit-enclosing *edit-chain*))
           (edit-replace (list nil)))))

(define-edit-list (n . elements) (edit-attach (edit-material elements)))
(define-edit-list (b . elements) (edit-insert-before (edit-material elements)))
(define-edit-list (a . elements) (edit-insert-after (edit-material elements)))
(define-edit-list (|:| . elements) (edit-replace (edit-material elements)))
(define-edit-word delete (edit-delete))

;;; Moving parentheses

(defun edit-here-cell (which) (edit-nth-cell (edit-current) which))

;; The cell of the element WHICH, which must be a list.
(defun edit-list-cell (which)
  (let ((cell (edit-here-cell which)))
    (if (listp (car cell)) cell (edit-fail))))

;; Makes one element of those from the cell FIRST to the cell END.
(defun edit-enclose (first end)
  (unless (tailp end first) (edit-fail))
  (let ((after (cdr end)))
    (edit-smash end (car end) nil)
    (edit-smash first (cons (car first) (cdr first)) after)))

(defun edit-open-out (cell) (edit-splice cell (car cell) (cdr cell)))

;; Ends the list in CELL at its cell END, and puts the rest after it.
(defun edit-close-early (cell end)
  (edit-smash cell (car cell) (append (cdr end) (cdr cell)))
  (edit-smash end (car end) nil))

(define-edit-list (bi from to) (edit-enclose (edit-here-cell from) (edit-here-cell (or to from))))
(define-edit-list (bo which) (edit-open-out (edit-list-cell which)))
(define-edit-list (li which) (edit-enclose (edit-here-cell which) (last (edit-current))))

(define-edit-list (lo which)
  (let ((cell (edit-list-cell which)))
    (edit-splice cell (car cell) nil)))

(define-edit-list (ri which inner)
  (let ((cell (edit-list-cell which)))
    (edit-close-early cell (edit-nth-cell (car cell) inner))))

(define-edit-list (ro which)
  (let* ((cell (edit-list-cell which)) (end (last (car cell))))
    (edit-smash end (car end) (cdr cell))
    (edit-smash cell (car cell) nil)))

(defun edit-exchange (one other)
  (let ((element (car one)))
    (edit-smash one (car other) (cdr one))
    (edit-smash other element (cdr other))))

(define-edit-list (sw one other) (edit-exchange (edit-here-cell one) (edit-here-cell other)))
