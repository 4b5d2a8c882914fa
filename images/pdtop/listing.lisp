;;; Printing productions and the STM, with @ for QUOTE as in the manual.

(defconstant +line-width+ 72)

(defun quotation-p (x) (and (eq (car x) 'quote) (listp (cdr x)) (null (cddr x))))

(defun width-of (x)
  (cond ((nlistp x) (flat-size x))
        ((quotation-p x) (1+ (width-of (cadr x))))
        (t (let ((width 1))
             (while (listp x)
               (incf width (1+ (width-of (pop x)))))
             (if x (+ width 3 (width-of x)) width)))))

(defun fits-p (x) (< (+ (output-column *output*) (width-of x)) +line-width+))

;; Writes X. SEPARATE, given a list, yields the function that is called before each later element.
(defun write-expression (x separate)
  (cond ((nlistp x) (write-lisp x))
        ((quotation-p x) (write-char #\@) (write-expression (cadr x) separate))
        (t (let ((gap (funcall separate x)))
             (write-char #\()
             (write-expression (pop x) separate)
             (while (listp x)
               (funcall gap (car x))
               (write-expression (pop x) separate))
             (when x (write-format nil " . ~s" x))
             (write-char #\))))))

(defun break-line (column)
  (write-newline)
  (write-spaces column))

;; Writes X along the line, and goes on to the next when it is full.
(defun write-strung-out (x)
  (write-expression x (lambda (list)
                        (lambda (next)
                          (if (or (fits-p next) (> (width-of next) +line-width+))
                              (write-char #\space)
                              (write-newline)))))
  (write-newline))

;; A list that is too wide has its sublists one under another, and its atoms as many as fit.
(defun indenting-gap (list)
  (let ((column (+ (output-column *output*) (if (listp (car list)) 1 2)))
        (flat (fits-p list))
        (after-list (listp (car list))))
    (lambda (next)
      (if (or flat (and (not after-list) (fits-p next)))
          (write-char #\space)
          (break-line column))
      (setq after-list (listp next)))))

(defun write-indented (x) (write-expression x #'indenting-gap))

;; Writes each of GROUPS, a list of expressions, on a line: numbered from NUMBER, if there is one.
(defun write-groups (groups number)
  (dolist (group groups)
    (if number (write-format nil "~a." (1- (incf number))) (write-char #\space))
    (dolist (x group)
      (write-char #\space)
      (write-indented x))
    (write-newline)))

(defun singly (list) (map-list (x list) (list x)))

(defun write-production (production numbered)
  (write-line "CONDITIONS:")
  (write-groups (group-conditions (production-conditions production)) (and numbered 1))
  (write-line "ACTIONS:")
  (write-groups (singly (production-actions production)) (and numbered 1)))

;; Calls FUNCTION with the number and the value of elements FROM to TO of LIST. Either may be NIL.
(defun for-range (list from to function)
  (let ((number 0))
    (dolist (element list)
      (incf number)
      (when (and (>= number (or from 1)) (<= number (or to number)))
        (funcall function number element)))))

(defun pdprint (from to)
  (for-range (current-productions) from to
             (lambda (number production)
               (write-format nil "~a.\nNAME: ~s\n" number (production-name production))
               (write-production production nil))))

(defun pdnames (from to)
  (for-range (current-productions) from to
             (lambda (number production)
               (write-format nil "~a. ~s\n" number (production-name production)))))

(defun nstm (from to)
  (for-range (current-stm) from to (lambda (number item) (write-groups (list (list item)) number))))
