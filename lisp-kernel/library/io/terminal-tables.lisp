;;; Terminal tables: how what is typed reaches Interlisp's input functions.

(defrecord termtable
  raise                                 ; whether letters are made capitals
  echomode
  control)                              ; whether each key is passed on at once, unedited

(defun original-termtable () (make-termtable nil t nil))

(defvar *termtable* (original-termtable))

(defun termtablep (x) (and (termtable-p x) x))

(defun gettermtable (table)
  (cond ((null table) *termtable*)
        ((termtable-p table) table)
        (t (lisp-error +illegal-terminal-table+ table))))

(defun settermtable (table) (prog1 *termtable* (setq *termtable* (gettermtable table))))

(defun resettermtable (table from)
  (let ((table (gettermtable table))
        (from (if (eq from 'orig) (original-termtable) (gettermtable from))))
    (dotimes (i (record-length table) table) (setf (record-ref table i) (record-ref from i)))))

(defun copytermtable (table) (resettermtable (make-termtable) table))

;; Defines the function that sets a mode and returns its old value, and the one that only reads it.
(defmacro define-terminal-mode (name reader field)
  `(progn (defun ,reader (table) (,field (gettermtable table)))
          (defun ,name (value table)
            (prog1 (,reader table) (setf (,field (gettermtable table)) value)))))

(define-terminal-mode raise getraise termtable-raise)
(define-terminal-mode echomode getechomode termtable-echomode)
(define-terminal-mode control getcontrol termtable-control)

;; The next key, as a text. A return brings a line feed, and the two are one newline.
(defun read-typed-key ()
  (flush-output *terminal*)
  (when (jsys +pbin+)
    (if (eq (jsys-result 1) #\return) (read-typed-key) (char-string (jsys-result 1)))))

(defun call-without-echo (function argument)
  (jsys +rfmod+ +priin+)
  (let ((modes (jsys-result 2)))
    (jsys +sfmod+ +priin+ (logand modes (lognot +tt-eco+)))
    (unwind-protect (funcall function argument) (jsys +sfmod+ +priin+ modes))))

;; Gives IN more text if it is the terminal, and otherwise returns NIL.
(defun input-replenish (in)
  (when (eq in *terminal-input*)
    (let* ((reader (if (and (getcontrol) (null *prompt*)) #'read-typed-key #'prompt-for-line))
           (text (if (getechomode) (funcall reader *prompt*) (call-without-echo reader *prompt*))))
      (unless text (exit-lisp 0))
      (input-refill in (if (getraise) (string-upcase text) text))
      t)))
