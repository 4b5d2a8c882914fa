;;; BREAKDOWN, which counts the calls of some functions and shares out the time among them.

(defvar brkdwntype 'time)               ; or CONSES

(defrecord account name calls cost)

(defvar *accounts* nil)

;; The account that is being charged, and the meter's reading when it last was.
(defvar *charged* nil)
(defvar *last-reading* 0)

(defun charge-account ()
  (let ((reading (if (eq brkdwntype 'conses) (conscount) (clock 2))))
    (when *charged* (incf (account-cost *charged*) (- reading *last-reading*)))
    (setq *last-reading* reading)))

;; Evaluates FORM, the body of a function, at the cost of its ACCOUNT.
(defnlambda brkdwn2 (account form)
  (charge-account)
  (incf (account-calls account))
  (let ((*charged* account))
    (unwind-protect (eval form) (charge-account))))

(defun close-account (account)
  (let ((name (account-name account)))
    (/putprop name 'advice (filter-list (piece (getprop name 'advice))
                             (neq (cadr (third piece)) account)))
    (rebuild-wrapping name)))

(defun open-account (name)
  (let ((account (make-account name 0 0)))
    (add-advice name `(around nil (brkdwn2 ,account *)))
    account))

;; With no NAMES, starts the same functions from nothing. UNADVISE ends the counting.
(defnlambda breakdown names
  (let ((names (or (mklist names) (mapcar *accounts* #'account-name))))
    (mapc *accounts* #'close-account)
    (setq *accounts* (mapcar names #'open-account))
    names))

(defun print-account (account total)
  (let ((cost (fquotient (account-cost account) (if (eq brkdwntype 'conses) 1 1000))))
    (write-format nil "~16a " (account-name account))
    (printnum '(float 12 3) cost)
    (printnum '(fix 10) (account-calls account))
    (printnum '(float 12 3) (fquotient cost (max 1 (account-calls account))))
    (printnum '(fix 5) (fquotient (* 100.0 (account-cost account)) (max 1 total)))
    (terpri)))

(defun brkdwnresults ()
  (let ((total (make-account 'total
                             (apply #'plus (mapcar *accounts* #'account-calls))
                             (apply #'plus (mapcar *accounts* #'account-cost)))))
    (write-format nil "~22a ~6a   # CALLS    PER CALL    %\n" 'functions brkdwntype)
    (dolist (account (append *accounts* (list total)))
      (print-account account (account-cost total)))))
