;;; Interlisp's open files. Each is wholly in memory, where any place can be read or written, and
;;; reaches the disk when it is closed.

(defrecord lisp-file
  name                                  ; the full one
  given                                 ; the name that it was opened by
  input                                 ; NIL unless it is open for reading
  output                                ; NIL unless it is open for writing
  target                                ; the output that takes the bytes at the close
  position                              ; where both stood when they were last made to agree
  size
  line-length
  actions)                              ; WHENCLOSE's properties

(defvar *lisp-files* nil)

(defconstant +file-line-length+ 72)

;;; Names.

(defun full-file-name (name flags)
  (and name (neq name t)
       (with-file-jfn (jfn name flags)
         (intern-string (if (host-path-p (text-of name))
                            (text-of name)
                            (jfn-name jfn +js-whole-name+))))))

(defun infilep (name) (full-file-name name +gj-old+))
(defun outfilep (name) (full-file-name name +gj-fou+))

(defun fullname (name recognition)
  (case recognition
    ((old oldest) (infilep name))
    (new (outfilep name))
    (old/new (or (infilep name) (outfilep name)))
    (t (or (openp name) (infilep name)))))

(defun open-for-p (file access)
  (case access
    ((nil) t)
    (input (lisp-file-input file))
    ((output append) (lisp-file-output file))
    (both (and (lisp-file-input file) (lisp-file-output file)))
    (t (lisp-error +illegal-arg+ access))))

(defun file-named (name access)
  (find-first (file *lisp-files*)
    (and (or (eq name (lisp-file-name file)) (eq name (lisp-file-given file)))
         (open-for-p file access))))

(defun find-lisp-file (name access)
  (and *lisp-files* name
       (or (file-named name access)
           (and (litatom name)
                (or (file-named (infilep name) access) (file-named (outfilep name) access))))))

(defun input-file (in) (find-first (file *lisp-files*) (eq (lisp-file-input file) in)))
(defun output-file (out) (find-first (file *lisp-files*) (eq (lisp-file-output file) out)))

;;; The file pointer.

(defun move-file-pointer (file position)
  (let ((in (lisp-file-input file)) (out (lisp-file-output file)))
    (setf (lisp-file-position file) position)
    (when out
      (output-reserve out position)
      (setf (output-fill out) position))
    (when in
      (when out (setf (input-bytes in) (output-bytes out) (input-end in) (lisp-file-size file)))
      (setf (input-index in) position))))

;; Takes note of what has been read or written since the last time.
(defun settle-file (file)
  (let ((in (lisp-file-input file)) (out (lisp-file-output file)))
    (cond ((and out (neq (output-fill out) (lisp-file-position file)))
           (setf (lisp-file-size file) (max (lisp-file-size file) (output-fill out)))
           (move-file-pointer file (output-fill out)))
          (in (move-file-pointer file (input-index in))))
    file))

(defun settle-input (in)
  (let ((file (input-file in)))
    (when file (settle-file file))
    in))

(defun settle-output (out)
  (let ((file (output-file out)))
    (when file (settle-file file))
    out))

;; The open file that NAME means; NIL means a primary one.
(defun open-lisp-file (name access)
  (settle-file (or (if name
                       (find-lisp-file name access)
                       (or (input-file *primary-input*) (output-file *output*)))
                   (lisp-error +file-not-open+ name))))

(defun getfileptr (name) (lisp-file-position (open-lisp-file name)))
(defun geteofptr (name) (lisp-file-size (open-lisp-file name)))
(defun randaccessp (name) (and (neq name t) (lisp-file-name (open-lisp-file name))))

(defun setfileptr (name position)
  (let ((file (open-lisp-file name)))
    (when (< position -1) (lisp-error +illegal-arg+ position))
    (move-file-pointer file (if (eq position -1) (lisp-file-size file) (fix position)))
    (when (lisp-file-output file) (setf (output-column (lisp-file-output file)) 0))
    position))

(defun sfptr (name position)
  (prog1 (getfileptr name) (when position (setfileptr name position))))

;;; Opening.

;; Bytes are taken for text, and decoded, unless they may be data with pointers into it.
(defun opened-contents (name access byte-size)
  (let ((bytes (read-file-bytes name)))
    (if (and (eq access 'input) (null byte-size)
             (or (utf-16-order bytes) (not (find-char #\null bytes))))
        (decode-characters bytes t)
        bytes)))

(defun attach-file-output (file contents)
  (let ((out (new-output 'lisp-file 256)))
    (setf (lisp-file-target file) (open-output (lisp-file-name file)))
    (write-bytes contents out)
    (setf (output-name out) (lisp-file-name file) (lisp-file-output file) out)))

(defun new-lisp-file (full given access contents)
  (let ((file (make-lisp-file full given nil nil nil 0 (string-length contents))))
    (setf (lisp-file-line-length file) +file-line-length+)
    (when (memb access '(input both))
      (setf (lisp-file-input file) (make-string-input contents full)))
    (unless (eq access 'input) (attach-file-output file contents))
    (move-file-pointer file (if (eq access 'append) (string-length contents) 0))
    (push file *lisp-files*)
    file))

(defun openfile (name access recognition byte-size)
  (unless (memb access '(input output both append)) (lisp-error +illegal-arg+ access))
  (let* ((full (or (fullname name (or recognition (case access (input 'old) (output 'new)
                                                    (t 'old/new))))
                   (lisp-error +file-not-found+ name)))
         (open (file-named full nil)))
    (cond ((null open)
           (new-lisp-file full (and (litatom name) name) access
                          (if (and (neq access 'output) (file-exists-p full))
                              (opened-contents full access byte-size)
                              "")))
          ((not (open-for-p open access)) (lisp-error +file-wont-open+ full)))
    full))

(defun openp (name access)
  (cond ((eq name t) t)
        (name (let ((file (find-lisp-file name access))) (and file (lisp-file-name file))))
        (t (append-map (file (reverse *lisp-files*))
             (and (open-for-p file access) (list (lisp-file-name file)))))))

(defun input (file)
  (prog1 (or (input-name *primary-input*) *primary-input*)
    (when file (setq *primary-input* (lisp-input file)))))

(defun output (file)
  (prog1 (cond ((output-file *output*) (output-name *output*))
               ((eq *output* *terminal*) t)
               (t *output*))
    (when file (setq *output* (lisp-output file)))))

(defun infile (name) (input (or (openp name 'input) (openfile name 'input 'old))))
(defun outfile (name) (output (or (openp name 'output) (openfile name 'output 'new))))
(defun iofile (name) (openfile name 'both 'old))

;;; Closing.

(defun whenclose (name . properties)
  (let ((file (open-lisp-file name)))
    (setf (lisp-file-actions file) (append properties (lisp-file-actions file)))
    (lisp-file-name file)))

(defun run-close-actions (file moment)
  (let ((actions (lisp-file-actions file)))
    (while actions
      (when (eq (car actions) moment) (funcall (cadr actions) (lisp-file-name file)))
      (setq actions (cddr actions)))))

(defun close-lisp-file (file)
  (let ((out (lisp-file-output (settle-file file))))
    (setq *lisp-files* (remove-eq file *lisp-files*))
    (when (eq (lisp-file-input file) *primary-input*) (setq *primary-input* *terminal-input*))
    (when out
      (when (eq out *output*) (setq *output* *terminal*))
      (write-bytes (make-string (output-bytes out) 0 (lisp-file-size file)) (lisp-file-target file))
      (close-output (lisp-file-target file)))))

(defun closef (name)
  (when (if name (neq name t) (or (input-file *primary-input*) (output-file *output*)))
    (let ((file (open-lisp-file name)))
      (run-close-actions file 'before)
      (close-lisp-file file)
      (run-close-actions file 'after)
      (lisp-file-name file))))

(defun closef? (name) (and name (openp name) (closef name)))

(defun closeall (all)
  (append-map (file (reverse *lisp-files*))
    (when (or all (neq (listget (lisp-file-actions file) 'closeall) 'no))
      (list (closef (lisp-file-name file))))))

;; Reading past the end of a file closes it, unless WHENCLOSE says what to do instead.
(defun input-exhausted (in)
  (let ((file (input-file in)))
    (cond ((null file))
          ((listget (lisp-file-actions file) 'eof) (run-close-actions file 'eof))
          (t (closef (lisp-file-name file))))
    (lisp-error +end-of-file+ (or (unfinished-form-place in) (input-name in)))))

(defun forget-lisp-files ()
  (setq *lisp-files* nil)
  (setq *primary-input* *terminal-input*)
  (setq *output* *terminal*))

(push (lambda () (dolist (file *lisp-files*) (close-lisp-file file))) *exit-hooks*)
(push #'forget-lisp-files *start-up-hooks*)
