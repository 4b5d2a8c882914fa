;;; The comments that number rules: "[3]" in a ruleset and "[rule 3]" outside.

;; Whether COMMENT, without its brackets, is like "3" or "rule 3".
(defun rule-label-p (comment)
  (let ((words (string-upcase (string-trim comment))))
    (match-whole '((one-of "" "RULE") (run blank 0 nil) (run number 1 nil)) words)))

;; The span of the last label among the comments from PREVIOUS to START, if it is the last comment
;; or shares the rule's first line.
(defun rule-label-span (text previous start)
  (let ((gap (sub-string text 0 start)) (label nil) (open nil))
    (while (setq open (find-char #\[ gap (imin previous start)))
      (setq previous (or (comment-close gap open) start))
      (cond ((rule-label-p (sub-string gap (1+ open) (imax (1+ open) (1- previous))))
             (setq label (cons open previous)))
            ((and label (find-char #\newline gap (cdr label))) (setq label nil))))
    label))

;; The change that puts LABEL before the rule at START, or nil if it is there.
(defun label-change (text previous start label)
  (let ((span (rule-label-span text previous start)))
    (cond ((null span) (cons (cons start start) (string-append label " ")))
          ((not (string= (span-text text span) label)) (cons span label)))))

(defun ruleset-label-changes (unit text)
  (let ((number 0) (changes nil))
    (visit-ruleset-rules unit text
                         (lambda (part previous)
                           (push (label-change text previous (part-start part)
                                               (format-string "[~a]" (incf number)))
                                 changes)))
    changes))

(defun unit-label-changes (unit extent text)
  (cond ((unit-key unit) (ruleset-label-changes unit text))
        ((eq (unit-kind unit) 'rule)
         (list (label-change text (car (extent-span extent)) (unit-start unit)
                             (format-string "[rule ~a]" (unit-number unit)))))))

;; TEXT with the right number before each rule. No line moves.
(defun numbered-text (text)
  (let* ((units (split-program text))
         (extents (unit-extents units text))
         (changes (append-map (unit units) (unit-label-changes unit (pop extents) text))))
    (splice-text text (filter-list (change changes) change))))
