;;; Where the rules of a program lie in its text, with the comments that belong to them.
;;;
;;; A span is a pair of indexes. A rule's span takes in the comments before it and the rest of its
;;; last line, so spans can be cut out and put elsewhere as whole lines.

;; Where a unit lies, and each rule of a ruleset.
(defrecord extent span rule-spans)

(defun span-text (text span)
  (sub-string text (car span) (cdr span)))

;; The index after the comment that opens at START, or nil if it never closes.
(defun comment-close (text start)
  (fixp (catch-fault (comment-end text start))))

;; The start of the next line, if only blanks and comments lie between INDEX and it; else INDEX.
(defun after-line-end (text index)
  (let ((next index))
    (loop (case (char-at text next)
            (#\newline (return (1+ next)))
            ((#\space #\tab) (incf next))
            (#\[ (unless (setq next (comment-close text next)) (return index)))
            (t (return index))))))

(defun after-blank-lines (text index)
  (let ((next index))
    (while (blank-char-p (char-at text next))
      (when (eq (char-at text next) #\newline) (setq index (1+ next)))
      (incf next))
    index))

;; Where the first item may start: after the file's own heading, "[: ... :]", if it has one.
(defun after-heading (text)
  (let* ((start (after-blank-lines text 0))
         (end (and (string-prefix-p "[:" (sub-string text start)) (comment-close text start))))
    (if end (after-line-end text end) 0)))

;; The span of an item that ends at END, where the one before it left off at PREVIOUS.
(defun item-span (text previous end)
  (cons (after-blank-lines text previous) (after-line-end text end)))

;; Calls VISIT with each rule of the ruleset UNIT, and where the part before that rule left off.
(defun visit-ruleset-rules (unit text visit)
  (let ((previous nil))
    (dolist (part (unit-parts unit))
      (when (and previous (eq (part-kind part) 'rule)) (funcall visit part previous))
      (setq previous (after-line-end text (part-end part))))))

(defun ruleset-rule-spans (unit text)
  (let ((spans (make-queue)))
    (visit-ruleset-rules unit text
                         (lambda (part previous)
                           (queue-add spans (item-span text previous (part-end part)))))
    (queue-items spans)))

(defun unit-extents (units text)
  (let ((previous (after-heading text)))
    (map-list (unit units)
      (let ((span (item-span text previous (unit-end unit))))
        (setq previous (cdr span))
        (make-extent span (and (unit-key unit) (ruleset-rule-spans unit text)))))))

;; TEXT with each of CHANGES, a span and its replacement, made. The spans must not overlap.
(defun splice-text (text changes)
  (let ((copied 0))
    (with-output-to-string (out)
      (dolist (change (sort-list changes #'change-before-p))
        (destructure ((start . end) . replacement) change
          (write-bytes (sub-string text copied (imax copied start)) out)
          (write-bytes replacement out)
          (setq copied (imax copied end))))
      (write-bytes (sub-string text copied) out))))

(defun change-before-p (a b)
  (or (< (caar a) (caar b))
      (and (eq (caar a) (caar b)) (< (cdar a) (cdar b)))))
