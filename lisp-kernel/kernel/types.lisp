;;; Telling objects apart, and the parts of atoms.

(definline not (x) (null x))
(definline neq (a b) (null (eq a b)))
(definline nlistp (x) (null (listp x)))

(definline litatom (x) (eq (%tag x) +atom-tag+))
(definline vector-p (x) (eq (%tag x) +vector-tag+))
(definline bytes-p (x) (eq (%tag x) +bytes-tag+))
(definline floatp (x) (and (eq (%tag x) +float-tag+) x))

;; A negative integer's sign bit puts its tag above all others.
(definline immediate-p (x)
  (let ((tag (%tag x)))
    (or (eq tag 0) (%unchecked (greaterp tag +cons-tag+)))))

;; Interlisp-10's small integers. Ours are EQ far beyond them.
(defconstant +largest-smallp+ 1535)

(defun smallp (x)
  (and (immediate-p x) (leq x +largest-smallp+) (geq x (- +largest-smallp+)) x))

(definline fixp (x) (and (or (immediate-p x) (eq (%tag x) +large-tag+)) x))
(definline numberp (x) (and (or (fixp x) (floatp x)) x))
(definline atom (x) (and (nlistp x) (or (litatom x) (numberp x)) t))

(defun compiled-p (x)
  (or (eq (%tag x) +code-tag+) (eq (%tag x) +closure-tag+)))

(definline movable-p (x)
  (let ((tag (%tag x)))
    (%unchecked (and (geq tag +float-tag+) (leq tag +cons-tag+)))))

(definline address-of (x) (%address x))

;; X, which must be a literal atom.
(definline the-litatom (x)
  (if (litatom x) x (lisp-error +arg-not-litatom+ x)))

(defun atom-name (atom) (%word (the-litatom atom) +atom-name+))

;; The atom whose name is those of ATOMS, one after another.
(defun join-names atoms
  (let ((length 0) (filled 0))
    (dolist (atom atoms)
      (setq length (+ length (%header (atom-name atom)))))
    (let ((bytes (make-bytes length)))
      (dolist (atom atoms (intern-bytes bytes 0 length))
        (let ((name (atom-name atom)))
          (copy-bytes name 0 bytes filled (%header name))
          (setq filled (+ filled (%header name))))))))
