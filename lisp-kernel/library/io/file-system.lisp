;;; Interlisp's functions of file names, of the directory, and of a file's contents as a whole.

;; Each field with what opens it and what closes it, in the order in which they are written.
(defconstant +file-name-fields+
  '((structure "" ":") (directory "<" ">") (name "" "") (extension "." "") (version "." "")))

;; The fields of NAME after its folder, which a period or a semicolon parts.
(defun unpack-plain-name (name)
  (let ((parts (split-string (map-chars (char name) (if (eq char #\;) #\. char)) #\.)))
    (append-map (field '(name extension version))
      (let ((part (pop parts)))
        (cond ((null part) nil)
              ((> (string-length part) 0) (list field (string-atom part)))
              ((or (neq field 'name) parts) (list field nil)))))))

(defun unpackfilename (name)
  (let* ((name (text-of name))
         (start (file-name-start name))
         (colon (find-char #\: (sub-string name 0 start)))
         (folder (sub-string name (if colon (1+ colon) 0) start)))
    (append (and colon (list 'structure (string-atom (sub-string name 0 (1+ colon)))))
            (and (> (string-length folder) 1)
                 (list 'directory (subatom folder (if (eq (chcon1 folder) #\<) 2 1) -2)))
            (unpack-plain-name (sub-string name start)))))

(defun name-field-named (field)
  (case field (device 'structure) (generation 'version) (t field)))

(defun filenamefield (name field) (listget (unpackfilename name) (name-field-named field)))

;; FIELDS, with the fields of each BODY in its place.
(defun spread-name-fields (fields)
  (cond ((nlistp fields) nil)
        ((eq (car fields) 'body)
         (append (and (cadr fields) (unpackfilename (cadr fields)))
                 (spread-name-fields (cddr fields))))
        (t `(,(name-field-named (car fields)) ,(cadr fields)
             ,@(spread-name-fields (cddr fields))))))

(defun write-name-field (value before after out)
  (cond ((host-path-p value) (write-format out "~a/" value))
        (t (unless (string-prefix-p before value) (write-string before out))
           (write-string value out)
           (unless (string-suffix-p after value) (write-string after out)))))

;; The first value that is given for a field is the one taken.
(defun packfilename fields
  (let ((fields (spread-name-fields (if (listp (car fields)) (car fields) fields))))
    (string-atom
     (with-output-to-string (out)
       (dolist (layout +file-name-fields+)
         (destructure (field before after) layout
           (cond ((listget fields field)
                  (write-name-field (text-of (listget fields field)) before after out))
                 ((and (eq field 'extension) (listget fields 'version)) (write-char #\. out)))))))))

(defun namefield (name with-extension)
  (packfilename 'name (filenamefield name 'name)
                'extension (and with-extension (filenamefield name 'extension))))

(defun rootfilename (name) (namefield name t))

;;; The directory.

(defun delfile (name)
  (let ((full (infilep name)))
    (and full (not (openp full)) (delete-file full) full)))

(defun renamefile (old new)
  (and (rename-file old new) (infilep new)))

(defun copyfile (from to)
  (write-text-file to (read-file-bytes from))
  (infilep to))

(defun fildir (pattern) (map-list (name (list-files pattern)) (infilep name)))
(defun directory (pattern) (fildir pattern))

(defun getfileinfo (name attribute)
  (let ((open (find-lisp-file name nil)))
    (case attribute
      (length (if open (geteofptr name) (file-size name)))
      (bytesize 8)
      (access (and open (find-first (access '(both input output)) (open-for-p open access))))
      ((iwritedate icreationdate) (file-write-time name))
      ((writedate creationdate) (and (file-exists-p name) (gdate (file-write-time name))))
      (t (lisp-error +illegal-arg+ attribute)))))

;;; Contents.

;; Leaves the file at the place that it returns.
(defun filepos (pattern name start end skip tail)
  (let* ((in (lisp-input name))
         (pattern (map-chars (char pattern) (if (eq char +eol+) #\newline char)))
         (index (wild-search pattern (input-text in) (or start (input-index in))
                             (1- (or end (input-end in))) skip)))
    (when index
      (setf (input-index in) (if tail (+ index (string-length pattern)) index))
      (input-index in))))

(defun ffilepos (pattern name start end skip tail) (filepos pattern name start end skip tail))

;; With no END, START is a count of bytes from the present place.
(defun copybytes (from to start end)
  (when end (setfileptr from start))
  (let* ((in (lisp-input from))
         (stop (cond ((or (eq end -1) (null start)) (input-end in))
                     (end)
                     (t (+ (input-index in) start)))))
    (with-lisp-output (out to)
      (while (< (input-index in) stop) (write-byte (bin in) out))
      t)))

(defun copychars (from to start end) (copybytes from to start end))
