;;; The stack functions. They see the calls that the interpreter made, and those of compiled
;;; functions that make frames. A place on the stack is the address of a call's catch frame.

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

(defun call-name (call)
  (let ((function (call-frame-name call)))
    (if (listp function) (car function) function)))

(defun place-name (place) (if (eq place +top-level+) t (call-name (catch-tag place))))

;; What a stack pointer is printed with.
(defun pointer-name (pointer)
  (let ((call (stackp-call pointer)))
    (cond ((call-frame-p call) (call-name call))
          ((funarg-frame-p call) 'funarg)
          (t (or call 0)))))

;; The caller of the stack function that is running.
(defun current-place ()
  (let* ((place (call-at-or-outside *catch*))
         (call (place-call place)))
    (if (and call (system-code-p (call-frame-definition call))) (caller-of place) place)))

(defun pointer-place (pointer)
  (cond ((eq (stackp-call pointer) t) +top-level+)
        ((funarg-frame-p (stackp-call pointer)) (lisp-error +illegal-stack-arg+ pointer))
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
(defun realstknth (count position interpreted old) (stknth count position old))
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

;;; A call's variables

(defun stack-call (position)
  (or (place-call (stack-place position)) (lisp-error +illegal-stack-arg+ position)))

(defun prog-call-p (call) (eq (call-frame-definition call) (code-of prog)))

;; The arguments of a nospread LAMBDA have NIL for names, and its own variable follows them.
(defun call-variables (call)
  (let ((definition (call-frame-definition call)) (arguments (call-frame-arguments call)))
    (cond ((prog-call-p call) (bound-variables (car arguments)))
          ((and (nospread-p definition) (not (quoting-p definition)))
           (nconc (map-list (argument arguments) nil)
                  (and (listp definition) (list (cadr definition)))))
          (t (parameter-list (arglist definition))))))

(defun variables (position)
  (let ((call (place-call (stack-place position))))
    (and call (call-variables call))))

(defun stknargs (position) (length (variables position)))

(defun framescan (atom position)
  (let ((index (and atom (list-position atom (variables position)))))
    (and index (1+ index))))

(defun stkscan (atom position old)
  (let ((place (stack-place position)))
    (while (and place (not (framescan atom (pointer-to place))))
      (setq place (caller-of place)))
    (pointer-to place old)))

;; WHICH is a variable of the call, or its number.
(defun variable-number (which position)
  (let ((number (or (fixp which) (framescan which position) 0)))
    (if (and (> number 0) (<= number (stknargs position)))
        number
        (lisp-error +illegal-arg+ which))))

(defun stkargname (which position)
  (car (nth (variables position) (variable-number which position))))

;; A compiled function's variables may be anywhere, so it shows what it was given.
(defun stkarg (which position)
  (let* ((call (stack-call position))
         (definition (call-frame-definition call))
         (name (stkargname which position)))
    (cond ((and name (or (listp definition) (prog-call-p call)))
           (evalv name (pointer-to (stack-place position))))
          ((and name (nospread-p definition)) (call-frame-arguments call))
          (t (car (nth (call-frame-arguments call) (variable-number which position)))))))

(defun setstkarg (which position value)
  (stkapply position #'set (list (stkargname which position) value)))

(defun stkargs (position)
  (let ((number 0))
    (map-list (name (variables position)) (stkarg (incf number) position))))
