;;; The monitor's errors, which have the manual's names, and the clause that is to blame.

;; A premise, action or command, with its place. FILE is nil for what was typed.
(defrecord clause form file line rule)

;; The clause that was last begun. It is set, never bound, so that it outlasts an error.
(defvar *clause* nil)

(defrecord mishap name text)

(defconstant +mishaps+
  '((needscalar . "A list was used where a scalar was expected")
    (notknown . "Inappropriate use of unknown value")
    (needint . "A non-numeric string was used where a number was expected")
    (strlist . "List in RECEIVE NEXT or pattern may not have sublists")
    (divzero . "Zero used as second argument of a division or mod function")
    (zstring . "Strings are 1-indexed only. You used a 0-index")
    (badargs . "A built-in function was called with wrong number of arguments")
    (largeno . "You specified a number whose magnitude is too large")
    (badzero . "A zero was used where a positive number was expected")
    (negnum . "Inappropriate use of negative number")
    (unbound . "There is no way to establish a binding for some object")
    (overbound . "Trying to create an object previously bound")
    (ports . "Only three external systems may be controlled simultaneously")
    (scalss . "Trying to do a list selection on something that is not a list")
    (toobigval . "Trying to access a list member that does not exist")
    (unkval . "Unknown value in a function; must be able to evaluate it")
    (nomemb . "There is no such member of that list")
    (membf . "IF value IS IN list requires a scalar and a list")
    (smlabel . "You tried to enter a specific object, and we already know about more of them")
    (nores . "Out of system resources")
    (baddel . "Rules and goals may be deleted only at command level")
    (badfile . "Cannot send to the specified file")))

;; Raises the error NAME. CONTROL, if given, formats the particulars.
(defun mishap (name control . arguments)
  (lisp-error +called-error+
              (make-mishap name
                           (with-output-to-string (out)
                             (write-format out "~a: ~a" name (cdr (assoc name +mishaps+)))
                             (when control (format-list out (string-append " (" control ")")
                                                        arguments))))))

;; Raises an error that the manual has no name for.
(defun refuse (control . arguments)
  (lisp-error +called-error+
              (make-mishap nil (with-output-to-string (out) (format-list out control arguments)))))

;; The value of FORM, or nil if it needs a value that is not known.
(defmacro unless-unknown (form)
  `(catch-error (number culprit) ,form
     (unless (and (mishap-p culprit) (memb (mishap-name culprit) '(notknown unkval)))
       (lisp-error number culprit))))

;;; Interrupts are held back except where the data are whole.

(defmacro interruptibly body
  `(let ((*interrupts-held* nil))
     (allow-interrupt)
     ,@body))

(definline poll-interrupt ()
  (when *interrupt-pending* (interruptibly nil)))
