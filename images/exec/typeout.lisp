;;; What the EXEC writes: lines, octal words and spans of time.

;; Writes a line made as by FORMAT-STRING.
(defun say arguments (write-line (apply #'format-string arguments)))

;; Programs and COMND write behind the library's back, so only the monitor knows the column.
(defun move-to-margin ()
  (flush-output *terminal*)
  (setf (output-column *terminal*) 0)
  (when (and (jsys +rfpos+ +priou+) (> (right-half (jsys-result 2)) 0))
    (write-newline *terminal*)))

(defun octal-text (number) (integer-string number 8))

;; WORD in octal, as left,,right if it has a left half.
(defun word-text (word)
  (if (zerop (left-half word))
      (octal-text word)
      (string-append (octal-text (left-half word)) ",," (octal-text (right-half word)))))

;; "1 page", "2 pages".
(defun counted (count noun)
  (format-string "~a ~a~a" count noun (if (eq count 1) "" "s")))

;; MILLISECONDS as hours, minutes and seconds.
(defun duration-text (milliseconds)
  (let ((seconds (iquotient milliseconds 1000)))
    (format-string "~a:~2z:~2z" (iquotient seconds 3600) (iremainder (iquotient seconds 60) 60)
                   (iremainder seconds 60))))

;; TEXT without the Control-Vs that quote its characters.
(defun without-quotes (text) (join-strings (split-string text +quote-next+)))
