;;; Numbers in fields: PRINTNUM and FLTFMT.

;; T for the free format, a format of PRINTNUM, or the monitor's format word.
(defvar *float-format* t)

;; What PRINTNUM prints in place of NIL, if anything.
(defvar nilnumprintflg nil)

(defun fltfmt (format)
  (prog1 *float-format* (when format (setq *float-format* format))))

(defun formatted-float (x)
  (if (eq *float-format* t) (float-string x) (formatted-number *float-format* x)))

(defun padded-number (text width zeros left)
  (let ((signed (and zeros (eq (char-at text 0) #\-))) (width (or width 0)))
    (with-output-to-string (out)
      (cond (left (write-string text out) (write-tab width out))
            (signed (write-char #\- out) (write-padded (sub-string text 1) (1- width) #\0 out))
            (t (write-padded text width (if zeros #\0 #\space) out))))))

(defun fix-field (options x)
  (destructure (width radix zeros left) options
    (let ((n (if (floatp x) (fix (+ x (if (< x 0) -0.5 0.5))) (fix x))))
      (padded-number (integer-string n radix) width (and zeros (not left)) left))))

(defun exponent-form (x places exponent-width)
  (destructure (digits . exponent) (float-digits x (1+ places))
    (string-append (if (< x 0) "-" "") (sub-string digits 0 1) "." (sub-string digits 1) "E"
                   (if (< exponent 1) "-" "+")
                   (padded-number (integer-string (abs (1- exponent))) (- exponent-width 2) t))))

(defun rounded-float (x count)
  (destructure (digits . exponent) (float-digits x count)
    (or (parts-float "" digits exponent (< x 0)) x)))

(defun float-field (options x)
  (destructure (width places exponent-width zeros round) options
    (let ((x (if round (rounded-float x round) (float x))))
      (padded-number (cond (exponent-width (exponent-form x (or places 6) exponent-width))
                           ((null places) (float-string x))
                           ((eq places 0) (string-append (fixed-string x 0) "."))
                           (t (fixed-string x places)))
                     width zeros))))

(defun monitor-float-string (format x)
  (let ((bytes (make-bytes 200)))
    (jsys +flout+ bytes (float-bits x) format)
    (asciz-string bytes)))

(defun formatted-number (format x)
  (cond ((fixp format) (monitor-float-string format x))
        ((and (null x) nilnumprintflg) (padded-number (text-of nilnumprintflg) (cadr format)))
        ((eq (car format) 'fix) (fix-field (cdr format) x))
        ((eq (car format) 'float) (float-field (cdr format) x))
        (t (lisp-error +illegal-arg+ format))))

(defun printnum (format x file)
  (prin1 (formatted-number format x) file)
  x)
