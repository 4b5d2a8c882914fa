;;; Finding the production that is true, firing it, and running and tracing a system.

(defvar pdfound nil)
(defvar conditions nil)
(defvar actions nil)
(defvar whatmatched nil)

(defvar *traces* nil)                   ; names and forms, in the order in which they were asked for

;; (PDNAME STMNAME . items) from the start of the firing under way, for an interrupt to go back to.
(defvar *checkpoint* nil)

;; The filter: whether STM holds every atom that LEFT-SIDE needs.
(definline filter-passes-p (left-side) (for-all (cell (left-side-cells left-side)) (car cell)))

;; Whether the STM meets PRODUCTION's conditions. If so, WHATMATCHED is set.
(defun production-true-p (production search)
  (let ((tails (blaming (production-name production)
                 (meet-requirements (left-side-requirements (production-left-side production))
                                    search))))
    (unless (eq tails 'fail)
      (setq whatmatched (dreverse (map-list (tail tails) (car tail))))
      t)))

(defun first-true-production (productions items)
  (ensure-counted items)
  (let ((search (list items)))
    (find-first (production productions)
      (and (filter-passes-p (production-left-side production))
           (production-true-p production search)))))

(defun cmatch (items system) (first-true-production (cdr system) items))

(defun note-found (production)
  (unless production (setq whatmatched nil))
  (setq conditions (production-conditions production))
  (setq actions (production-actions production))
  (setq pdfound production))

(defun findpd () (note-found (first-true-production (current-productions) (current-stm))))

(defun applypd ()
  (let ((name (production-name pdfound)))
    (map-list (action actions) (blaming name (eval action)))))

(defun match-item (n)
  (unless (and (fixp n) (> n 0) (<= n (length whatmatched)))
    (complain "MATCH-ITEM: there is no condition ~s" n))
  (car (nth whatmatched n)))

;; Runs BODY, which finds productions, so that the actions of one that is firing can go on after it.
(defmacro keeping-match body
  `(let ((pdfound pdfound) (conditions conditions) (actions actions) (whatmatched whatmatched))
     ,@body))

(defun xacute (name)
  (keeping-match
    (when (note-found (first-true-production (list (the-production name)) (current-stm)))
      (applypd)
      name)))

(defconstant +trace-names+ '(name number stm size))

(defun run-traces (production number)
  (dolist (trace *traces*)
    (case trace
      (name (print (list (production-name production))))
      (number (print number))
      (stm (nstm))
      (size (print (length (current-stm))))
      (t (eval trace)))))

(defun run-one ()
  (let* ((production (or (findpd) (complain "no production is true")))
         (number (and *traces* (1+ (list-position production (current-productions)))))
         (outer *checkpoint*))
    (unless outer (setq *checkpoint* (list* pdname stmname (current-stm))))
    (applypd)
    (setq *checkpoint* outer)
    (run-traces production number)))

;; Takes back what an interrupted firing did to its STM.
(defun return-to-checkpoint ()
  (when *checkpoint*
    (destructure (system name . items) *checkpoint*
      (setq pdname system)
      (setq stmname name)
      (set-stm items))))

(defun evaluate-all (forms)
  (dolist (form forms) (eval form)))

(defun run-until (forms stops)
  (if (or forms stops)
      (while (not (for-any (stop stops) (eval stop)))
        (run-one)
        (evaluate-all forms))
      (run-one)))

(defun runpd (forms stops)
  (if *blamed* (keeping-match (run-until forms stops)) (run-until forms stops))
  nil)

(defun every (count interval forms)
  (unless (and (fixp interval) (> interval 0)) (complain "EVERY: ~s is not an interval" interval))
  (when (= (remainder count interval) 0) (evaluate-all forms)))
