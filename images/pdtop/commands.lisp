;;; The commands of the top level. Each is one entry of a table.

(defrecord command name parameters summary action)

(defvar *commands* (make-eq-table))
(defvar *words* nil)                    ; what is left of the line
(defvar *focus* nil)
(defvar cycles 1)

(defconstant +abbreviations+
  '((ap . applypd) (ba . back) (cy . cycles) (di . display) (fi . findpd) (in . insert)
    (ne . next) (ns . nstm) (ru . runpd) (st . stm) (tr . trace)))

(defmacro define-command (name parameters summary . body)
  `(table-put *commands* ',name
              (make-command ',name ',parameters ,summary (lambda ,parameters ,@body))))

(defun command-named (word)
  (and (litatom word)
       (let ((name (u-case word)))
         (table-get *commands* (or (cdr (assoc name +abbreviations+)) name)))))

(defun command-usage (command)
  (join-strings (cons (command-name command)
                      (map-list (word (command-parameters command)) (string-downcase word)))
                " "))

(defun run-command (command)
  (apply (command-action command)
         (map-list (parameter (command-parameters command))
           (if *words* (pop *words*) (complain "the command is ~a" (command-usage command))))))

(define-command help () "lists the commands"
  (do-table (name command *commands*)
    (write-format nil "~22a ~a\n" (command-usage command) (command-summary command)))
  (write-line "A list is evaluated as Lisp."))

(define-command e (form) "prints the value of the form" (print (eval form)))

(define-command ok () "leaves PDTOP for Lisp; (LOGOUT) leaves both"
  (write-line "LEAVING PDTOP")
  (throw 'leave-pdtop nil))

;;; Running

(define-command findpd () "names the first production that is true"
  (print (and (findpd) (list (production-name pdfound)))))

(define-command applypd () "fires the production that FINDPD found" (applypd))

(define-command cycles (count) "sets how many productions the next RUNPD fires"
  (unless (and (fixp count) (>= count 0)) (complain "~s is not a number of cycles" count))
  (setq cycles count))

(define-command runpd () "finds and fires productions"
  (dotimes (i (prog1 cycles (setq cycles 1)))
    (run-one)))

(define-command trace (what) "after each firing, shows NAME, NUMBER, STM or SIZE, or runs a form"
  (unless (or (listp what) (memb (setq what (u-case what)) +trace-names+))
    (complain "TRACE takes NAME, NUMBER, STM, SIZE or a form, not ~s" what))
  (unless (memb what *traces*) (setq *traces* (append *traces* (list what)))))

(define-command !untrace () "stops all tracing" (setq *traces* nil))

;;; Making and arranging productions

(define-command init () "chooses or creates a production system and an STM" (ask-for-system))
(define-command new () "defines a production" (ask-for-production))

(define-command insert (name position) "puts a production after a number or a name"
  (check-unlisted name)
  (let ((production (the-production name)) (productions (current-productions)))
    (place-production production (count-through position productions) productions)
    (setq *focus* production)))

(define-command move (name position) "moves a production, as INSERT would place it"
  (let* ((production (the-listed-production name))
         (others (remove-eq production (current-productions))))
    (place-production production (count-through position others) others)))

(define-command remove () "takes the focus, or a named production, out of the system"
  (let* ((named (and *words* (nlistp (car *words*)) (not (command-named (car *words*)))))
         (production (if named (the-listed-production (pop *words*)) (focus))))
    (when (eq production (focus))
      (setq *focus* (or (neighbour 1) (neighbour -1))))
    (unlist-production production)
    (settopval (production-name production) production)))

(define-command kill (name) "forgets a production that is not in the system"
  (the-production name)
  (when (listed-production name) (complain "~s must be removed before it is killed" name))
  (forget-production name))

;;; The focus

(defun focus ()
  (let ((productions (current-productions)))
    (or (car (memb *focus* productions))
        (car productions)
        (complain "~s has no productions" pdname))))

(defun numbered-production (number)
  (and (fixp number) (> number 0) (car (nth (current-productions) number))))

(defun neighbour (distance)
  (numbered-production (+ (list-position (focus) (current-productions)) 1 distance)))

(defun both-sides (production)
  (list (production-conditions production) (production-actions production)))

(define-command next () "moves the focus forward"
  (setq *focus* (or (neighbour 1) (complain "the focus is the last production"))))

(define-command back () "moves the focus back"
  (setq *focus* (or (neighbour -1) (complain "the focus is the first production"))))

(define-command to (position) "moves the focus to a number or a name"
  (setq *focus* (or (numbered-production position) (the-listed-production position))))

(define-command find (pattern) "moves the focus to the first production that holds the pattern"
  (setq *focus* (or (find-first (production (current-productions))
                      (editfindp (list (both-sides production) (production-name production))
                                 pattern))
                    (complain "no production holds ~s" pattern))))

(define-command pp () "prints the focus, indented" (write-production (focus) nil))
(define-command ? () "prints the focus along the line" (write-strung-out (both-sides (focus))))

(define-command p () "prints the focus to a depth of 3"
  (write-strung-out (abridged-copy (both-sides (focus)) 3)))

;;; Editing

;; The editor works on a copy, so STOP changes nothing. NIL stands in for an empty list's elements.
(defun edited (list)
  (let ((*error-hook* #'break-on-error) (helpflag nil))
    (remove-eq nil (edite (or (copy list) (list nil))))))

(defun edit-conditions (production)
  (revise-production production (edited (production-conditions production))
                     (production-actions production)))

(defun edit-actions (production)
  (revise-production production (production-conditions production)
                     (edited (production-actions production))))

(define-command edc () "edits the conditions of the focus" (edit-conditions (focus)))
(define-command eda () "edits the actions of the focus" (edit-actions (focus)))
(define-command editc (name) "edits a production's conditions"
  (edit-conditions (the-production name)))
(define-command edita (name) "edits a production's actions" (edit-actions (the-production name)))

;;; The STM

(define-command newstm (form) "makes the form's value the STM" (set-stm (check-items (eval form))))
(define-command fixstm () "edits the STM" (set-stm (check-items (edited (current-stm)))))
(define-command stm () "prints the STM" (write-strung-out (current-stm)))
(define-command nstm () "prints the STM, numbered" (nstm))
(define-command save () "saves the STM as a numbered context" (print (save-context)))
(define-command unsave () "forgets the newest context" (drop-context))

(define-command reset (number) "goes back to a context"
  (restore-context number)
  (write-format nil "CONTEXT RESTORED TO ~a\n" number))

;;; Listings and files

(define-command pdnames () "lists the names of the productions" (pdnames))
(define-command pdprint () "lists the productions" (pdprint))
(define-command display (name) "prints a production" (write-production (the-production name) t))

(define-command read-in (file) "reads a production system and an STM"
  (read-system-file (file-name-from file)))

(define-command write-out (file) "writes the production system and the STM"
  (write-system-file (file-name-from file)))

(define-command formatfile (file) "writes a listing of both" (format-file (file-name-from file)))
