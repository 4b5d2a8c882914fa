;;; HELP: a welcome, a page for each program, and a few lines for each command.

(defconstant +welcome+
  "You are at the EXEC of a DECsystem-20, in the folder where you started it.

These programs are here. Type a name to start one, or HELP ROSIE to read first.

  ROSIE   Rules and facts in something very like English. Start with this one.
  RITA    ROSIE's ancestor, whose agents follow IF-THEN rules.
  LISP    Interlisp, in which all of these are written.
  PDTOP   A top level for Interlisp that keeps track of your files.
  TRC     Turns rules into C.

You need hardly type anything in full:

  ?       lists what can come next. Try it now, and anywhere in a command.
  ESC     finishes a word or a file's name. Try DIR and then ESC.
  arrows  edit the line and bring back earlier ones, in every program.

DIRECTORY lists your files, TYPE shows one and EDIT changes it. Control-C stops
a program and CONTINUE resumes it. LOGOUT leaves.

There is more under HELP COMMANDS, HELP KEYS, HELP FILES and each command's name.")

(defconstant +help-pages+
  '((keys
     "?          Lists what can come next.
ESC        Finishes the field, and tells what the next one is for.
Control-F  Finishes the field and no more.
DELETE     Deletes a character; Control-W a word, and Control-U the line.
Control-R  Types the line again.
Control-H  After an error, brings back the part of the command that was right.
Control-V  Makes the next character an ordinary one.
Arrows     Left and right move in the line; up and down recall other lines.
Control-C  Stops the program. CONTINUE resumes it.
Control-T  Tells what the program is doing.
Control-O  Throws output away, until you type it again.
Control-S  Holds output, until Control-Q.
Control-D  On an empty line, ends the input and so leaves.")
    (files
     "Your files are those of the folder where you started. Case does not matter, so
NOTES.TXT is notes.txt. The number after a name is its generation, which goes
up each time that the file is written.

  DIRECTORY *.TXT          * stands for anything, and % for one character.
  TYPE <.DRAFTS>PLAN.TXT   The file plan.txt in the folder drafts.
  CONNECT <.?              Lists the folders here. CONNECT <.DRAFTS> enters one.
  DIRECTORY SYS:           The programs that you can run by name.

A file that you delete or overwrite can be had back with UNDELETE, until you
EXPUNGE or log out.")
    (rosie
     "ROSIE keeps facts and runs rules that read as English. Type ROSIE, and then:

  Assert John is a man.
  Assert Bill is a man.
  Display every man.
  Logout.")
    (rita
     "RITA holds objects with attributes, and runs IF-THEN rules over them. Type RITA,
or RITA and the name of a file of rules. EXIT; leaves.")
    (lisp
     "Interlisp, with its compiler. Type LISP, and then:

  (for N from 1 to 10 collect (TIMES N N))
  (LOGOUT)

LISP and the name of a file runs that file.")
    (pdtop
     "PDTOP is a top level for Interlisp that knows which file each function belongs
to. Type PDTOP, or PDTOP and the names of files to load.")
    (trc
     "TRC compiles a specification of rules into C files. Type TRC and the
specification's name.")))

(defun command-usage (entry) (string-trim (string-append (car entry) " " (third entry))))

;; The first sentence of a command's help.
(defun command-purpose (entry)
  (let ((end (find-string ". " (fourth entry))))
    (sub-string (fourth entry) 0 (and end (1+ end)))))

;; Writes a line for each command.
(defun show-all-commands ()
  (dolist (name (menu-names *commands* nil))
    (say " ~12a ~a" name (command-purpose (assoc name *commands*)))))

;; Writes TEXT in lines of at most WIDTH columns.
(defun write-paragraph (text width)
  (dolist (word (append-map (line (split-lines text)) (split-string line #\space)))
    (when (> (+ (output-column *output*) (string-length word)) width) (write-newline))
    (write-format nil (if (zerop (output-column *output*)) "  ~a" " ~a") word))
  (write-newline))

(defconstant +help-width+ 76)

;; Writes the help for ENTRY, which is a page or a command; or with none, the welcome.
(defun show-help (entry)
  (cond ((null entry) (write-line +welcome+))
        ((eq (car entry) 'commands) (show-all-commands))
        ((cddr entry) (write-line (command-usage entry))
                      (write-paragraph (fourth entry) +help-width+))
        (t (write-line (second entry)))))

(define-command help "[subject]" "Tells what is here, or about a command or a program."
  (guide-words "ON SUBJECT")
  (let ((entry (parse-keyword (cons '(commands) (append +help-pages+ *commands*)) t)))
    (when entry (confirm-command))
    (show-help entry)))
