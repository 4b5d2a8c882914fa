;;; The actions that look at filesegments: SHOW, SCAN, FIND, TRACE and UNTRACE.

(defun show-segment (file element range)
  (let ((text (segment-text (current-segment file element range))))
    (fresh-line)
    (write-string text)))

;;; SCAN.

;; As the title, but with all that follows the ruleset's kind in capitals.
(defun scanned-title (unit)
  (let* ((title (unit-title unit))
         (index (1+ (find-char #\space title))))
    (while (lower-char-p (char-at title index))
      (setq index (1+ (or (find-char #\space title index) (1- (string-length title))))))
    (string-append (sub-string title 0 index) (string-upcase (sub-string title index)))))

(defun ruleset-size (piece)
  (if (for-any (part (unit-parts (piece-unit piece))) (eq (part-kind part) 'lisp))
      "system ruleset"
      (counted (length (extent-rule-spans (piece-extent piece))) "rule")))

(defun write-outline (title program size compiled)
  (write-format nil "\n~a\n    File ~a, ~a, ~a.\n" title (program-name program) size
                (compile-status compiled)))

(defun scan-piece (piece program)
  (let ((unit (piece-unit piece)))
    (when (unit-key unit)
      (write-outline (scanned-title unit) program (ruleset-size piece) (piece-object piece)))
    (report-faults (list unit) (program-file program) (program-text program))))

;; File rules get an entry only where there is no ruleset to name.
(defun outline-segment (file element range)
  (let* ((segment (current-segment file element range))
         (program (segment-program segment))
         (pieces (segment-pieces segment)))
    (unless (for-any (piece pieces) (piece-key piece))
      (write-outline "File rules" program (counted (length pieces) "rule")
                     (and pieces (for-all (piece pieces) (piece-object piece)))))
    (dolist (piece pieces) (scan-piece piece program))))

;;; FIND.

(defun span-holds-p (span index)
  (and (<= (car span) index) (< index (cdr span))))

;; The smallest segment of PROGRAM that holds INDEX.
(defun segment-at (program index)
  (let* ((piece (find-first (piece (program-pieces program))
                  (span-holds-p (piece-span piece) index)))
         (spans (and piece (extent-rule-spans (piece-extent piece))))
         (rule (find-first (span spans) (span-holds-p span index)))
         (number (cond (rule (1+ (list-position rule spans)))
                       ((and piece (not (piece-key piece))) (unit-number (piece-unit piece))))))
    (make-segment program (and piece (piece-key piece) piece) (and number (list number number)))))

;; An index within each line of SPAN that holds STRING.
(defun found-indexes (string text span)
  (let ((haystack (string-upcase (span-text text span)))
        (found (make-queue))
        (index 0))
    (while (and (< index (string-length haystack)) (setq index (find-string string haystack index)))
      (queue-add found (+ (car span) index))
      (setq index (1+ (or (find-char #\newline haystack index) (string-length haystack)))))
    (queue-items found)))

(defun write-found-lines (indexes program)
  (let ((previous ""))
    (dolist (index indexes)
      (let ((title (segment-title (segment-at program index))))
        (unless (string= title previous) (write-format nil "In ~a:\n" title))
        (write-format nil "    ~a\n" (line-at (program-text program) index))
        (setq previous title)))))

(defun find-in-segment (string file element range)
  (let* ((segment (current-segment file element range))
         (program (segment-program segment))
         (indexes (append-map (span (segment-spans segment))
                    (found-indexes (string-upcase string) (program-text program) span))))
    (fresh-line)
    (if indexes (write-found-lines indexes program) (write-line "Not found."))))

;;; TRACE and UNTRACE. Rulesets need not be noticed to be traced.

(defun trace-all (on)
  (dolist (key (ruleset-keys)) (trace-ruleset key on)))

(defun trace-segment (on file element range)
  (let ((segment (find-segment file element range (unnoticed-rulesets))))
    (when (segment-range segment)
      (file-error "Sections of rulesets are not permitted:" (segment-title segment)))
    (dolist (piece (segment-pieces segment))
      (when (table-get *definers* (piece-key piece)) (trace-ruleset (piece-key piece) on)))))

(define-action (show (maybe file) <term> (maybe <rule-range>)) (show-segment))
(define-action (scan (maybe file) <term> (maybe <rule-range>)) (outline-segment))
(define-action (find <string> in (maybe file) <term> (maybe <rule-range>)) (find-in-segment))
(define-action (trace (maybe file) <term> (maybe <rule-range>)) (trace-segment t))
(define-action (untrace (maybe file) <term> (maybe <rule-range>)) (trace-segment nil))
(define-action (trace) (trace-all t))
(define-action (untrace) (trace-all nil))
