;;; File names: their parts, and how the monitor is told them.

(define-constants +quote-next+ #o26 +longest-file-name+ 4096)

(defun host-path-p (name) (find-char #\/ name))

;; The index of the first character of NAME after its device and folders.
(defun file-name-start (name)
  (1+ (or (find-last-char #\/ name) (find-last-char #\> name) (find-last-char #\: name) -1)))

(defun extension-dot (name)
  (let ((dot (find-last-char #\. name)))
    (and dot (> dot (file-name-start name)) dot)))

(defun file-extension (name)
  (let* ((name (text-of name)) (dot (extension-dot name)))
    (and dot (sub-string name (1+ dot)))))

(defun without-extension (name)
  (let ((name (text-of name)))
    (sub-string name 0 (extension-dot name))))

(defun default-extension (name extension)
  (if (file-extension name) (text-of name) (string-append name "." extension)))

(defun file-base-name (name)
  (let ((name (without-extension name)))
    (sub-string name (file-name-start name))))

;; Whether GTJFN takes CHAR as it is. A host path has no TOPS-20 punctuation.
(defun plain-name-char-p (char path wild)
  (or (digit-char-p char) (upper-char-p char) (lower-char-p char)
      (case char
        ((#\. #\- #\_ #\$) t)
        ((#\* #\%) wild)
        ((#\: #\< #\> #\;) (not path)))))

(defun monitor-file-name (name wild)
  (let ((path (host-path-p name)))
    (with-output-to-string (out)
      (do-chars (char name)
        (unless (plain-name-char-p char path wild) (write-byte +quote-next+ out))
        (write-byte char out)))))

(defun file-jfn (name flags)
  (let ((name (monitor-file-name (text-of name) (neq (logand flags +gj-ifg+) 0))))
    (and (jsys +gtjfn+ (logor flags +gj-sht+) (asciz-bytes name))
         (if (eq (logand flags +gj-ifg+) 0) (right-half (jsys-result 1)) (jsys-result 1)))))

;; The value of BODY with JFN bound to one for NAME, or NIL if there can be none.
(defmacro with-file-jfn ((jfn name flags) . body)
  `(let ((,jfn (file-jfn ,name ,flags)))
     (when ,jfn
       (prog1 (progn ,@body) (jsys +rljfn+ (right-half ,jfn))))))

;; The name of JFN's file in JFNS's FORMAT, without the monitor's quoting.
(defun jfn-name (jfn format)
  (let ((bytes (make-bytes +longest-file-name+)))
    (jsys +jfns+ bytes (right-half jfn) format 0)
    (with-output-to-string (out)
      (do-chars (char (asciz-string bytes))
        (unless (eq char +quote-next+) (write-byte char out))))))
