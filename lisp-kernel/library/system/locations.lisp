;;; Showing where in a text something is wrong.

;; Of a line longer than this, only the part round the caret is shown.
(defconstant +widest-shown-line+ 160)

(defun line-number-at (string index)
  (let ((number 1))
    (do-chars (char (sub-string string 0 (min index (string-length string))) number)
      (when (eq char #\newline) (incf number)))))

(defun line-start-at (string index)
  (1+ (or (find-last-char #\newline (sub-string string 0 (min index (string-length string)))) -1)))

(defun line-at (string index)
  (let ((start (line-start-at string index)))
    (sub-string string start (find-char #\newline string start))))

;; The first index of LINE from INDEX on that does not split a character.
(defun character-boundary (line index)
  (while (continuation-byte-p (or (char-at line index) 0)) (incf index))
  (min index (string-length line)))

(defun write-caret-line (string index out)
  (let* ((line (line-at string index))
         (place (min (- index (line-start-at string index)) (string-length line)))
         (start (if (< place +widest-shown-line+)
                    0
                    (character-boundary line (- place (lsh +widest-shown-line+ -1))))))
    (write-line (sub-string line start (character-boundary line (+ start +widest-shown-line+))) out)
    (do-chars (char (sub-string line start place))
      (unless (continuation-byte-p char) (write-char (if (eq char #\tab) char #\space) out)))
    (write-line "^" out)))

(defun write-location (name string index message out)
  (fresh-line out)
  (when name (write-format out "~a:~a: " name (line-number-at string index)))
  (write-line message out)
  (write-caret-line string index out))
