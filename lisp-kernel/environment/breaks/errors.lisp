;;; Deciding whether an error or an interrupt causes a break, and setting the break up.

;; The calls that are running inside the innermost ERRORSET or top level, innermost first.
(defun calls-in-progress ()
  (let ((calls nil))
    (do-catch-frames (frame)
      (cond ((eq (catch-tag frame) '%error) (return nil))
            ((call-frame-p (catch-tag frame)) (push (catch-tag frame) calls))))
    (dreverse calls)))

(defun user-call-p (call) (not (system-code-p (call-frame-definition call))))

(defun break-wanted-p (number culprit calls)
  (cond ((null helpflag) nil)
        ((eq number +user-break+) (and calls (eq culprit +control-b+)))
        ((or (subjectless-p number) (eq *errorset* 'quiet)) nil)
        ((eq helpflag 'break!) (or calls (fault-name number)))
        (t (and (null *errorset*) calls
                (>= (length (filter-list (call calls) (user-call-p call))) helpdepth)))))

;; A form that makes CALL again.
(defun repetition-of (call)
  (cons (call-frame-name call)
        (if (quoting-p (call-frame-definition call))
            (call-frame-arguments call)
            (map-list (value (call-frame-arguments call)) (kwote value)))))

(defun report-error-in (number culprit calls)
  (let ((caller (find-first (call calls)
                  (and (user-call-p call) (litatom (call-frame-name call))))))
    (fresh-line *terminal*)
    (if (fault-name number)
        (write-format *terminal* "~a ~s " (fault-name number) culprit)
        (errormess (list number (unless (eq number +user-break+) culprit))))
    (when caller (write-format *terminal* "{in ~s}" (call-frame-name caller)))))

;; An unfinished form says for itself where it began.
(defun report-load-place (number)
  (when (and *load-place* (null *errorset*) (neq number +end-of-file+) (neq number +user-break+))
    (fresh-line *terminal*)
    (write-format *terminal* "~a:\n" (load-location))))

;; The error hook of the top level.
(defun break-on-error (number culprit)
  (report-load-place number)
  (let ((calls (and (neq number +stack-overflow+) (calls-in-progress))))
    (cond ((break-wanted-p number culprit calls)
           (report-error-in number culprit calls)
           (if (eq number +user-break+) (drop-typed-input) (discard-terminal-line))
           (list (if (fault-name number)
                     (enter-break *failed-form* culprit nil)
                     (enter-break (repetition-of (car calls))
                                  (place-name (call-at-or-outside *catch*))
                                  nil))))
          ((eq number +user-break+) (abandon-input))
          (t nil))))

;; An interrupt goes back to the innermost top level or break, past any ERRORSET of the program's.
(defun abandon-input ()
  (drop-typed-input)
  (fresh-line *terminal*)
  (throw 'abandon-input nil))

;; Carries out LINE so that any error in it causes a break.
(defnlambda with-breaks line
  (let ((helpflag 'break!)) (line-value line)))
