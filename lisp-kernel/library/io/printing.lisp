;;; Interlisp's output functions, and the settings that they obey.

(defvar *line-length* 80)
(defvar *print-depth* 1000)
(defvar *print-breadth* -1)

;; Whether PRINTLEVEL holds for files as well as for the terminal.
(defvar plvlfileflg nil)

(defun lisp-output (file)
  (cond ((null file) (settle-output *output*))
        ((eq file t) *terminal*)
        ((output-p file) file)
        (t (or (lisp-file-output (open-lisp-file file 'output))
               (lisp-error +file-not-open+ file)))))

;; What Interlisp prints on the terminal is seen at once.
(defmacro with-lisp-output ((out file) . body)
  `(let ((,out (lisp-output ,file)))
     (prog1 (progn ,@body)
       (when (eq ,out *terminal*) (flush-output ,out)))))

(defun output-margin (out)
  (let* ((file (output-file out))
         (length (or (and file (lisp-file-line-length file)) *line-length*)))
    (and (neq (output-kind out) 'string) (> length 0) length)))

(defun print-datum (x out table margin)
  (let ((limited (or plvlfileflg (eq out *terminal*))))
    (lisp-print x (make-lisp-printer out table *print-radix* margin
                                     (and limited *print-depth*)
                                     (and limited (>= *print-breadth* 0) *print-breadth*))
                0)
    x))

(defun prin1 (x file)
  (with-lisp-output (out file) (print-datum x out nil (output-margin out))))

(defun prin2 (x file table)
  (with-lisp-output (out file) (print-datum x out (getreadtable table) (output-margin out))))

(defun print (x file table)
  (let ((out (lisp-output file)))
    (print-datum x out (getreadtable table) (output-margin out))
    (write-newline out)
    x))

;; Prints what takes no room on the line, such as a terminal's control sequence.
(defun print-unseen (x file table)
  (with-lisp-output (out file)
    (let ((column (output-column out)))
      (print-datum x out table nil)
      (setf (output-column out) column)
      x)))

(defun prin3 (x file) (print-unseen x file nil))
(defun prin4 (x file table) (print-unseen x file (getreadtable table)))

(defun terpri (file) (write-newline (lisp-output file)))
(defun freshline (file) (fresh-line (lisp-output file)))

(defun bout (file byte)
  (with-lisp-output (out file) (write-byte (logand byte #o377) out) byte))

(defun spaces (count file)
  (with-lisp-output (out file)
    (let ((margin (output-margin out)))
      (when (and margin (> (iplus (output-column out) count) margin)) (write-newline out))
      (write-spaces (fix count) out))))

;; Goes to a new line unless COLUMN is LEAST spaces away or more, or LEAST is T.
(defun tab (column least file)
  (with-lisp-output (out file)
    (when (and (neq least t) (> (iplus (output-column out) (or least 1)) column))
      (write-newline out))
    (write-tab (fix column) out)))

(defun position (file column)
  (let ((reading (and file (litatom file) (neq file t) (not (openp file 'output)))))
    (if reading
        (let ((in (lisp-input file)))
          (- (input-index in) (line-start-at (input-text in) (input-index in))))
        (let ((out (lisp-output file)))
          (prog1 (output-column out) (when column (setf (output-column out) (fix column))))))))

(defun linelength (length file)
  (let ((open (and file (output-file (lisp-output file)))))
    (prog1 (or (and open (lisp-file-line-length open)) *line-length*)
      (cond ((null length))
            (open (setf (lisp-file-line-length open) (fix length)))
            (t (setq *line-length* (fix length)))))))

(defun setlinelength (length) (linelength (or length 80)))

(defun radix (radix)
  (when (and radix (or (< (abs radix) 2) (> (abs radix) 36))) (lisp-error +illegal-arg+ radix))
  (prog1 *print-radix* (when radix (setq *print-radix* (fix radix)))))

;; Takes its own value, (depth . breadth), as well as the two apart.
(defun printlevel (depth breadth)
  (if (listp depth)
      (printlevel (car depth) (cdr depth))
      (prog1 (cons *print-depth* *print-breadth*)
        (when depth (setq *print-depth* (fix depth)))
        (when breadth (setq *print-breadth* (fix breadth))))))

;; DEPTH does not count the outermost list.
(defun print-to-level (printer x file depth breadth)
  (let ((plvlfileflg t) (*print-depth* (1+ (or depth 1000))) (*print-breadth* (or breadth -1)))
    (funcall printer x file)))

(defun lvlprin1 (x file depth breadth) (print-to-level #'prin1 x file depth breadth))
(defun lvlprin2 (x file depth breadth) (print-to-level #'prin2 x file depth breadth))
(defun lvlprint (x file depth breadth) (print-to-level #'print x file depth breadth))

;; Whether SHOWPRINT and SHOWPRIN2 prettyprint.
(defvar sysprettyflg nil)

(defun showprin2 (x file table)
  (if sysprettyflg (printdef x (position file) nil nil nil file) (prin2 x file table))
  x)

(defun showprint (x file table) (prog1 (showprin2 x file table) (terpri file)))

(defun maprint (list file left right separator printer)
  (when left (prin1 left file))
  (while (listp list)
    (funcall (or printer 'prin1) (pop list) file)
    (when (listp list) (prin1 (or separator " ") file)))
  (when list
    (prin1 " . " file)
    (funcall (or printer 'prin1) list file))
  (when right (prin1 right file))
  nil)

(defun printprops (atom)
  (map (getproplist atom)
       (lambda (tail)
         (write-format *terminal* "~s : " (car tail))
         (lvlprint (cadr tail) t 1))
       #'cddr))

(defun endfile (file)
  (print 'stop file)
  (closef file))

(defun dribble (file append)
  (let ((old (stop-dribble)))
    (when (and file (neq file t)) (start-dribble file append))
    old))

(defun dribblefile () (dribble-name))
