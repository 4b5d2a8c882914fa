;;; The prettyprinter. As in Interlisp-10, an element follows an atom on the same line and a list on
;;; the next; COND, PROG, LAMBDA, CLISP and comments have layouts of their own.

(defvar |#RPARS| 4)                     ; so many right parentheses in a row become one bracket
(defvar firstcol 48)                    ; where comments start
(defvar prettyflg t)
(defvar prettyprintmacros nil)
(defvar commentflg '*)
(defvar **comment**flg " **COMMENT** ") ; unless NIL, what the terminal shows for a comment
(defvar lastword nil)                   ; the name that was last defined, edited or printed

(defvar *pretty-code* nil)              ; whether what is being printed is a program
(defvar *pretty-closing* nil)           ; for the last element of the list being written
(defvar *pretty-indent* 0)              ; of the line being written
(defvar *pretty-layouts* (make-eq-table))

;; A list is begun on a line only if this much of it, or all of it, fits there.
(defconstant +pretty-least-room+ 24)
(define-constants +long-comment+ 14 +long-comment-column+ 10 +float-digits+ 9 +deepest-body+ 12)

;; A layout writes the elements of a list that was opened at COLUMN, with WRITE-ELEMENT.
(defmacro define-layout (names parameters . body)
  `(dolist (name ',names) (table-put *pretty-layouts* name (lambda ,parameters ,@body))))

(defmacro with-output-to (file . body) `(let ((*output* (lisp-output ,file))) ,@body))

(defun pretty-column () (output-column *output*))
(defun pretty-margin () (or (output-margin *output*) (linelength)))
(defun pretty-fits-p (width) (<= (+ (pretty-column) width) (pretty-margin)))
(defun comment-p (x) (and (listp x) (eq (car x) commentflg)))

;; Indentation stops short of the margin, however deep the list.
(defun pretty-new-line (column)
  (write-newline)
  (setq *pretty-indent* column)
  (write-spaces (min column (- (pretty-margin) (/ +pretty-least-room+ 2)))))

;; A file gets enough digits of a float to read back the same one.
(defun write-exactly (x)
  (if (and (floatp x) (neq *output* *terminal*) (not (= x (parse-number (float-string x)))))
      (destructure (digits . exponent) (float-digits x +float-digits+)
        (write-format nil "~a~c.~a" (if (< x 0) "-" "") (char-at digits 0) (sub-string digits 1))
        (unless (= exponent 1) (write-format nil "E~a" (1- exponent))))
      (write-lisp x)))

(defun closing-run (x)
  (if (and (listp x) (null (cdr (last x)))) (1+ (closing-run (car (last x)))) (if (listp x) 1 0)))

;; CLOSING is NIL unless X is last in a list. Then it is BRACKET if an outer list's bracket will
;; close X too, and otherwise PARENTHESIS.
(defun write-pretty (x closing)
  (let ((macro (and (listp x) (cdr (assoc (car x) prettyprintmacros)))))
    (cond ((nlistp x) (write-exactly x))
          ((null macro) (write-pretty-list x closing (pretty-layout x)))
          ((listp (setq x (apply* macro x))) (write-pretty-list x closing (pretty-layout x)))
          (x (write-exactly x)))))

(defun write-pretty-list (list closing layout)
  (let* ((column (pretty-column))
         (bracket (and |#RPARS| (null closing)
                       (or (lambda-p list) (>= (closing-run list) |#RPARS|))))
         (*pretty-closing* (if (or bracket (eq closing 'bracket)) 'bracket 'parenthesis)))
    (write-char (if bracket #\[ #\())
    (funcall layout list column)
    (when (cdr (last list))
      (write-string " . ")
      (write-exactly (cdr (last list))))
    (cond (bracket (write-char #\]))
          ((neq closing 'bracket) (write-char #\))))))

(defun write-element (cell layout)
  (let ((closing (and (null (cdr cell)) *pretty-closing*)))
    (if (and layout (listp (car cell)))
        (write-pretty-list (car cell) closing layout)
        (write-pretty (car cell) closing))))

(defun pretty-layout (list)
  (cond ((not *pretty-code*) #'lay-out-call)
        ((comment-p list) #'lay-out-filled)
        ((table-get *pretty-layouts* (car list)))
        ((clisp-keyword-p (car list)) #'lay-out-clisp)
        (t #'lay-out-call)))

(defun room-needed (x)
  (if (listp x) (min (flat-size x +pretty-least-room+) +pretty-least-room+) (flat-size x)))

;; Writes CELL's element: on this line if it MAY-FOLLOW and there is room, else at COLUMN of the
;; next.
(defun write-next (cell column may-follow layout)
  (cond ((and *pretty-code* (comment-p (car cell))) (write-comment cell))
        (t (if (and may-follow (pretty-fits-p (1+ (room-needed (car cell)))))
               (write-char #\space)
               (pretty-new-line column))
           (write-element cell layout))))

(defun write-comment (cell)
  (cond ((and **comment**flg (eq *output* *terminal*))
         (write-spaces 1)
         (write-string **comment**flg))
        (t (let ((column (if (> (count (car cell)) +long-comment+) +long-comment-column+ firstcol)))
             (if (< (pretty-column) column) (write-tab column) (pretty-new-line column))
             (write-element cell nil)))))

;; Writes the elements after that of CELL, each line of them starting at COLUMN. An atom between two
;; lists has a line to itself, as a label would.
(defun write-after (cell column)
  (let ((before nil))
    (while (listp (cdr cell))
      (write-next (cdr cell) column
                  (and (nlistp (car cell)) (not (and (listp before) (listp (cadr cell)))))
                  nil)
      (setq before (pop cell)))))

(defun write-each-below (cells column layout)
  (while (listp cells)
    (write-next cells column nil layout)
    (pop cells)))

;; The arguments line up under the first, if there is room for it after the function.
(defun lay-out-call (list column)
  (write-element list nil)
  (write-after list (cond ((listp (car list)) (+ column (if *pretty-code* 2 1)))
                          ((pretty-fits-p (1+ (room-needed (cadr list)))) (1+ (pretty-column)))
                          (t (+ column 2)))))

(defun lay-out-filled (list column)
  (write-element list nil)
  (while (listp (cdr list))
    (pop list)
    (write-next list column t #'lay-out-filled)))

(defun lay-out-clause (clause column)
  (write-element clause nil)
  (write-after clause (if (listp (car clause)) (+ column 2) (1+ (pretty-column)))))

(define-layout (cond) (form column)
  (write-element form nil)
  (write-each-below (cdr form) (+ column 2) #'lay-out-clause))

(defun lay-out-data (list column)
  (let ((*pretty-code* nil)) (lay-out-call list column)))

(define-layout (quote) (form column) (lay-out-data form column))

;; Writes a form's name and its variables, and returns the cells of its body.
(defun write-heading (form column)
  (write-element form nil)
  (when (listp (cdr form)) (write-next (cdr form) (+ column 2) t #'lay-out-variables))
  (cddr form))

(defun lay-out-variables (list column)
  (write-element list nil)
  (write-after list (1+ column)))

;; The body of a functional argument is drawn back from the right.
(define-layout (lambda nlambda) (form column)
  (let ((inner (min (+ column 2) (+ *pretty-indent* +deepest-body+))))
    (write-each-below (write-heading form column) inner nil)))

(define-layout (selectq selectc) (form column)
  (let ((inner (+ column (flat-size (car form)) 2)))
    (write-element form nil)
    (when (listp (cdr form)) (write-next (cdr form) inner t nil))
    (let ((cells (cddr form)))
      (while (listp cells)
        (write-next cells inner nil (and (cdr cells) #'lay-out-clause))
        (pop cells)))))

;; A label stands out to the left of its statement, or above it if it is long.
(define-layout (prog resetvars) (form column)
  (let ((cells (write-heading form column)) (inner (+ column (flat-size (car form)) 2)))
    (while (listp cells)
      (cond ((nlistp (car cells)) (write-next cells (+ column 2) nil nil))
            ((and (<= (pretty-column) inner) (not (comment-p (car cells))))
             (write-tab inner)
             (write-element cells nil))
            (t (write-next cells inner nil nil)))
      (pop cells))))

(defun clisp-keyword-p (x) (and (clisp-word x) (not (getd x))))

(defun adjacent-lists-p (form)
  (and (listp form)
       (or (and (listp (car form)) (listp (cadr form))) (adjacent-lists-p (cdr form)))))

;; Writes a CLISP form. PLACE, given a keyword's cell, yields the column of the line that it starts,
;; or NIL if it may stay on this one.
(defun write-keyworded (form column place)
  (let ((inner (+ column 4)))
    (write-element form nil)
    (while (listp (cdr form))
      (let ((after-atom (nlistp (pop form))))
        (cond ((not (clisp-keyword-p (car form))) (write-next form inner after-atom nil))
              (t (write-next form (or (funcall place form) (+ column 3)) (not (funcall place form))
                             nil)
                 (setq inner (1+ (pretty-column)))))))))

(defun lay-out-clisp (form column)
  (let ((whole (and (pretty-fits-p (flat-size form (pretty-margin)))
                    (not (adjacent-lists-p form)))))
    (write-keyworded form column
                     (lambda (cell) (and (not whole) (listp (cadr cell)) (+ column 3))))))

(define-layout (if |if|) (form column)
  (write-keyworded form column
                   (lambda (cell) (+ column (if (eq (u-case (car cell)) 'then) 4 2)))))

;; Each field of a record has a line.
(define-layout (create |create|) (form column)
  (let ((inner (+ column (flat-size (car form)) 2)))
    (write-element form nil)
    (while (listp (cdr form))
      (pop form)
      (write-next form inner (neq (cadr form) '_) nil))))

;; With AS-TAIL, EXPRESSION's elements are printed without its parentheses.
(defun printdef (expression left as-code as-tail names file)
  (with-output-to file
    (let ((*pretty-code* as-code) (*pretty-closing* nil) (column (or (fixp left) 0)))
      (if (> (pretty-column) column) (when left (pretty-new-line column)) (write-tab column))
      (setq *pretty-indent* (pretty-column))
      (cond ((not prettyflg) (write-filled expression))
            ((and as-tail (listp expression))
             (write-element expression nil)
             (write-after expression column))
            (t (write-pretty expression nil))))
    (flush-output *terminal*)
    nil))

;; Prints X with no more layout than breaking its lines.
(defun write-filled (x)
  (let ((*pretty-code* nil) (|#RPARS| nil))
    (if (listp x) (write-pretty-list x nil #'lay-out-filled) (write-exactly x))))

(defun write-named-definition (name definition)
  (write-format nil "\n(~s" name)
  (pretty-new-line 2)
  (let ((*pretty-code* t))
    (if prettyflg (write-pretty definition nil) (write-filled definition)))
  (write-line ")"))

;; Prints NAME's definition, or else its value.
(defun prettyprint-one (name)
  (cond ((virginfn name) (write-named-definition name (virginfn name)) (setq lastword name))
        ((and (litatom name) (not (getd name)) (boundp name)) (printdef (evalv name)) (terpri) name)
        (t (print (list name '|not| '|printable|) t t) name)))

(defun prettyprint (names)
  (map-list (name (if (litatom names) (mklist (evalv names)) names))
    (prettyprint-one name)))

(defnlambda pp names
  (with-output-to t (prettyprint (if names (mklist names) (list lastword)))))

(defnlambda pp* names
  (let ((**comment**flg nil)) (apply #'pp names)))
