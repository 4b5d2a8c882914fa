;;; Editor commands that know what they change: the spelling of a name, a COND or a test.

;;; Changing the spelling of an atom or a string

(defun edit-respell (function)
  (edit-up)
  (edit-change 1 (list (funcall function (car (edit-current))))))

(defun edit-repack ()
  (edit-respell (lambda (old)
                  (let* ((text (join-strings (edite (unpack old))))
                         (new (if (stringp old) text (mkatom text))))
                    (print new t t)))))

(define-edit-word raise (edit-respell #'u-case))
(define-edit-word lower (edit-respell #'l-case))
(define-edit-word cap (edit-respell (lambda (old) (l-case (u-case old) t))))
(define-edit-list (raise word) (edit-replace-here (l-case word) word))
(define-edit-list (lower word) (edit-replace-here word (l-case word)))
(define-edit-word repack (edit-repack))
(define-edit-list (repack . location) (edit-locate location) (edit-repack))

;;; Joining and splitting CONDs

(define-edit-word joinc
  (edit-find 'cond 1 t)
  (let ((cell (edit-cell)))
    (unless (eq (caadr cell) 'cond) (edit-fail))
    (edit-attach (cdadr cell))
    (edit-smash cell (car cell) (cddr cell))))

(define-edit-list (splitc which)
  (edit-find 'cond 1 t)
  (let ((end (edit-here-cell which)) (cell (edit-cell)))
    (edit-smash cell (car cell) (cons (cons 'cond (cdr end)) (cdr cell)))
    (edit-smash end (car end) nil)))

;;; Rewriting code

;; The whole expression has no cell above it, so its own first cell is changed.
(defun edit-rewrite (function)
  (let ((new (funcall function (edit-element))))
    (cond ((cdr *edit-chain*) (edit-become (list new)))
          ((listp new) (edit-smash (edit-current) (car new) (cdr new)))
          (t (edit-fail)))))

(define-named-edit-word negate (edit-rewrite #'negate))
(define-edit-word dw (edit-rewrite (lambda (form) (dwimify (copy form)))))

;; (COND (A B) (T C)) becomes (COND ((NOT A) C) (T B)).
(define-edit-word swapc
  (edit-find 'cond 1 t)
  (destructure (nil (test . yes) (otherwise . no) . others) (edit-current)
    (unless (and yes (eq otherwise t) (null others)) (edit-fail))
    (edit-smash (edit-current) 'cond (list (cons (negate test) no) (cons t yes)))))
