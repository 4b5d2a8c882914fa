;;; The command loop.

;; The short forms that would otherwise be ambiguous.
(defconstant +abbreviations+ '((c . continue) (con . continue) (d . deposit) (e . examine)))

;; The handle of a program in the connected directory, for a word that is nothing else.
(defun parse-local-program ()
  (let ((code (if (memb *field-value* +absence-errors+) +no-match+ *field-value*)))
    (if (try-field (list (file-descriptor (program-field nil))))
        *field-value*
        (complain "Unrecognized command - ~a" (field-error-text code)))))

;; A command begins with its keyword, or with the name of a program.
(defun parse-command ()
  (let* ((names (menu-names *commands* +abbreviations+))
         (table (keyword-table names +abbreviations+))
         (index (try-field (list (descriptor +cmkey+ table "Command,")
                                 (file-descriptor (program-field "SYS")
                                                  "the name of a program, such as ROSIE")))))
    (if (eq index 0)
        (funcall (second (chosen-entry *commands* names table)))
        (run-with-arguments (car (handle-files (if index *field-value* (parse-local-program))))))))

(defun run-command () (read-command "@" #'parse-command))

;; Takes the terminal back, and says why the command ended.
(defun report-error (number culprit)
  (take-terminal-back)
  (cond ((eq number +user-break+) (clear-output *terminal*) (say "^C"))
        (t (move-to-margin)
           (say "?~a"
                (if (eq number +called-error+) (car culprit) (error-message number culprit))))))

;; Only a command can be interrupted, so that a second Control-C finds the loop whole.
(defun command-loop ()
  (let ((*interrupts-held* t))
    (set-interrupt +control-c+)
    (loop (catch-error (number culprit)
              (let ((*interrupts-held* nil))
                (allow-interrupt)
                (run-command))
            (report-error number culprit)))))

;; Where the EXEC starts. It ends with its input.
(defun exec-main ()
  (checked-jsys +epcap+ +fhslf+ -1 -1)
  (setq *exec-modes* (terminal-modes))
  (announce-name "EXEC")
  (set-up-comnd)
  (move-to-margin)
  (say "\n ~a" +version-text+)
  (when (top-fork-p) (say " Type HELP to see what is here, or ? at any point."))
  (catch 'end-of-commands (command-loop)))
