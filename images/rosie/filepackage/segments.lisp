;;; Filesegments: a file, a ruleset or a run of rules, and the text of each.

;; RULESET is a piece, or nil for the file. RANGE is nil for the whole, or the first and last rule.
(defrecord segment program ruleset range)

(defun whole-file-p (segment)
  (not (or (segment-ruleset segment) (segment-range segment))))

(defun within-ruleset-p (segment)
  (and (segment-ruleset segment) (segment-range segment) t))

(defun segment-title (segment)
  (destructure (low high) (segment-range segment)
    (format-string "~a~a~a"
                   (if (segment-ruleset segment)
                       (unit-title (piece-unit (segment-ruleset segment)))
                       (string-append "file " (program-name (segment-program segment))))
                   (if low (format-string ", ~a" low) "")
                   (if (eq low high) "" (format-string " ~a" high)))))

;; Those of RULES that lie in SEGMENT's range.
(defun rules-in-range (segment rules)
  (destructure (low high) (segment-range segment)
    (unless (and (<= 1 low) (<= low high) (<= high (length rules)))
      (file-error "Can't find this file segment:" (segment-title segment)))
    (take-first (1+ (- high low)) (drop-first (1- low) rules))))

(defun segment-pieces (segment)
  (cond ((segment-ruleset segment) (list (segment-ruleset segment)))
        ((segment-range segment) (rules-in-range segment (program-rules (segment-program segment))))
        (t (program-pieces (segment-program segment)))))

;; The spans of SEGMENT's text, in order. A ruleset among a run of file rules is not part of it.
(defun segment-spans (segment)
  (cond ((whole-file-p segment)
         (list (cons 0 (string-length (program-text (segment-program segment))))))
        ((within-ruleset-p segment)
         (rules-in-range segment (extent-rule-spans (piece-extent (segment-ruleset segment)))))
        (t (map-list (piece (segment-pieces segment)) (piece-span piece)))))

(defun as-whole-lines (text)
  (if (or (string= text "") (string-suffix-p "\n" text)) text (string-append text "\n")))

;; Spans that only blank lines part keep those; others get one blank line between them.
(defun segment-text (segment)
  (let ((text (program-text (segment-program segment)))
        (previous nil))
    (with-output-to-string (out)
      (dolist (span (segment-spans segment))
        (when previous
          (let ((gap (sub-string text previous (car span))))
            (write-bytes (if (string= (string-trim gap) "") gap "\n") out)))
        (write-bytes (as-whole-lines (span-text text span)) out)
        (setq previous (cdr span))))))
