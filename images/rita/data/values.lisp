;;; Values: a string, a small integer, a numeral, a series, or nil for what is not known.

(define-constants +longest-brief-value+ 60 +longest-value+ 10000000)

;; The characters that follow an up-arrow for the codes that are not a letter's.
(defconstant +arrow-codes+
  '((#\^ . #\^) (#\" . #\") (#\+ . #\delete) (#\[ . 27) (#\\ . 28) (#\] . 29) (#\~ . 30) (#\_ . 31)
    (#\{ . 27) (#\| . 28) (#\} . 29)))

(defun need-known (value) (or value (mishap 'notknown)))

(defun need-scalar (value)
  (if (series-p value) (mishap 'needscalar "~a" (brief-value value)) (need-known value)))

(defun need-series (value)
  (if (series-p value) value (mishap 'scalss "~a" (brief-value (need-known value)))))

(defun scalar-text (value)
  (cond ((string-p value) value)
        ((numeral-p value) (numeral-text value))
        (t (integer-string (need-scalar value)))))

;; Data that are EQUAL just when the values are the same to IS.
(defun value-key (value)
  (if (series-p value)
      (progn (poll-interrupt)
             (cons 'series (map-list (member (series-members value)) (value-key member))))
      (let ((quantity (value-quantity value)))
        (cond ((fixp quantity) quantity)
              (quantity (decimal-text quantity))
              (value (scalar-text value))))))

;; Whether the string TEXT starts as no number does.
(definline plainly-text-p (text)
  (and (string-p text) (> (or (char-at text 0) #\z) #\9)))

(defun same-value-p (a b)
  (cond ((eq a b) t)
        ((plainly-text-p a) (and (string-p b) (same-text-p a b)))
        ((or (series-p a) (series-p b))
         (and (series-p a) (series-p b) (eq (series-size a) (series-size b))
              (equal (value-key a) (value-key b))))
        (t (equal (value-key a) (value-key b)))))

;; The code that an up-arrow makes of CHAR, or nil.
(defun arrow-code (char)
  (if (or (upper-char-p char) (lower-char-p char))
      (logand char #o37)
      (cdr (assoc char +arrow-codes+))))

(defun write-escaped (char out)
  (write-char #\^ out)
  (write-char (or (car (find-first (pair +arrow-codes+) (eq (cdr pair) char)))
                  (+ char (1- #\a)))
              out))

(defun write-quoted (text out real-newlines)
  (write-char #\" out)
  (do-chars (char text)
    (if (if (< char #\space)
            (not (and real-newlines (eq char #\newline)))
            (or (eq char #\^) (eq char #\") (eq char #\delete)))
        (write-escaped char out)
        (write-char char out)))
  (write-char #\" out))

;; Writes VALUE as it would be typed.
(defun write-value (value out real-newlines)
  (cond ((null value) (write-string "NOT KNOWN" out))
        ((string-p value) (write-quoted value out real-newlines))
        ((series-p value) (write-series value out real-newlines))
        (t (write-string (scalar-text value) out))))

(defun write-series (series out real-newlines)
  (when (> (output-length out) +longest-value+) (refuse "A list is too large to show"))
  (write-char #\( out)
  (let ((separator ""))
    (dolist (member (series-members series))
      (poll-interrupt)
      (write-string separator out)
      (write-value member out real-newlines)
      (setq separator ", ")))
  (write-char #\) out))

(defun value-text (value) (with-output-to-string (out) (write-value value out)))

;; The start of VALUE, for a message.
(defun brief-value (value)
  (let ((text (value-text value)))
    (if (> (string-length text) +longest-brief-value+)
        (string-append (sub-string text 0 (character-boundary text +longest-brief-value+)) "...")
        text)))
