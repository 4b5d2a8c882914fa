;;; Matches strings against patterns, by backtracking that never tries a node twice at one place.
;;; The work is about the pattern's size times the text's. Only EACH-OF and counted runs cost
;;; more, and a limit on the work ends those.

(defconstant +pattern-work-limit+ 100000000)

(defvar *pattern-bytes* nil)            ; The text, which lies in these bytes
(defvar *pattern-origin* 0)             ; from here
(defvar *pattern-limit* 0)              ; to here.
(defvar *pattern-base* 0)               ; Where the present walk began.
(defvar *pattern-accept* nil)           ; Says whether the pattern may end at a position.
(defvar *pattern-starved* nil)          ; Whether more text could have changed the outcome.
(defvar *pattern-work* 0)
(defvar *pattern-ends* nil)             ; Where the bindings that are still open end.
(defvar *pattern-bindings* nil)

;; END counts bytes from the start of the text. BINDINGS is a list of (key . string).
(defrecord pattern-match end bindings)

(defmacro with-pattern-text (text . body)
  `(let* ((*pattern-bytes* (string-bytes ,text))
          (*pattern-origin* (string-start ,text))
          (*pattern-limit* (+ *pattern-origin* (string-length ,text)))
          (*pattern-starved* nil)
          (*pattern-work* 0)
          (*pattern-ends* nil)
          (*pattern-bindings* nil))
     ,@body))

(definline spend-pattern-work (amount)
  (when (> (incf *pattern-work* amount) +pattern-work-limit+)
    (error "Pattern takes too long to match")))

;; Whether the text is used up at POSITION.
(definline starved-at-p (position)
  (and (>= position *pattern-limit*)
       (setq *pattern-starved* t)))

;; Marks POSITION as tried at NODE, and is true if it was not before.
(definline first-try-p (node position)
  (let ((index (- position *pattern-base*))
        (tried (pattern-node-tried node)))
    (unless (and tried (< index (bytes-length tried)))
      (setq tried (grow-tried-marks node index)))
    (when (eq (byte-ref tried index) 0)
      (setf (byte-ref tried index) 1)
      t)))

(definline walk-on (node position)
  (walk-node (pattern-node-next node) position))

;; The match of PARTS with the whole of TEXT, or nil.
(defun match-whole (parts text)
  (with-pattern-text text
    (and (walk-exactly parts *pattern-origin* *pattern-limit*)
         (match-ending-at *pattern-limit*))))

;; The match with the shortest beginning of TEXT; else MORE if longer text could match, or nil.
(defun match-beginning (parts text)
  (with-pattern-text text
    (let ((end (nearest-end parts)))
      (cond (end (walk-exactly parts *pattern-origin* end)
                 (match-ending-at end))
            (*pattern-starved* 'more)))))

;; The first match, in the pattern's own order, that starts where TEXT does; else MORE or nil.
(defun match-first (parts text)
  (with-pattern-text text
    (let ((end nil))
      (cond ((walk-parts parts *pattern-origin* (lambda (position) (setq end position)))
             (match-ending-at end))
            (*pattern-starved* 'more)))))

;; As MATCH-FIRST, but the match may start anywhere. The leftmost is taken.
(defun match-within (parts text)
  (match-first (cons '(run character 0 nil) parts) text))

(defun match-ending-at (end)
  (make-pattern-match (- end *pattern-origin*) *pattern-bindings*))

;; Whether PARTS fit from START up to some position for which ACCEPT is true.
(defun walk-parts (parts start accept)
  (let ((*pattern-accept* accept)
        (*pattern-base* start))
    (walk-node (link-parts parts nil) start)))

(defun walk-exactly (parts start end)
  (let ((*pattern-limit* end))
    (walk-parts parts start (lambda (position) (eq position end)))))

;; The nearest position at which PARTS can end. Each one found cuts the text short for the rest.
(defun nearest-end (parts)
  (let ((nearest nil)
        (*pattern-limit* *pattern-limit*))
    (walk-parts parts *pattern-origin*
                (lambda (position)
                  (when (<= position *pattern-limit*)
                    (setq nearest position)
                    (setq *pattern-limit* position))
                  nil))
    nearest))

;; Whether the pattern fits from NODE at POSITION. Bindings are noted on the way back from success.
(defun walk-node (node position)
  (spend-pattern-work 1)
  (if (null node)
      (funcall *pattern-accept* position)
      (case (pattern-node-kind node)
        (literal (walk-literal node position))
        (run (walk-shortest-run node position))
        (longest-run (walk-longest-run node position))
        (one-of (and (first-try-p node position)
                     (for-any (choice (pattern-node-detail node)) (walk-node choice position))))
        (each-of (and (first-try-p node position) (walk-each-of node position)))
        (open (and (walk-on node position) (note-binding node position)))
        (close (and (walk-on node position) (push position *pattern-ends*)))
        (at-position (and (at-character-p (pattern-node-detail node) position)
                          (walk-on node position)))
        (at-end (and (starved-at-p position) (walk-on node position))))))

;; NODE's marks, grown to hold INDEX. A short match in a long text keeps them small.
(defun grow-tried-marks (node index)
  (let ((old (pattern-node-tried node))
        (new (make-bytes (* 4 (+ index 16)))))
    (when old (copy-bytes old 0 new 0 (bytes-length old)))
    (setf (pattern-node-tried node) new)
    new))

(defun walk-literal (node position)
  (do-chars (char (pattern-node-detail node) (walk-on node position))
    (when (or (starved-at-p position) (neq char (byte-ref *pattern-bytes* position)))
      (return nil))
    (spend-pattern-work 1)
    (incf position)))

;; The position after one step of REPETITION, or nil.
(defun step-repetition (repetition position)
  (spend-pattern-work 1)
  (cond ((starved-at-p position) nil)
        ((null (repetition-table repetition)) (step-over-line position))
        ((eq (byte-ref (repetition-table repetition) (byte-ref *pattern-bytes* position)) 1)
         (step-over-character repetition position))))

(defun step-over-character (repetition position)
  (let ((end (character-end *pattern-bytes* position *pattern-limit*))
        (only (repetition-only repetition))
        (except (repetition-except repetition)))
    (and (or (null only) (character-in-set-p *pattern-bytes* position end only))
         (not (and except (character-in-set-p *pattern-bytes* position end except)))
         end)))

(defun lone-return-p (position)
  (or (starved-at-p (1+ position))
      (neq (byte-ref *pattern-bytes* (1+ position)) #\newline)))

(defun step-over-line (position)
  (while (not (starved-at-p position))
    (spend-pattern-work 1)
    (case (byte-ref *pattern-bytes* position)
      (#\newline (return (1+ position)))
      (#\return (when (lone-return-p position) (return (1+ position))))
      (#\null (return nil)))
    (incf position)))

;; The position after the steps that REPETITION must take, or nil.
(defun step-fewest (repetition position)
  (dotimes (i (repetition-fewest repetition) position)
    (unless (setq position (step-repetition repetition position))
      (return nil))))

;; Calls VISIT at each place where NODE's run may end, nearest first, until it is true.
;; An endless run that reaches a place twice has the same future, so it stops there.
(defun visit-run-ends (node position visit)
  (let* ((repetition (pattern-node-detail node))
         (most (repetition-most repetition))
         (count (repetition-fewest repetition)))
    (when (or (null most) (first-try-p node position))
      (setq position (step-fewest repetition position))
      (while (and position (or most (first-try-p node position)))
        (when (funcall visit position) (return t))
        (when (and most (>= count most)) (return nil))
        (incf count)
        (setq position (step-repetition repetition position))))))

(defun walk-shortest-run (node position)
  (visit-run-ends node position (lambda (end) (walk-on node end))))

(defun walk-longest-run (node position)
  (let ((ends nil))
    (visit-run-ends node position (lambda (end) (push end ends) nil))
    (for-any (end ends) (walk-on node end))))

;; Tries each stretch from START that all of NODE's parts fit, in the order of the first part.
(defun walk-each-of (node start)
  (let ((parts (pattern-node-detail node)))
    (when (for-all (part parts) (part-wants-more-p part start))
      (setq *pattern-starved* t))
    (for-any (end (common-ends parts start))
      (and (walk-on node end)
           (for-all (part parts) (walk-exactly (list part) start end))))))

;; Whether PART, from START, runs into the end of the text.
(defun part-wants-more-p (part start)
  (let ((*pattern-starved* nil)
        (*pattern-bindings* nil))
    (walk-parts (list part) start (lambda (end) *pattern-starved*))
    *pattern-starved*))

;; The positions at which all of PARTS can end.
(defun common-ends (parts start)
  (let ((*pattern-starved* nil)
        (ends nil))
    (walk-parts (list (car parts)) start (lambda (end) (push end ends) nil))
    (dolist (part (cdr parts) (reverse ends))
      (setq ends (and ends (ends-shared-with part start ends))))))

;; Those of ENDS at which PART can end too.
(defun ends-shared-with (part start ends)
  (let ((*pattern-limit* start))
    (dolist (end ends) (setq *pattern-limit* (imax end *pattern-limit*)))
    (let ((reached (make-bytes (1+ (- *pattern-limit* start)))))
      (walk-parts (list part) start (lambda (end) (setf (byte-ref reached (- end start)) 1) nil))
      (filter-list (end ends) (eq (byte-ref reached (- end start)) 1)))))

(defun note-binding (node start)
  (let ((text (make-string *pattern-bytes* start (- (pop *pattern-ends*) start))))
    (push (cons (pattern-node-detail node) text) *pattern-bindings*)))

;; Whether COUNT characters lie before POSITION.
(defun at-character-p (count position)
  (let ((here *pattern-origin*))
    (spend-pattern-work (imin count (- position here)))
    (dotimes (i count (eq here position))
      (when (>= here position) (return nil))
      (setq here (character-end *pattern-bytes* here position)))))
