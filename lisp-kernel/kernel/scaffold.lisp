;;; Stand-ins that let the boot evaluator run the compiler's source. Each is replaced, or
;;; open-coded, once the compiler works.

(setq +definition+ 1)
(setq +properties+ 2)
(setq +cdr+ 1)

(%set-word 'list +definition+ '(lambda all all))

(%set-word 'scaffold-macro +definition+
           '(lambda (name expander)
              (%set-word name +properties+
                         (cons 'source-macro (cons expander (%word name +properties+))))))

(scaffold-macro 'defun
                '(lambda (form)
                   (list '%set-word (list 'quote (car form)) +definition+
                         (list 'quote (cons 'lambda (cdr form))))))

(scaffold-macro 'defmacro
                '(lambda (form)
                   (list 'scaffold-macro (list 'quote (car form))
                         (list 'quote (expander-lambda (cdr form))))))

(scaffold-macro 'definline '(lambda (form) (cons 'defun form)))
(scaffold-macro 'defvar '(lambda (form) (cons 'setq form)))
(scaffold-macro 'defconstant '(lambda (form) (cons 'setq form)))

(defun boot-load-all (files)
  (cond (files (%boot-load (car files)) (boot-load-all (cdr files)))))

(defun prog1 (value) value)
(defun %unchecked (value) value)
(defun funcall (function . arguments) (%apply function arguments))
(defun error (message culprit) (lisp-error 17 (cons message culprit)))

(defun bytes-length (bytes) (%header bytes))
(defun %record-p (type size x) (eq (record-type x) type))
(defun %field (type size index record) (%word record index))
(defun %set-field (type size index record value) (%set-word record index value))

(defun %make-record (type . values)
  (let ((record (make-record type (length values)))
        (index 0))
    (dolist (value values record)
      (%set-word record (incf index) value))))

(defun remove-scaffold ()
  (dolist (name '(scaffold-macro boot-load-all remove-scaffold %unchecked %record-p %field
                  %set-field %make-record))
    (set-definition name nil)))
