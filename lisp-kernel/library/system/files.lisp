;;; Reading whole files, writing files so that a failure leaves the old one, and the directory.

(defun file-exists-p (name) (with-file-jfn (jfn name +gj-old+) t))

(defun delete-file (name)
  (let ((jfn (file-jfn name +gj-old+)))
    (and jfn (or (jsys +delf+ (logor +df-exp+ jfn)) (progn (jsys +rljfn+ jfn) nil)))))

(defun rename-file (old new)
  (with-file-jfn (target new +gj-fou+)
    (let ((source (file-jfn old +gj-old+)))
      (and source (or (jsys +rnamf+ source target) (progn (jsys +rljfn+ source) nil))))))

(defun file-write-time (name)
  (with-file-jfn (jfn name +gj-old+)
    (and (jsys +gtfdb+ jfn (halves 1 +fb-wrt+) 4) (jsys-result 4))))

(defun file-size (name)
  (catch-error (number culprit) (string-length (read-file-bytes name)) nil))

(defun list-files (pattern)
  (let ((names nil))
    (with-file-jfn (jfn (or pattern "*.*") (logor +gj-old+ +gj-ifg+))
      (loop (let ((name (string-downcase (jfn-name jfn +js-name-and-type+))))
              (push (if (string-suffix-p "." name) (without-extension name) name) names))
            (unless (jsys +gnjfn+ jfn) (return nil))))
    (sort-list names #'string<)))

;; A JFN that is open for 8-bit bytes.
(defun open-file-jfn (name flags access)
  (let ((jfn (file-jfn name flags)))
    (cond ((null jfn) (lisp-error (if (eq access +of-rd+) +file-not-found+ +file-wont-open+) name))
          ((jsys +openf+ jfn (logor +of-8-bits+ access)) jfn)
          (t (jsys +rljfn+ jfn)
             (lisp-error +file-wont-open+ name)))))

;; The monitor counts a file's size in its own bytes, so this reads until it comes short.
(defun read-jfn-bytes (jfn)
  (let ((blocks nil) (size +output-block-size+))
    (loop (let* ((bytes (make-bytes size))
                 (full (jsys +sin+ jfn bytes (- size))))
            (push (make-string bytes 0 (+ size (jsys-result 3))) blocks)
            (unless (and full (eq (jsys-result 3) 0))
              (return (if (cdr blocks) (join-strings (dreverse blocks)) (car blocks)))))
          (setq size (min (* 4 size) 500000)))))

(defun read-file-bytes (name)
  (let ((jfn (open-file-jfn name +gj-old+ +of-rd+)))
    (unwind-protect (read-jfn-bytes jfn) (jsys +closf+ jfn))))

(defun read-text-file (name keep-quotes) (decode-text (read-file-bytes name) keep-quotes))

;;; Output.

(defvar *open-outputs* nil)

;; The monitor keeps what is written aside until the file is closed.
(defun open-output (name append)
  (let ((out (new-output 'file +output-block-size+)))
    (setf (output-name out) name)
    (setf (output-channel out)
          (if append (open-file-jfn name 0 +of-app+) (open-file-jfn name +gj-fou+ +of-wr+)))
    (push out *open-outputs*)
    out))

;; Closes OUT's JFN with CLOSF's FLAGS, and returns NIL if that fails.
(defun output-release (out flags)
  (let ((jfn (output-channel out)))
    (setf (output-channel out) nil)
    (setq *open-outputs* (remove-eq out *open-outputs*))
    (or (jsys +closf+ (logor flags jfn))
        (progn (jsys +closf+ (logor +cz-abt+ jfn)) nil))))

(defun abandon-output (out)
  (when (output-channel out) (output-release out +cz-abt+))
  nil)

(defun close-output (out)
  (when (output-channel out)
    (let ((sent (output-send out (output-channel out))))
      (unless (and (output-release out (if sent 0 +cz-abt+)) sent)
        (lisp-error +file-system-resources-exceeded+ (output-name out)))))
  nil)

(defmacro with-output-file ((out name) . body)
  `(let ((,out (open-output ,name)))
     (unwind-protect (prog1 (progn ,@body) (close-output ,out))
       (abandon-output ,out))))

(defun write-text-file (name text)
  (with-output-file (out name) (write-bytes (text-of text) out)))

(defun dribble-name () (and *dribble* (output-name *dribble*)))

(defun stop-dribble ()
  (flush-output *terminal*)
  (let ((out *dribble*))
    (setq *dribble* nil)
    (when out
      (close-output out)
      (output-name out))))

;; The copy is appended to its file, so that it survives a program that fails.
(defun start-dribble (name append)
  (stop-dribble)
  (unless append (write-text-file name ""))
  (setq *dribble* (open-output name t))
  name)

(defun close-all-outputs ()
  (flush-output *terminal*)
  (setq *dribble* nil)
  (dolist (out *open-outputs*)
    (catch-error (number culprit) (close-output out)
      (write-line (error-message number culprit) *terminal*))))

;; A saved image has none of the files that were open when it was saved.
(defun forget-outputs ()
  (dolist (out *open-outputs*) (setf (output-channel out) nil))
  (setq *open-outputs* nil)
  (setq *dribble* nil)
  (clear-output *terminal*))

(push #'close-all-outputs *exit-hooks*)
(push #'forget-outputs *start-up-hooks*)
