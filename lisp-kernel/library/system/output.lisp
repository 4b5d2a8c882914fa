;;; Outputs: buffers of bytes that know their column. They empty into a device, or else grow.

(defrecord output
  bytes
  fill
  column
  kind                                  ; TERMINAL, FILE, LISP-FILE or STRING
  channel                               ; the JFN of an open FILE
  name)

;; Interlisp-10 has one code for the end of a line. It is a newline everywhere but in a string.
(defconstant +eol+ #o37)

(define-constants +output-block-size+ 8192 +tab-width+ 8)

(defun new-output (kind size) (make-output (make-bytes size) 0 0 kind))
(defun make-string-output () (new-output 'string 32))

(defvar *terminal* (new-output 'terminal 1024))
(defvar *output* *terminal*)

;; The output that copies the terminal, or NIL.
(defvar *dribble* nil)

(definline output-length (out) (output-fill out))

(defun output-string (out) (string-append (output-contents out)))

;; The text in OUT's buffer, shared with it.
(defun output-contents (out) (make-string (output-bytes out) 0 (output-fill out)))

(defun clear-output (out)
  (setf (output-fill out) 0 (output-column out) 0)
  out)

(defmacro with-output-to-string ((out) . body)
  `(let ((,out (make-string-output)))
     ,@body
     (output-contents ,out)))

;; Empties OUT's buffer into a monitor's DESIGNATOR, and returns NIL if that fails.
(defun output-send (out designator)
  (let ((count (output-fill out)))
    (setf (output-fill out) 0)
    (or (eq count 0) (jsys +sout+ designator (output-bytes out) (- count)))))

(defun flush-output (out)
  (let ((out (or out *output*)))
    (case (output-kind out)
      (terminal (when *dribble* (dribble-text (output-contents out)))
                (output-send out +priou+))
      (file (unless (output-channel out) (lisp-error +file-not-open+ (output-name out)))
            (unless (output-send out (output-channel out))
              (lisp-error +file-system-resources-exceeded+ (output-name out)))))
    nil))

;; Lines end in a return and a newline on the terminal, and in a newline alone in its copy.
(defun dribble-text (text)
  (do-chars (char text)
    (unless (eq char #\return) (write-byte char *dribble*))))

;; Enlarges OUT's buffer to hold SIZE bytes at least.
(defun output-reserve (out size)
  (let ((old (output-bytes out)))
    (when (> size (bytes-length old))
      (setf (output-bytes out)
            (copy-bytes old 0 (make-bytes (max size (* 2 (bytes-length old)))) 0
                        (bytes-length old))))))

(defun output-make-room (out)
  (case (output-kind out)
    ((terminal file) (flush-output out))
    (t (output-reserve out (1+ (output-fill out))))))

;; Writes BYTE as it is, and leaves the column alone.
(definline write-byte (byte out)
  (when (>= (output-fill out) (unchecked (bytes-length (output-bytes out)))) (output-make-room out))
  (unchecked (let ((fill (output-fill out)))
               (setf (byte-ref (output-bytes out) fill) byte)
               (setf (output-fill out) (1+ fill)))))

(defun write-bytes (string out)
  (let ((end (+ (output-fill out) (string-length string))))
    (output-reserve out end)
    (store-string string (output-bytes out) (output-fill out))
    (setf (output-fill out) end)))

(defun write-newline (out)
  (let ((out (or out *output*)))
    (setf (output-column out) 0)
    (cond ((eq (output-kind out) 'terminal)
           (write-byte #\return out)
           (write-byte #\newline out)
           (flush-output out))
          (t (write-byte #\newline out)))
    nil))

(defun write-control-char (char out)
  (cond ((or (eq char #\newline) (and (eq char +eol+) (neq (output-kind out) 'string)))
         (write-newline out))
        (t (write-byte char out)
           (case char
             ((#\return +eol+) (setf (output-column out) 0))
             (#\tab (incf (output-column out)
                          (- +tab-width+ (iremainder (output-column out) +tab-width+))))))))

(definline output-char (char out)
  (cond ((< char #\space) (write-control-char char out))
        (t (write-byte char out)
           (unchecked (unless (continuation-byte-p char) (incf (output-column out)))))))

(defun write-char (char out)
  (output-char char (or out *output*))
  nil)

(defun write-string (text out)
  (let ((out (or out *output*)))
    (do-chars (char (text-of text)) (output-char char out))))

(defun write-line (text out)
  (write-string text out)
  (write-newline out))

(defun fresh-line (out)
  (unless (eq (output-column (or out *output*)) 0) (write-newline out)))

(defun write-spaces (count out)
  (dotimes (i count) (write-char #\space out)))

(defun write-tab (column out)
  (write-spaces (- column (output-column (or out *output*))) out))

;; The columns that TEXT takes.
(defun text-width (text)
  (let ((width 0))
    (do-chars (char (text-of text) width)
      (unless (continuation-byte-p char) (incf width)))))

;; Writes TEXT at the right of WIDTH columns, with PAD before it.
(defun write-padded (text width pad out)
  (dotimes (i (- width (text-width text))) (write-char pad out))
  (write-string text out))

(defun format-argument (directive width x out)
  (let ((column (output-column out)))
    (case directive
      (#\a (write-plain x out))
      (#\s (write-lisp x out))
      (#\c (write-char x out))
      (#\d (write-padded x width #\space out))
      (#\z (write-padded x width #\0 out))
      (t (lisp-error +illegal-arg+ (char-string directive))))
    (when (> width 0) (write-tab (+ column width) out))))

(defun format-list (out control arguments)
  (let ((width nil))                    ; a number within a directive
    (do-chars (char control)
      (cond ((null width) (if (eq char #\~) (setq width 0) (write-char char out)))
            ((digit-char-p char) (setq width (+ (* 10 width) (- char #\0))))
            (t (if (eq char #\~)
                   (write-char char out)
                   (format-argument char width (pop arguments) out))
               (setq width nil))))))

(defun write-format (out control . arguments)
  (format-list (or out *output*) control arguments))

(defun format-string (control . arguments)
  (with-output-to-string (out) (format-list out control arguments)))
