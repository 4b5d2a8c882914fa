;;; Running other programs: the host's editor, and save files in a fork.

(define-constants +rpcap+ #o150 +fhsup+ #o777777 +control-c+ 3)

(defun edit-file (name)
  (flush-output *terminal*)
  (with-file-jfn (jfn name 0) (jsys +hedit+ jfn)))

(defun scratch-file-name (extension)
  (let ((number 0))
    (loop (let ((name (format-string "dec20-edit-~a.~a" (incf number) extension)))
            (unless (file-exists-p name) (return name))))))

(defun edit-text (text extension)
  (let ((name (scratch-file-name (or extension "txt"))))
    (write-text-file name text)
    (unwind-protect (and (edit-file name) (file-exists-p name) (read-text-file name))
      (delete-file name))))

;; The line that a program reads with RSCAN.
(defun command-line-text (words)
  (with-output-to-string (out)
    (dolist (word words)
      (when (> (output-length out) 0) (write-byte #\space out))
      (do-chars (char (text-of word))
        (when (blank-char-p char) (write-byte +quote-next+ out))
        (write-byte char out)))
    (write-byte #\newline out)))

;; Whether this program was started by no other.
(defun top-fork-p () (not (jsys +rpcap+ +fhsup+)))

;; Control-C belongs to the EXEC. Where there is none, it must not end the program.
(defun break-on-lone-control-c ()
  (when (top-fork-p) (set-interrupt +control-c+)))

(defun run-in-fork (fork jfn words)
  (and (jsys +get+ (halves fork jfn) 0)
       (jsys +rscan+ (asciz-bytes (command-line-text words)))
       (jsys +sfrkv+ fork 0)
       (jsys +wfork+ fork)))

(defun run-program (name arguments)
  (flush-output *terminal*)
  (with-file-jfn (jfn name +gj-old+)
    (when (jsys +cfork+ +cr-cap+ 0)
      (let ((fork (right-half (jsys-result 1))))
        (unwind-protect (run-in-fork fork jfn (cons (file-base-name name) arguments))
          (setf (output-column *terminal*) 0)
          (jsys +kfork+ fork))))))
