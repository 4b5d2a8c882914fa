;;; The parsing engine. The grammar is ambiguous, so a phrase at a position has a list of readings,
;;; one for each place where it could end, with the preferred first. They are memoised, which keeps
;;; the time cubic at worst. The parse chosen is the one that backtracking would find first.
;;;
;;; A reading is (end . derivation). A derivation is (nil . value), or (builder . derivations) with
;;; the last first; trees are built from the winning one alone.

;; A pair of parentheses takes three levels, and a description's phrase six.
(defconstant +deepest-phrase+ 1200)

(defvar *words* nil)                    ; a vector of token values, and then nil
(defvar *word-numbers* nil)             ; a vector of their numbers
(defvar *memo* nil)                     ; for each position, an alist from phrase to readings
(defvar *end-marks* nil)                ; for each position, when DISTINCT-ENDS last met it
(defvar *end-mark* 0)
(defvar *phrase-depth* 0)

;; Only a second attempt at a faulty rule keeps track of what was expected.
(defvar *explaining* nil)
(defvar *furthest* 0)
(defvar *expected* nil)
(defvar *labelled-position* nil)        ; where a label already speaks for the phrases inside it

(definline word-at (position) (vref *words* position))

(defun words-between (words start end)
  (let ((list nil))
    (while (< start end)
      (push (vref words (decf end)) list))
    list))

(defun note-expected (what position)
  (unless (or (< position *furthest*) (eq position *labelled-position*))
    (when (> position *furthest*)
      (setq *furthest* position)
      (setq *expected* nil))
    (unless (member what *expected*) (push what *expected*))))

(definline word-matches-p (word position)
  (or (eq (word-at position) word)
      (progn (when *explaining* (note-expected word position))
             nil)))

;; Drops each of READINGS that ends where an earlier one does.
(defun distinct-ends (readings)
  (when (cdr readings)
    (let ((mark (incf *end-mark*)) (kept readings))
      (setf (vref *end-marks* (caar readings)) mark)
      (while (cdr kept)
        (let ((end (car (second kept))))
          (if (eq (vref *end-marks* end) mark)
              (setf (cdr kept) (cddr kept))
              (progn (setf (vref *end-marks* end) mark)
                     (setq kept (cdr kept))))))))
  readings)

;;; Sequences. A state is (position . derivations so far).

(defun pass-word (word states)
  (let ((passed nil))
    (dolist (state states (if (cdr passed) (dreverse passed) passed))
      (when (word-matches-p word (car state))
        (push (cons (1+ (car state)) (cdr state)) passed)))))

(defun pass-phrase (phrase states)
  (let ((passed nil))
    (dolist (state states (if (cdr passed) (distinct-ends (dreverse passed)) passed))
      (dolist (reading (phrase-readings phrase (car state)))
        (push (cons (car reading) (cons (cdr reading) (cdr state))) passed)))))

(defun pass-items (items position)
  (let ((states (list (list position))))
    (while (and items states)
      (let ((item (pop items)))
        (setq states (if (litatom item) (pass-word item states) (pass-phrase item states)))))
    states))

(defun alternatives-readings (alternatives position)
  (let ((readings nil))
    (dolist (alternative alternatives)
      (dolist (state (pass-items (unchecked (alternative-items alternative)) position))
        (push (cons (car state) (cons (unchecked (alternative-builder alternative)) (cdr state)))
              readings)))
    (if (cdr readings) (distinct-ends (dreverse readings)) readings)))

;;; Phrases

(defun remembered-readings (phrase position)
  (dolist (entry (vref *memo* position))
    (when (unchecked (eq (car entry) phrase)) (return entry))))

(defun choice-readings (phrase alternatives position)
  (cdr (or (remembered-readings phrase position)
           (let ((*phrase-depth* (1+ *phrase-depth*)))
             (when (> *phrase-depth* +deepest-phrase+) (throw 'too-deep position))
             (let ((entry (cons phrase (alternatives-readings alternatives position))))
               (push entry (vref *memo* position))
               entry)))))

(defun find-readings (phrase position)
  (unchecked
    (let ((body (phrase-body phrase))
          (word (word-at position)))
      (case (phrase-kind phrase)
        (choice (let* ((number (vref *word-numbers* position))
                       (alternatives (if *explaining* body (phrase-opening phrase word number))))
                  (and alternatives (choice-readings phrase alternatives position))))
        (maybe (option-readings body (phrase-test phrase) position))
        (many (repetition-readings body (phrase-test phrase) position))
        (token (and (funcall body word) (list (cons (1+ position) (cons nil word)))))
        (t (funcall body position))))))

(defun explained-readings (phrase position)
  (let ((readings (let ((*labelled-position* position)) (find-readings phrase position))))
    (unless readings (note-expected (phrase-label phrase) position))
    readings))

(defun phrase-readings (phrase position)
  (if (and *explaining* (phrase-label phrase))
      (explained-readings phrase position)
      (find-readings phrase position)))

;;; Options and repetitions take as much as they can, except where STOP, a test of the position,
;;; says that something else has the first claim.

(defun option-readings (phrase stop position)
  (let ((taken (phrase-readings phrase position))
        (skipped (list position nil)))
    (cond ((null taken) (list skipped))
          ((and stop (funcall stop position)) (cons skipped taken))
          (t (append taken (list skipped))))))

;; Adds to READINGS, last first, those of a repetition that has reached POSITION with the
;; derivations DONE. VISITED marks the positions reached already.
(defun repeat-from (phrase stop position done visited readings)
  (let* ((here (cons position (cons #'take-element done)))
         (onward (phrase-readings phrase position))
         (stopping (and onward stop (funcall stop position))))
    (when stopping (push here readings))
    (dolist (reading onward)
      (when (eq (byte-ref visited (car reading)) 0)
        (setf (byte-ref visited (car reading)) 1)
        (setq readings
              (repeat-from phrase stop (car reading) (cons (cdr reading) done) visited readings))))
    (if stopping readings (cons here readings))))

(defun repetition-readings (phrase stop position)
  (if (phrase-readings phrase position)
      (dreverse (repeat-from phrase stop position nil (make-bytes (vector-length *words*)) nil))
      (list (list position nil))))

;;; Whole texts

(defun build-tree (derivation)
  (if (car derivation)
      (let ((values nil))
        (dolist (child (cdr derivation))
          (push (build-tree child) values))
        (funcall (car derivation) values))
      (cdr derivation)))

;; The reading of PHRASE that takes all the words; or nil; or where the nesting grew too deep.
(defun whole-reading (phrase)
  (let* ((size (vector-length *words*))
         (*memo* (make-vector size))
         (*end-marks* (make-vector size))
         (*end-mark* 0)
         (*phrase-depth* 0))
    (catch 'too-deep
      (find-first (reading (phrase-readings phrase 0))
        (word-matches-p nil (car reading))))))

(defun expectation-text (what)
  (cond ((stringp what) what)
        ((null what) "nothing more")
        (t (string-append "\"" (string-downcase what) "\""))))

(defun choices-text (choices)
  (cond ((cddr choices) (string-append (car choices) ", " (choices-text (cdr choices))))
        (t (join-strings choices " or "))))

;; Raises the fault of the words, which are no PHRASE. LOCATE turns a position into an index.
(defun explain-failure (phrase locate)
  (let ((*explaining* t) (*furthest* 0) (*expected* nil))
    (whole-reading phrase)
    (raise-fault (format-string "Syntax error at ~a: expected ~a"
                                (let ((word (word-at *furthest*)))
                                  (cond ((null word) "the end of the text")
                                        ((mark-p word) (expectation-text word))
                                        (t (element-text word))))
                                (choices-text (map-list (what (reverse *expected*))
                                                (expectation-text what))))
                 (funcall locate *furthest*))))

(defun parse-located (name words locate)
  (let* ((*words* (list-vector (append words (list nil))))
         (*word-numbers* (list-vector (map-list (word (vector-list *words*)) (word-number word))))
         (phrase (phrase-named name))
         (reading (whole-reading phrase)))
    (cond ((listp reading) (build-tree (cdr reading)))
          (reading (raise-fault "Syntax error is a rule nested too deeply"
                                (funcall locate reading)))
          (t (explain-failure phrase locate)))))

;; The tree of WORDS as the phrase called NAME. Raises a fault if there is none.
(defun words-tree (name words)
  (parse-located name words (lambda (position) nil)))

(defun parse-tokens (name tokens)
  (parse-located name (map-list (token tokens) (token-value token))
                 (lambda (position)
                   (let ((token (car (drop-first position tokens))))
                     (if token (token-start token) (token-end (car (last tokens))))))))
