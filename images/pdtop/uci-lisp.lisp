;;; The parts of UCI LISP that the manual's programs use and Interlisp lacks.

(defun define-uci (kind definition)
  (car (define (list (list (car definition) (cons kind (cdr definition)))))))

(defnlambda de definition (define-uci 'lambda definition))

;; The one parameter is given the list of the arguments, unevaluated.
(defnlambda df definition
  (define-uci 'nlambda `(,(first definition) ,(car (second definition)) ,@(cddr definition))))

;; Interlisp's mappers take the list first, and UCI LISP's the function. These take either.
(defun map-either-way (mapper one other step)
  (if (or (and one (litatom one)) (lambda-p one))
      (funcall mapper other one)
      (funcall mapper one other step)))

(defun uci-mapcar (one other step) (map-either-way #'mapcar one other step))
(defun uci-mapc (one other step) (map-either-way #'mapc one other step))

(defnlambda defprop (atom value property)
  (putprop atom property value)
  atom)

(defun princ (x) (prin1 x))

(defnlambda grindef names (apply #'pp names))

;; PDTOP is already the function that the system starts in.
(defun initfn (name) name)

(defun read-at-sign (file table) (list 'quote (read file table)))

(dolist (table (list nil t filerdtbl))
  (setsyntax #\@ '(macro first read-at-sign) table))
