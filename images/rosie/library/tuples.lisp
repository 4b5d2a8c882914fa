;;; The library's rulesets about tuples. Positions count from 1.

(defun checked-members (element)
  (tuple-members (checked-element element 'tuple)))

;; The members of TUPLE from POSITION on.
(defun members-from (tuple position)
  (unless (and (fixp position) (> position 0))
    (rosie-error "Not a positive integer:" position))
  (let ((members (checked-members tuple)))
    (while (and members (> (decf position) 0)) (pop members))
    members))

(define-generator (member of tuple)
  (dolist (element (checked-members tuple)) (produce element)))

(define-value (member of tuple at position) (car (members-from tuple position)))
(define-value (length of tuple) (length (checked-members tuple)))
(define-value (tail of tuple) (make-tuple (cdr (checked-members tuple))))
(define-value (tail of tuple from position) (make-tuple (members-from tuple position)))
(define-value (reverse of tuple) (make-tuple (reverse (checked-members tuple))))

(define-value (concatenation of front with back)
  (make-tuple (append (checked-members front) (checked-members back))))
