;;; The parts of UCI LISP that the manual's programs use and Interlisp lacks.

(defun define-uci (kind definition)
  (car (define (list (list (car definition) (cons kind (cdr definition)))))))

(defnlambda de definition (define-uci 'lambda definition))

;; The one parameter is given the list of the arguments, unevaluated.
(defnlambda df definition
  (define-uci 'nlambda `(,(first definition) ,(car (second definition)) ,@(cddr definition))))

;; Interlisp's MAPCAR takes the list first, and UCI LISP's the function. This takes either.
(defun uci-mapcar (one other step)
  (if (or (and one (litatom one)) (lambda-p one)) (mapcar other one) (mapcar one other step)))

(defun princ (x) (prin1 x))

(defnlambda grindef names (apply #'pp names))

;; PDTOP is already the function that the system starts in.
(defun initfn (name) name)

(defun read-at-sign (file table) (list 'quote (read file table)))

(dolist (table (list nil t filerdtbl))
  (setsyntax #\@ '(macro first read-at-sign) table))
