;;; Numbers in fields: PRINTNUM and FLTFMT.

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
    (padded-number (integer-string (fixr x) (abs (or radix 10))) width zeros left)))

;; FLOUT's flags: fill with zeros, print the point, print an exponent with its sign, and give way to
;; the free format if the field is too narrow.
(define-constants
  +fl-zeros+ #o040000 +fl-point+ #o004000 +fl-exponent+ #o001200 +fl-overflow+ #o000100)

;; FLOUT's format word, whose right half has the widths before the point, after it, and of the
;; exponent.
(defun float-format-word (width places exponent zeros round)
  (let ((exponent (if (> (or exponent 0) 0) (+ exponent 2) 0)))
    (when (> (+ (or places 0) exponent) width) (error "Decimal field too wide" (cons width places)))
    (halves (logor +fl-overflow+ (if zeros +fl-zeros+ 0) (if places +fl-point+ 0)
                   (if (> exponent 0) +fl-exponent+ 0) (or round 0))
            (logor (lsh (logand (- width exponent (if places (1+ places) 0)) #o77) 12)
                   (lsh (or places 0) 6) exponent))))

(defun float-field (options x)
  (cond ((car options) (monitor-float-string (apply #'float-format-word options) x))
        ((cadr options) (fixed-string x (cadr options)))
        (t (float-string x))))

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

;; After a number that is too wide, a new line goes on from where its field should have ended.
(defun printnum (format x file)
  (let ((text (formatted-number format x)) (width (cadr format)) (column (position file)))
    (prin1 text file)
    (when (and width (> (string-length text) width)) (tab (+ column width) nil file))
    x))
