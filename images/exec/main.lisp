;;; The command loop.

(defconstant +control-c+ 3)

;; The short forms that would otherwise be ambiguous.
(defconstant +abbreviations+ '((c . continue) (con . continue) (d . deposit) (e . examine)))

;; A command begins with its keyword, or with the name of a program on SYS:.
(defun parse-command ()
  (let* ((names (menu-names *commands* +abbreviations+))
         (table (keyword-table names +abbreviations+)))
    (case (try-field (list (descriptor +cmkey+ table "Command,")
                           (file-descriptor (program-field "SYS")
                                            "the name of a program, such as ROSIE")))
      (0 (funcall (second (chosen-entry *commands* names table))))
      (1 (run-with-arguments (car (handle-files *field-value*))))
      (t (complain "Unrecognized command - ~a"
                   (field-error-text (if (memb *field-value* +absence-errors+)
                                         +no-match+
                                         *field-value*)))))))

(defun run-command () (read-command "@" #'parse-command))

(defun report-error (number culprit)
  (take-terminal-back)
  (cond ((eq number +user-break+) (clear-output *terminal*) (say "^C"))
        (t (move-to-margin)
           (say "?~a" (if (eq number +called-error+) (car culprit) (error-message number culprit))))))

;; Only a command can be interrupted, so that a second Control-C finds the loop whole.
(defun command-loop ()
  (let ((*interrupts-held* t))
    (set-interrupt +control-c+)
    (loop (catch-error (number culprit)
              (let ((*interrupts-held* nil))
                (allow-interrupt)
                (run-command))
            (report-error number culprit)))))

(defun exec-main ()
  (checked-jsys +epcap+ +fhslf+ -1 -1)
  (setq *exec-modes* (terminal-modes))
  (announce-name "EXEC")
  (set-up-comnd)
  (move-to-margin)
  (say "\n ~a" +version-text+)
  (when (top-level-p) (say " Type HELP to see what is here, or ? at any point."))
  (catch 'end-of-commands (command-loop)))
