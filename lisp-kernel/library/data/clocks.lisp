;;; What Interlisp asks of the monitor: dates, clocks and TIME, and whose job this is.

(defun gdate (time format)
  (let ((bytes (make-bytes 80)))
    (unless (jsys +odtim+ bytes (or time -1) (or (fixp format) 0)) (lisp-error +illegal-arg+ time))
    (asciz-string bytes)))

(defun date (format) (gdate nil format))

(defun idate (text)
  (cond ((null text) (current-time))
        ((jsys +idtim+ (asciz-bytes text) 0) (jsys-result 2))))

(defvar *started-at* 0)
(push (lambda () (setq *started-at* (elapsed-milliseconds))) *start-up-hooks*)

;; Milliseconds: 0 of real time, 1 of that when the program began, and 2 of computing.
(defun clock (kind)
  (case kind
    ((nil 0) (elapsed-milliseconds))
    (1 *started-at*)
    (2 (run-milliseconds))
    (3 0)
    (t (lisp-error +illegal-arg+ kind))))

(defun dismiss (milliseconds) (sleep-milliseconds (fix (or milliseconds 0))))

(defun report-measure (total count divide unit)
  (unless (eq count 1) (write-format *terminal* "~a/~a = " total count))
  (write-format *terminal* "~a ~a\n" (funcall divide total count) unit))

(defnlambda time (form count kind)
  (let ((count (max 1 (fix (or count 1))))
        (value nil)
        (real (clock 0))
        (start (clock 2))
        (conses (conscount)))
    (dotimes (i count) (setq value (eval form)))
    (setq conses (- (conscount) conses))
    (setq start (fquotient (- (clock 2) start) 1000))
    (report-measure conses count #'iquotient "conses")
    (report-measure start count #'fquotient "seconds")
    (when (eq kind 0)
      (report-measure (fquotient (- (clock 0) real) 1000) 1 #'fquotient "seconds, real time"))
    value))

(defun systemtype () 'tops20)

(defun username ()
  (let ((bytes (make-bytes 80)))
    (jsys +gjinf+)
    (jsys +dirst+ bytes (jsys-result 1))
    (asciz-string bytes)))
