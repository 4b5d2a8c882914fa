;;; Monitor calls from Lisp. Others may name more calls; a constant can be defined again alike.

(define-constants
  +geter+ #o12   +gtjfn+ #o20   +openf+ #o21   +rljfn+ #o23   +haltf+ #o170   +xstat+ #o670)

;; Copies argument block number INDEX back into ARGUMENT, if that is the vector it was made from.
(defun update-block (argument index)
  (when (vector-p argument)
    (let ((block (+ +jsys-blocks+ (* index +jsys-block-size+))))
      (dotimes (i (vector-length argument))
        (unless (bytes-p (vref argument i))
          (setf (vref argument i) (%peek (+ block i))))))))

(defun jsys (number a b c d)
  (prog1 (%jsys number a b c d)
    (update-block a 0)
    (update-block b 1)
    (update-block c 2)
    (update-block d 3)))

(defun jsys-result (accumulator) (%peek (+ +jsys-results+ (1- accumulator))))
