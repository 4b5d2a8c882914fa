;;; Commands and their fields: prompting, reparsing, and a function for each kind of field.

;; Where commands come from: the terminal, or a file being taken.
(defvar *command-source* +priin+)
(defvar *echo-commands* nil)

(defun from-terminal-p () (eq *command-source* +priin+))

;; Prompts, and calls PARSE until it gets through the command without the user's editing it.
(defun read-command (prompt parse)
  (%poke (+ +state-block+ +cmioj+) (halves *command-source* (if (from-terminal-p) +priou+ +nulio+)))
  (store-text (first-byte-pointer +prompt-buffer+ 8) prompt)
  (setq *field-free* +field-area+)
  (try-field (list (descriptor +cmini+)))
  (loop (catch 'reparse (return (funcall parse)))))

;; The message for the last field's error, with what was typed.
(defun field-error-text (code)
  (let ((atom (without-quotes (field-atom))))
    (if (string= atom "")
        (error-text code)
        (format-string "~a - \"~a\"" (error-text code) atom))))

(defun complain-of-field () (complain "~a" (field-error-text *field-value*)))

;; As TRY-FIELD, but a field that fits none of them abandons the command.
(defun parse-field (descriptors default)
  (or (try-field descriptors default) (complain-of-field)))

;; The value of a field that DESCRIPTOR describes.
(defun parse-value (descriptor default)
  (parse-field (list descriptor) default)
  *field-value*)

(defun guide-words (words) (parse-value (descriptor +cmnoi+ (field-text words))))

(defun show-command ()
  (say "~a~a" (stored-text +prompt-buffer+) (string-trim (stored-text +line-buffer+))))

;; Shows a command from a file, once it is whole, if TAKE was told to.
(defun confirmed ()
  (when (and *echo-commands* (not (from-terminal-p))) (show-command)))

;; Parses the end of the command, or complains of what is there instead.
(defun confirm-command ()
  (unless (try-field (list (descriptor +cmcfm+)))
    (let ((code *field-value*))
      (try-field (list (descriptor +cmtxt+)))
      (complain "~a" (field-error-text code))))
  (confirmed))

;; Parses the end of the command, and returns NIL, or else what DESCRIPTOR describes.
(defun parse-optional (descriptor)
  (let ((index (try-field (list (descriptor +cmcfm+) descriptor))))
    (cond ((eq index 0) (confirmed) nil)
          (index *field-value*)
          (t (complain-of-field)))))

;; Parses a comma, or else the end of the command and returns NIL.
(defun comma-or-confirmation ()
  (case (try-field (list (descriptor +cmcfm+) (descriptor +cmcma+)))
    (0 (confirmed) nil)
    (1 t)
    (t (confirm-command))))

(defun octal-descriptor (help) (descriptor +cmnum+ 8 help +cm-sdh+))
(defun parse-decimal (help) (parse-value (descriptor +cmnum+ 10 help +cm-sdh+)))

;; The rest of the line.
(defun parse-text (help)
  (parse-value (descriptor +cmtxt+ 0 help +cm-sdh+))
  (string-trim (field-atom)))

(define-bits +cm-ida+ 0 +cm-itm+ 1)

;; A date, perhaps with a time.
(defun parse-date ()
  (parse-field (list (descriptor +cmtad+ (logor +cm-ida+ +cm-itm+)) (descriptor +cmtad+ +cm-ida+)))
  *field-value*)

;;; Keywords. A menu is a list of entries, each of which begins with its name.

;; The names in MENU and ABBREVIATIONS, in a table's order.
(defun menu-names (menu abbreviations)
  (sort-list (map-list (entry (append abbreviations menu)) (car entry)) #'string<))

;; The entry of MENU that the last field chose from TABLE.
(defun chosen-entry (menu names table)
  (assoc (car (nth names (- (right-half *field-value*) table))) menu))

;; Parses a keyword, and returns its entry in MENU. If OPTIONAL, the command may end instead.
(defun parse-keyword (menu optional)
  (let* ((names (menu-names menu nil))
         (table (keyword-table names nil))
         (keyword (descriptor +cmkey+ table)))
    (and (if optional (parse-optional keyword) (parse-value keyword))
         (chosen-entry menu names table))))

;; Reads lines at @@ until an empty one. Each entry of MENU is a name and a function, which parses
;; any arguments and returns a value. The result pairs the names with the values, the last first.
(defun read-subcommands (menu)
  (let ((given nil))
    (loop (let ((pair (read-command "@@" (lambda () (parse-subcommand menu)))))
            (if pair (push pair given) (return given))))))

;; The pair for one line at @@, or NIL if it is empty.
(defun parse-subcommand (menu)
  (let ((entry (parse-keyword menu t)))
    (when entry
      (prog1 (cons (car entry) (if (cdr entry) (funcall (second entry)) t))
        (confirm-command)))))

;; The value of a subcommand, or NIL if it was not given.
(defun subcommand-value (name subcommands) (cdr (assoc name subcommands)))

;; Ends a command that may have a comma and then subcommands.
(defun parse-subcommands (menu)
  (when (comma-or-confirmation)
    (confirm-command)
    (read-subcommands menu)))

;;; The table of commands.

;; Each entry is a name, a function, the arguments that HELP shows, and what it says.
(defvar *commands* nil)

(defmacro define-command (name arguments summary . body)
  `(push (list ',name (lambda () ,@body) ,arguments ,summary) *commands*))
