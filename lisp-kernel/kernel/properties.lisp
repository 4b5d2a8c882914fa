;;; Property lists, and the properties that tell the compiler about a name.

(defun getproplist (atom) (%word (the-litatom atom) +properties+))

(defun setproplist (atom list)
  (cond (atom (%set-word (the-litatom atom) +properties+ list))
        (list (lisp-error +attempt-to-rplac-nil+ list))))

;; The tail of ATOM's property list that starts with the name PROPERTY.
(definline property-tail (atom property)
  (let ((tail (%word atom +properties+)))
    (loop (cond ((null (listp tail)) (return nil))
                ((eq (car tail) property) (return tail)))
          (setq tail (cdr (cdr tail))))))

(defun getprop (atom property)
  (and (litatom atom) (car (cdr (property-tail atom property)))))

;; A new property goes at the end.
(defun putprop (atom property value)
  (let ((tail (property-tail (the-litatom atom) property)))
    (cond ((listp (cdr tail)) (set-cadr tail value))
          (tail (set-cdr tail (list value)))
          (t (setproplist atom (%nconc (getproplist atom) (list property value)))))
    value))

;; Returns PROPERTY if ATOM had it.
(defun remprop (atom property)
  (let* ((head (cons nil (getproplist atom)))
         (before head)
         (found nil))
    (while (listp (cdr before))
      (cond ((eq (cadr before) property)
             (set-cdr before (cdddr before))
             (setq found property))
            (t (setq before (cddr before)))))
    (setproplist atom (cdr head))
    found))

;; CONSTANT or DYNAMIC, for a name that has been declared.
(defun variable-kind (name) (getprop name 'variable-kind))

;; Makes the compiler replace NAME in a call with the forms PREFIX.
(defun abbreviate (name prefix) (putprop name 'abbreviates prefix))

(define-setter car set-car)
(define-setter cdr set-cdr)
(define-setter cadr set-cadr)
(define-setter cddr set-cddr)
(define-setter caddr set-caddr)
(define-setter getprop putprop)
(define-setter %word %set-word)

(define-synonyms first car   second cadr   third caddr   fourth cadddr   rest cdr
                 < lessp   > greaterp   <= leq   >= geq   = %equal)

(putprop '+ 'source-synonym 'plus)
(putprop '- 'source-synonym 'difference)
(putprop '* 'source-synonym 'times)
(putprop '/ 'source-synonym 'quotient)
(putprop '1+ 'source-synonym 'add1)
(putprop '1- 'source-synonym 'sub1)
