;;; FUNARGs: functions that carry a frame of their own, with the values of some variables.

;; PAIRS are (variable . value). While the frame is in use its variables are bound, the values are
;; in those bindings, and END is where the bindings after them start.
(defrecord funarg-frame pairs end)

;; ENVIRONMENT is a list of variables, or an atom whose value is one or is a stack pointer.
(defun make-funarg (function environment)
  (let ((variables (if (litatom environment) (eval environment) environment)))
    (list 'funarg function
          (or (stackp variables)
              (make-stackp (make-funarg-frame (map-list (atom variables)
                                                (cons atom (getatomval atom)))))))))

(defun apply-funarg (funarg arguments)
  (destructure (nil function environment) funarg
    (stkapply environment function arguments)))

(defun read-frame-bindings (frame)
  (when (funarg-frame-end frame)
    (dolist (pair (funarg-frame-pairs frame))
      (setf (cdr pair) (value-before (car pair) (funarg-frame-end frame))))))

(defun write-frame-bindings (frame)
  (when (funarg-frame-end frame)
    (dolist (pair (funarg-frame-pairs frame))
      (set-value-before (car pair) (funarg-frame-end frame) (cdr pair)))))

;; Calls FUNCTION with FRAME's variables. What it sets them to is kept, and is seen by any use of
;; the frame that is still running.
(defun call-in-funarg-frame (frame function)
  (read-frame-bindings frame)
  (with-binding-scope
    (let ((outer-end (funarg-frame-end frame)))
      (dolist (pair (funarg-frame-pairs frame))
        (bind-variable (car pair) (cdr pair)))
      (setf (funarg-frame-end frame) (+ (%binding-mark) +binding-size+))
      (unwind-protect (funcall function)
        (read-frame-bindings frame)
        (setf (funarg-frame-end frame) outer-end)
        (write-frame-bindings frame)))))
