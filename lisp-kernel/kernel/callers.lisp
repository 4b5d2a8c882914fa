;;; Finding the compiled functions that are running, from the return addresses on the stack.

(define-constants +pushj-p+ #o260740   +most-callers+ 40)

(defun return-address-p (word)
  (and (eq (%tag word) 0) (> word +code-start+) (< word *code-free*)
       (eq (left-half (%peek (1- word))) +pushj-p+)))

;; The name of the function whose code includes ADDRESS.
(defun function-at (address)
  (let ((code *newest-code*))
    (while (> code address)
      (setq code (%word code +code-previous+)))
    (%word code +code-name+)))

;; Their names, innermost first. A frame's unused slots may add some that have returned.
(defun compiled-callers ()
  (let ((place (%stack-mark)) (names nil) (room +most-callers+))
    (while (and (> place +stack-start+) (> room 0))
      (when (return-address-p (%word place 0))
        (push (function-at (%word place 0)) names)
        (decf room))
      (decf place))
    (dreverse names)))
