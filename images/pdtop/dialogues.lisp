;;; The questions that INIT and NEW ask.

;; The expressions on the next line that has any.
(defun ask (prompt)
  (let ((*prompt* prompt))
    (read-expressions)))

(defun ask-for-one (prompt)
  (let ((answer (ask prompt)))
    (when (cdr answer) (complain "one answer was expected, not ~a" (length answer)))
    (car answer)))

;; Nothing changes until all the answers are good.
(defun ask-for-system ()
  (let* ((system (check-name (ask-for-one "PRODUCTION SYSTEM NAME>") "a production system"))
         (memory (check-name (ask-for-one "STM NAME>") "an STM")))
    (when (eq system memory) (complain "the system and its STM need different names"))
    (unless (stm-name-p memory)
      (set memory (check-items (ask-for-one "INITIAL VALUE FOR STM>"))))
    (unless (system-p (gettopval system))
      (set-system system (list (define-production 'dummy (list (list 'dummy)) nil))))
    (setq pdname system)
    (use-stm memory)
    (setq *focus* nil)))

;; Whether CHECK accepts WORDS. If not, it is said why.
(defun acceptable-p (check words)
  (catch-error (number culprit)
      (progn (funcall check words) t)
    (report-error number culprit)
    nil))

;; Asks for numbered lines until NIL. CHECK yields one element for each entry of a list of them.
(defun ask-for-entries (heading check)
  (write-line heading)
  (let ((entries nil))
    (loop (let* ((prompt (format-string "~a. " (1+ (length (funcall check entries)))))
                 (words (map-list (word (ask prompt)) (if (eq word '|nil|) nil word))))
            (while (condition-marker-p (car (last words)))
              (setq words (append words (ask prompt))))
            (let ((given (remove-eq nil words)))
              (when (acceptable-p check given)
                (setq entries (append entries given))
                (when (memb nil words) (return entries))))))))

(defun ask-for-production ()
  (let ((name (check-name (ask-for-one "NAME?") "a production")))
    (when (defined-production name) (complain "the production ~s is already defined" name))
    (blaming name
      (let ((left (ask-for-entries "ENTER CONDITIONS:" #'compile-conditions)))
        (define-production name left (ask-for-entries "ENTER ACTIONS:" #'check-actions))))))
