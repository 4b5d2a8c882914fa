;;; The numbered top level.

(defvar *line-number* 0)

(defun clock-text (date)
  (format-string "~a:~2z~a" (1+ (iremainder (+ (date-hour date) 11) 12)) (date-minute date)
                 (if (< (date-hour date) 12) "am" "pm")))

(defun banner-text ()
  (let ((date (decode-time)))
    (format-string "[ ROSIE ~a, ~a ~a, ~a ~a ]" (weekday-name (date-weekday date))
                   (month-name (date-month date)) (date-day date) (date-year date)
                   (clock-text date))))

;; Prints the faults of UNITS, which come from TEXT, and says whether there were any.
(defun report-faults (units file text)
  (let ((faults (append-map (unit units) (unit-faults unit))))
    (dolist (fault faults faults)
      (write-fault fault file text))))

;; The translated rules of typed TEXT. After a syntax error there are none.
(defun typed-rules (text)
  (let* ((units (parse-program text))
         (faults (report-faults (filter-list (unit units) (not (unit-key unit))) nil text)))
    (cond ((for-any (unit units) (neq (unit-kind unit) 'rule))
           (rosie-error "Only RULES can be executed here. Rulesets belong in files: see BUILD."))
          (faults (quit-to-top-level))
          (t units))))

(defun run-typed-text (text)
  (dolist (unit (typed-rules text))
    (run-unit unit nil)))

;; The tokens of TEXT, or a fault if it stops within a string or a comment.
(defun typed-tokens (text)
  (catch-fault (text-tokens text)))

;; A line that ends like a rule ends the input even within a string or a comment. That is an error,
;; which is better than waiting for ever after one missing mark.
(defun typing-finished-p (text line)
  (or (rule-complete-p text)
      (and (for-any (mark '("." "!" "?")) (string-suffix-p mark (string-trim line)))
           (fault-p (typed-tokens text)))))

;; The lines of the next rule, or nil at the end of input. Only the first line has a prompt.
(defun read-typed-rule (prompt)
  (let ((text ""))
    (loop (let ((line (ask-line (and (string= text "") prompt))))
            (unless line (return (and (not (string= text "")) text)))
            (setq text (string-append text line))
            (cond ((null (typed-tokens text)) (setq text ""))
                  ((typing-finished-p text line) (return text)))))))

;; A line takes its number only once it is whole, so Control-B repeats the prompt.
(defun obey-next-line ()
  (setq *typed-ahead* "")
  (fresh-line *terminal*)
  (let ((text (or (read-typed-rule (format-string "<~a> " (1+ *line-number*))) (log-out))))
    (remember-line (incf *line-number*) text)
    (setq *running-line* *line-number*)
    (run-typed-text text)))

;; The outer catch is for a Control-B that comes while an error is being reported.
(defun rosie-top-level ()
  (write-format *terminal* "~a\n\n" (banner-text))
  (loop (catch-error (number culprit) (loop (run-guarded #'obey-next-line)))))

(defun log-out ()
  (close-everything)
  (fresh-line *terminal*)
  (exit-lisp 0))

(defun push-to-exec ()
  (jsys +dti+ +control-b+)
  (jsys +dti+ +control-t+)
  (or (unwind-protect (run-program "SYS:EXEC.EXE") (enable-control-characters))
      (rosie-error "Can't find file: SYS:EXEC.EXE")))

(define-action (logout) (log-out))
(define-action (push) (push-to-exec))
