;;; Raising run-time errors, and reporting them at the top level.

(defun rosie-error (message . elements)
  (error (join-strings (cons message (map-list (element elements) (element-text element))) " ")))

(defun quit-to-top-level () (throw 'rosie-top-level 'quit))

(defun quit-because (parts)
  (write-string (pattern-text parts))
  (fresh-line)
  (quit-to-top-level))

(defun procedure-key-p (x)
  (and (litatom x) (string-prefix-p "procedure " x)))

;; A near miss is usually a phrase that went to a description, so namesakes are listed.
(defun undefined-procedure-text (key)
  (destructure (nil nil name . arguments) (spelled-words key)
    (with-output-to-string (out)
      (write-format out "Procedure not defined: ~a" (word-text name))
      (dolist (argument arguments)
        (unless (eq argument '_) (write-format out " ~a" (string-downcase argument)))
        (write-string " ..." out))
      (dolist (other (ruleset-keys))
        (when (and (procedure-key-p other) (eq (third (spelled-words other)) name))
          (write-format out "\n  There is only: ~a" (ruleset-title (ruleset-named other))))))))

(defun run-time-error-text (number culprit)
  (cond ((eq number +stack-overflow+) "Computation depth limit exceeded")
        ((eq number +storage-full+) "Out of memory")
        ((procedure-key-p culprit) (undefined-procedure-text culprit))
        ((and (eq number +called-error+) (stringp (car culprit)) (null (cdr culprit)))
         (car culprit))
        (t (error-message number culprit))))

(defun report-run-time-error (number culprit)
  (fresh-line)
  (write-line (run-time-error-text number culprit))
  (let ((lead "in"))
    (dolist (place (running-places))
      (write-format nil "  ~a ~a\n" lead place)
      (setq lead "called from"))))

(defun run-guarded (function)
  (let ((outer *invocation*))
    (prog1 (catch 'rosie-top-level
             (catch-error (number culprit) (progn (funcall function) 'done)
               (cond ((eq number +user-break+) 'interrupted)
                     (t (report-run-time-error number culprit)
                        'failed))))
           (setf (invocation-callee outer) nil)
           (setq *invocation* outer))))
