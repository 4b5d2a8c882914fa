;;; Saving the STM, with the variables named on CNTXTI, and going back to it.

(defvar cntxti nil)

;; Newest first. A context is a list of (name . value), of which the first is the STM's.
(defvar pdcontextstack nil)

(defun save-context ()
  (current-stm)
  (push (map-list (name (cons stmname cntxti)) (cons name (copy (evalv name)))) pdcontextstack)
  (length pdcontextstack))

;; Context 1 is the oldest.
(defun restore-context (number)
  (let ((context (and (fixp number) (> number 0) (car (nth (reverse pdcontextstack) number)))))
    (unless context (complain "there is no context ~s" number))
    (dolist (pair context)
      (set (car pair) (copy (cdr pair))))
    (use-stm (caar context))))

(defun drop-context ()
  (unless pdcontextstack (complain "no context is saved"))
  (pop pdcontextstack))
