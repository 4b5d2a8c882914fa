;;; Interlisp's printer: any datum, as characters on an output.

(defrecord lisp-printer
  out
  table                                 ; the readtable to escape for, or NIL to print plainly
  radix
  margin                                ; the column to break lines at, or NIL
  depth                                 ; PRINTLEVEL's: how many lists may be open, or NIL
  breadth)                              ; the most for depth and place in a list together, or NIL

(defvar *print-radix* 10)

;; Whether names of numbers follow RADIX and FLTFMT.
(defvar prxflg nil)
;; T for the free format, a format of PRINTNUM, or the monitor's format word.
(defvar *float-format* t)

;; Functions that print data of a type, by its name.
(defvar *type-printers* nil)

;; Starts a new line if WIDTH more columns would pass the margin.
(definline lisp-print-room (width printer)
  (let ((margin (lisp-printer-margin printer)))
    (when margin
      (let ((column (output-column (lisp-printer-out printer))))
        (when (and (> column 0) (> (+ column width) margin))
          (write-newline (lisp-printer-out printer)))))))

(defun lisp-print-char (char printer)
  (lisp-print-room 1 printer)
  (write-char char (lisp-printer-out printer)))

(defun lisp-print-text (text printer)
  (lisp-print-room (string-length text) printer)
  (write-string text (lisp-printer-out printer)))

(defun escaped-in-atom-p (class)
  (if (read-macro-p class) (eq (read-macro-escquote class) 'escquote) (neq class 'other)))

(defun lisp-print-atom (atom printer)
  (let ((name (bytes-string (atom-name atom)))
        (table (lisp-printer-table printer))
        (out (lisp-printer-out printer)))
    (lisp-print-room (string-length name) printer)
    (when (and table (eq atom '|.|)) (write-char #\% out))
    (do-chars (char name)
      (when (and table (neq (syntax-class char table) 'other)
                 (escaped-in-atom-p (syntax-class char table)))
        (write-char #\% out))
      (output-char char out))))

(defun lisp-print-string (string printer)
  (let ((out (lisp-printer-out printer)))
    (cond ((lisp-printer-table printer)
           (lisp-print-room (+ (string-length string) 2) printer)
           (write-char #\" out)
           (do-chars (char string)
             (when (or (eq char #\") (eq char #\%)) (write-char #\% out))
             (write-char char out))
           (write-char #\" out))
          (t (lisp-print-text string printer)))))

;; A negative radix asks for the bits of the word, without a sign.
(defun lisp-print-integer (n printer)
  (let ((radix (lisp-printer-radix printer))
        (out (clear-output *lisp-token*)))
    (if (< radix 0) (write-unsigned n (- radix) out) (write-integer n radix out))
    (when (and (lisp-printer-table printer) (eq (abs radix) 8)
               (or (> n 7) (< n (if (< radix 0) 0 -7))))
      (write-char #\Q out))
    (lisp-print-text (output-contents out) printer)))

;; A type's own printer may give (text . datum) to be printed, or NIL for the usual.
(defun lisp-print-other (x printer)
  (let* ((own (cdr (assoc (typename x) *type-printers*)))
         (answer (and own (funcall own x (lisp-printer-out printer)))))
    (cond ((listp answer)
           (when (car answer) (lisp-print-text (text-of (car answer)) printer))
           (when (cdr answer) (lisp-print (cdr answer) printer 0)))
          ((null answer)
           (lisp-print-text (string-append "{" (typename x) "}#" (integer-string (address-of x) 8)
                                           (if (stackp x) (string-append "/" (pointer-name x)) ""))
                            printer)))))

(defun lisp-print-space (printer)
  (let* ((out (lisp-printer-out printer))
         (margin (lisp-printer-margin printer))
         (room (if margin (- margin (output-column out)) 1)))
    (when (<= room 0) (write-newline out))
    (when (>= room 0) (write-char #\space out))))

(definline too-deep-p (level printer)
  (or (and (lisp-printer-depth printer) (>= level (abs (lisp-printer-depth printer))))
      (and (lisp-printer-breadth printer) (>= level (lisp-printer-breadth printer)))))

;; A negative depth asks for a new line between two lists.
(defun lisp-print-gap (before after printer level)
  (if (and (listp before) (listp after) (< (or (lisp-printer-depth printer) 0) 0)
           (not (too-deep-p level printer)))
      (write-newline (lisp-printer-out printer))
      (lisp-print-space printer)))

;; LEVEL lists are open round this one.
(defun lisp-print-list (list printer level)
  (let ((breadth (lisp-printer-breadth printer)) (place (1+ level)))
    (lisp-print-char #\( printer)
    (loop (lisp-print (car list) printer (1+ level))
          (unless (cdr list) (return nil))
          (lisp-print-gap (pop list) (car list) printer (1+ level))
          (cond ((nlistp list)
                 (lisp-print-char #\. printer)
                 (lisp-print-space printer)
                 (return (lisp-print list printer level)))
                ((and breadth (> (incf place) breadth))
                 (return (lisp-print-text "--" printer)))))
    (lisp-print-char #\) printer)))

(defun lisp-print (x printer level)
  (cond ((litatom x) (lisp-print-atom x printer))
        ((listp x)
         (if (too-deep-p level printer)
             (lisp-print-char #\& printer)
             (lisp-print-list x printer level)))
        ((fixp x) (lisp-print-integer x printer))
        ((string-p x) (lisp-print-string x printer))
        ((floatp x) (lisp-print-text (formatted-float x) printer))
        (t (lisp-print-other x printer))))

(defun write-plain (x out)
  (if (string-p x)
      (write-string x out)
      (let ((*float-format* (if prxflg *float-format* t)))
        (lisp-print x (make-lisp-printer (or out *output*) nil 10) 0)))
  nil)

(defun write-lisp (x out)
  (lisp-print x (make-lisp-printer (or out *output*) *readtable* *print-radix*) 0)
  nil)

;; The characters that PRIN1 prints for X, or if ESCAPED those that PRIN2 does.
(defun print-name (x escaped table)
  (if (and (not escaped) (or (litatom x) (string-p x)))
      (text-of x)
      (with-output-to-string (out)
        (let* ((formatted (or escaped prxflg))
               (*float-format* (if formatted *float-format* t)))
          (lisp-print x (make-lisp-printer out (and escaped (getreadtable table))
                                           (if formatted *print-radix* 10))
                      0)))))

(defun flat-size (x limit)
  (if (listp x)
      (let ((size 1))
        (while (and (listp x) (or (null limit) (<= size limit)))
          (incf size (1+ (flat-size (pop x) (and limit (- limit size))))))
        (if (and x (nlistp x)) (+ size 3 (flat-size x)) size))
      (text-width (print-name x t))))

(defun defprint (type function)
  (prog1 (cdr (assoc type *type-printers*))
    (push (cons type function) *type-printers*)))
