;;; Leaving a computation early: CATCH, THROW and UNWIND-PROTECT.

;; What a cleanup's frame is left with when an exit to an outer FRAME passes it.
(defrecord transfer frame value)

(definline catch-tag (frame) (%word frame +catch-tag+))
(definline outer-catch (frame) (%word frame +outer-catch+))

;; Runs BODY with FRAME bound to each catch frame, innermost first.
(defmacro do-catch-frames ((frame) . body)
  `(let ((,frame *catch*))
     (while (neq ,frame 0)
       ,@body
       (setq ,frame (outer-catch ,frame)))))

(defun find-catch (tag)
  (do-catch-frames (frame)
    (when (eq (catch-tag frame) tag) (return frame))))

;; Returns VALUE from the catch at TARGET, after the cleanups inside it.
(defun unwind-to (target value)
  (do-catch-frames (frame)
    (cond ((eq frame target) (%unwind frame value))
          ((eq (catch-tag frame) '%cleanup) (%unwind frame (make-transfer target value))))))

;; Compiled code calls it by this name, since an Interlisp program may have a THROW of its own.
(defun %throw (tag value)
  (unwind-to (or (find-catch tag) (lisp-error +illegal-return+ tag)) value))

(definline throw (tag value) (%throw tag value))

(defmacro catch (tag . body) `(%catch ,tag (lambda (%a %b) ,@body)))

;; CLEANUP is told the transfer that is passing, if there is one.
(defun call-protected (body cleanup)
  (let ((outcome (%catch '%cleanup body)))
    (funcall cleanup (and (transfer-p outcome) outcome))
    (if (transfer-p outcome)
        (unwind-to (transfer-frame outcome) (transfer-value outcome))
        outcome)))

(defmacro unwind-protect (form . cleanup)
  `(call-protected (lambda (%a %b) ,form) (lambda (%transfer) ,@cleanup)))

(defun apply (function arguments) (%apply function arguments))
(defun apply* (function . arguments) (%apply function arguments))
