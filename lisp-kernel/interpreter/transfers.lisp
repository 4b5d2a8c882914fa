;;; Evaluating at another place on the stack, and returning from one.

;; The last binding made before the call that the one at PLACE is waiting for.
(defun place-bindings (place)
  (let ((mark (%binding-mark)))
    (do-catch-frames (frame)
      (when (eq frame place) (return nil))
      (when (call-frame-p (catch-tag frame)) (setq mark (%word frame +catch-bindings+))))
    mark))

;; The system's own variables are left alone.
(defun swap-binding (binding)
  (let* ((atom (binding-atom binding))
         (value (getatomval atom)))
    (unless (and (variable-kind atom) (eq (byte-ref (atom-name atom) 0) #\*))
      (set atom (outer-value binding))
      (set-outer-value binding value))))

;; Calls FUNCTION with the variables as they are at PLACE.
(defun call-at (place function)
  (let* ((top (%binding-mark))
         (bottom (cond ((eq place +top-level+) +bindings-start+)
                       ((call-frame-bindings (place-call place)))
                       (t (place-bindings place))))
         (count (/ (- top bottom) +binding-size+)))
    (dotimes (i count)
      (swap-binding (- top (* i +binding-size+))))
    (unwind-protect (funcall function)
      (dotimes (i count)
        (swap-binding (+ bottom (* (1+ i) +binding-size+)))))))

;; The same for any POSITION, which may be a FUNARG's. With RELEASE a stack pointer is released.
(defun call-within (position release function)
  (let* ((frame (and (stackp-p position) (stackp-call position)))
         (place (unless (funarg-frame-p frame) (stack-place position))))
    (when release (relstk position))
    (cond ((null position) (funcall function))
          (place (call-at place function))
          (t (call-in-funarg-frame frame function)))))

(defun stkeval (position form release) (call-within position release (lambda () (eval form))))

(defun stkapply (position function arguments release)
  (call-within position release (lambda () (apply function arguments))))

(defun evalv (atom position release)
  (if position (call-within position release (lambda () (getatomval atom))) (getatomval atom)))

;;; Returning

(defun retfrom (position value release)
  (let ((place (stack-place position)))
    (when (eq place +top-level+) (lisp-error +illegal-stack-arg+ position))
    (when release (relstk position))
    (unwind-to place value)))

;; The call that the one at POSITION is waiting for.
(defun awaited-call (position)
  (let ((place (stack-place position)) (inner (call-at-or-outside *catch*)))
    (while (and inner (neq (caller-of inner) place))
      (setq inner (caller-of inner)))
    (or (pointer-to inner) (lisp-error +illegal-stack-arg+ position))))

(defun retto (position value release)
  (let ((pointer (awaited-call position)))
    (when release (relstk position))
    (retfrom pointer value)))

(defun reteval (position form release) (retapply position (code-of eval) (list form) release))

(defun retapply (position function arguments release)
  (let ((pointer (pointer-to (stack-place position))))
    (when release (relstk position))
    (retfrom pointer (stkapply pointer function arguments))))

;; The variables are those at ACCESS, and the value goes to CONTROL.
(defun envapply (function arguments access control)
  (let* ((pointer (and control (awaited-call control)))
         (value (stkapply access function arguments)))
    (if pointer (retfrom pointer value) value)))

(defun enveval (form access control) (envapply (code-of eval) (list form) access control))
