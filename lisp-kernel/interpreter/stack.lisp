;;; The stack functions. They see the calls that the interpreter made, and not those that compiled
;;; code makes of compiled code. A place on the stack is the address of a call's catch frame.

(defconstant +top-level+ 0)

(defrecord stackp call)

(defun stackp (x) (and (stackp-p x) x))

;; The nearest call at or outside the catch frame at PLACE.
(defun call-at-or-outside (place)
  (while (and (neq place +top-level+) (not (call-frame-p (catch-tag place))))
    (setq place (outer-catch place)))
  place)

(defun caller-of (place)
  (and (neq place +top-level+) (call-at-or-outside (outer-catch place))))

(defun place-call (place) (and (neq place +top-level+) (catch-tag place)))

(defun place-name (place)
  (if (eq place +top-level+)
      t
      (let ((function (call-frame-name (catch-tag place))))
        (if (listp function) (car function) function))))

;; The caller of the stack function that is running.
(defun current-place ()
  (let* ((place (call-at-or-outside *catch*))
         (call (place-call place)))
    (if (and call (system-code-p (call-frame-definition call))) (caller-of place) place)))

(defun pointer-place (pointer)
  (cond ((eq (stackp-call pointer) t) +top-level+)
        ((and (stackp-call pointer) (find-catch (stackp-call pointer))))
        (t (lisp-error +stack-pointer-released+ pointer))))

;; The place that POSITION stands for: a stack pointer, a name, a count, T or NIL.
(defun stack-place (position)
  (or (cond ((stackp-p position) (pointer-place position))
            ((null position) (current-place))
            ((eq position t) +top-level+)
            ((fixp position) (counted-place position nil))
            (t (named-place position 1 (current-place))))
      (lisp-error +illegal-stack-arg+ position)))

(defun named-place (name count place)
  (while place
    (when (and (or (eq (place-name place) name) (memb (place-name place) name))
               (<= (decf count) 0))
      (return place))
    (setq place (caller-of place))))

;; With no position to start from, the count starts at the stack function itself.
(defun counted-place (count position)
  (let ((place (stack-place position)))
    (dotimes (i (if position (abs count) (1- (abs count))) place)
      (setq place (and place (caller-of place))))))

(defun pointer-to (place old)
  (let ((call (and place (or (place-call place) t))))
    (cond ((stackp-p old) (setf (stackp-call old) call) (and call old))
          (call (make-stackp call)))))

(defun same-frame-p (a b)
  (and (stackp-p a) (stackp-p b) (eq (stackp-call a) (stackp-call b))))

(defun stkpos (name count position old)
  (pointer-to (named-place name (abs (or count 1)) (stack-place position)) old))

(defun stknth (count position old) (pointer-to (counted-place (or count -1) position) old))
(defun stkname (position) (place-name (stack-place position)))

(defun stknthname (count position)
  (let ((place (counted-place count position)))
    (and place (place-name place))))

(defun setstkname (position name) (setf (call-frame-name (stack-call position)) name))
(defun relstk (pointer) (when (stackp-p pointer) (setf (stackp-call pointer) nil)) pointer)
(defun relstkp (pointer) (and (stackp-p pointer) (null (stackp-call pointer))))

(defun mapdl (function position)
  (let ((place (stack-place position)))
    (while (neq place +top-level+)
      (apply* function (place-name place) (pointer-to place))
      (setq place (caller-of place)))))

(defun searchpdl (test position)
  (block search
    (mapdl (lambda (name pointer)
             (when (apply* test name pointer) (return-from search (cons name pointer))))
           position)))

;;; Evaluating elsewhere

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
         (bottom (if (eq place +top-level+) +bindings-start+ (place-bindings place)))
         (count (/ (- top bottom) +binding-size+)))
    (dotimes (i count)
      (swap-binding (- top (* i +binding-size+))))
    (unwind-protect (funcall function)
      (dotimes (i count)
        (swap-binding (+ bottom (* (1+ i) +binding-size+)))))))

(defun stkeval (position form) (call-at (stack-place position) (lambda () (eval form))))

(defun stkapply (position function arguments)
  (call-at (stack-place position) (lambda () (apply function arguments))))

(defun evalv (atom position)
  (if position
      (call-at (stack-place position) (lambda () (getatomval atom)))
      (getatomval atom)))

(defun retfrom (position value)
  (let ((place (stack-place position)))
    (if (eq place +top-level+) (lisp-error +illegal-stack-arg+ position) (unwind-to place value))))

(defun retto (position value) (retfrom position value))

(defun reteval (position form)
  (let ((pointer (pointer-to (stack-place position))))
    (retfrom pointer (stkeval pointer form))))

(defun retapply (position function arguments)
  (let ((pointer (pointer-to (stack-place position))))
    (retfrom pointer (stkapply pointer function arguments))))

(defun enveval (form access control)
  (let ((value (stkeval access form)))
    (if control (retfrom control value) value)))

;;; A call's variables

(defun stack-call (position)
  (or (place-call (stack-place position)) (lisp-error +illegal-stack-arg+ position)))

(defun variables (position)
  (let ((call (place-call (stack-place position))))
    (and call (parameter-list (arglist (call-frame-definition call))))))

(defun parameter-list (parameters)
  (cond ((listp parameters) (cons (car parameters) (parameter-list (cdr parameters))))
        (parameters (list parameters))))

(defun stknargs (position) (length (variables position)))

(defun framescan (atom position)
  (let ((index (list-position atom (variables position))))
    (and index (1+ index))))

(defun stkscan (atom position old)
  (let ((place (stack-place position)))
    (while (and place (not (framescan atom (pointer-to place))))
      (setq place (caller-of place)))
    (pointer-to place old)))

;; WHICH is a variable of the call, or its number.
(defun stkargname (which position)
  (let ((names (variables position)))
    (or (car (if (fixp which) (nth names which) (memb which names)))
        (lisp-error +illegal-arg+ which))))

;; A compiled function's variables may be anywhere, so it shows what it was given.
(defun stkarg (which position)
  (let ((call (stack-call position))
        (name (stkargname which position)))
    (if (compiled-p (call-frame-definition call))
        (car (nth (call-frame-arguments call) (framescan name position)))
        (evalv name (pointer-to (stack-place position))))))

(defun setstkarg (which position value)
  (stkapply position #'set (list (stkargname which position) value)))

(defun stkargs (position)
  (map-list (name (variables position)) (stkarg name position)))
