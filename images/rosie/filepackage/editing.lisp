;;; The actions that change filesegments: EDIT, INSERT, ERASE, COPY and MOVE.
;;; Each comes down to a list of changes to the text, as SPLICE-TEXT takes them.

(defun changeable-segment (file element range)
  (let* ((segment (current-segment file element range))
         (name (program-file (segment-program segment))))
    (when (> (file-name-start name) 0)
      (file-error "Can't change file loaded from another directory:" name))
    (segment-spans segment)
    segment))

;; Makes CHANGES in PROGRAM's files, and only then in memory.
(defun rewrite-program (program changes)
  (let* ((file (program-file program))
         (revised (revised-program file (splice-text (program-text program) changes)
                                   (program-pieces program))))
    (with-file-complaint ("Can't create file:" file) (write-text-file file (program-text revised)))
    (write-if-possible file (lambda () (write-program revised (program-text revised))))
    (without-interrupts (adopt-revision program revised))
    (report-program-faults program)))

;; The changes that remove SPANS of PROGRAM, with the blank lines after each.
(defun removals (program spans)
  (map-list (span spans)
    (cons (cons (car span) (after-blank-lines (program-text program) (cdr span))) "")))

(defun segment-removals (segment)
  (removals (segment-program segment) (segment-spans segment)))

;; The index just before or just after SEGMENT. Nothing goes before a file's heading.
(defun segment-edge (segment side)
  (let ((spans (segment-spans segment))
        (text (program-text (segment-program segment))))
    (cond ((eq side 'after) (cdar (last spans)))
          ((whole-file-p segment) (after-blank-lines text (after-heading text)))
          (t (caar spans)))))

;; The change that puts TEXT, with a blank line, on that SIDE of SEGMENT.
(defun insertion (segment side text)
  (let ((index (segment-edge segment side)))
    (cons (cons index index)
          (if (eq side 'after) (string-append "\n" text) (string-append text "\n")))))

(defun edit-segment (file element range)
  (let* ((segment (changeable-segment file element range))
         (program (segment-program segment))
         (spans (segment-spans segment))
         (text (edited-text (segment-text segment))))
    (when text
      (rewrite-program program (cons (cons (car spans) text) (removals program (cdr spans)))))))

(defun insert-at-segment (side file element range)
  (let* ((segment (changeable-segment file element range))
         (text (edited-text "")))
    (when text
      (rewrite-program (segment-program segment) (list (insertion segment side text))))))

;; SEGMENT's text and the changes that remove it, sparing the heading of a whole file.
(defun movable-text (segment)
  (let ((text (segment-text segment)))
    (if (whole-file-p segment) (sub-string text (segment-edge segment 'before)) text)))

(defun movable-removals (segment)
  (if (whole-file-p segment)
      (list (cons (cons (segment-edge segment 'before) (segment-edge segment 'after)) ""))
      (segment-removals segment)))

(defun erase-segment (file element range)
  (let ((segment (changeable-segment file element range)))
    (if (confirm-p (format-string "Erase ~a?" (segment-title segment)))
        (rewrite-program (segment-program segment) (movable-removals segment))
        (write-line "Nothing is erased."))))

;; VERB is COPY or MOVE.
(defun check-same-level (verb source target)
  (unless (eq (within-ruleset-p source) (within-ruleset-p target))
    (rosie-error (format-string (if (within-ruleset-p source)
                                    "Can't ~a ruleset rules to a point outside any ruleset"
                                    "Can't ~a rulesets or file rules to within a ruleset")
                                verb))))

(defun copy-segment (from-file from from-range side to-file to to-range)
  (let* ((source (current-segment from-file from from-range))
         (target (changeable-segment to-file to to-range)))
    (check-same-level 'copy source target)
    (rewrite-program (segment-program target)
                     (list (insertion target side (movable-text source))))))

;; A segment may move to either end of its own file.
(defun segments-overlap-p (source target)
  (and (eq (segment-program source) (segment-program target))
       (or (whole-file-p source) (not (whole-file-p target)))
       (for-any (a (segment-spans source))
         (for-any (b (segment-spans target))
           (and (< (car a) (cdr b)) (< (car b) (cdr a)))))))

;; Between files the copy is made first, so that a failure loses nothing.
(defun move-segment (from-file from from-range side to-file to to-range)
  (let* ((source (changeable-segment from-file from from-range))
         (target (changeable-segment to-file to to-range))
         (addition (list (insertion target side (movable-text source)))))
    (check-same-level 'move source target)
    (when (segments-overlap-p source target) (rosie-error "Segments overlap in a MOVE statement"))
    (unless (eq (segment-program source) (segment-program target))
      (rewrite-program (segment-program target) addition)
      (setq addition nil))
    (rewrite-program (segment-program source) (append addition (movable-removals source)))))

(define-phrase <side>
  ((before) () 'before)
  ((after) () 'after))

(define-action (edit (maybe file) <term> (maybe <rule-range>)) (edit-segment))
(define-action (erase (maybe file) <term> (maybe <rule-range>)) (erase-segment))
(define-action (insert <side> (maybe file) <term> (maybe <rule-range>)) (insert-at-segment))

(define-action (copy (maybe file) <term> (maybe <rule-range>)
                to <side> (maybe file) <term> (maybe <rule-range>))
  (copy-segment))

(define-action (move (maybe file) <term> (maybe <rule-range>)
                to <side> (maybe file) <term> (maybe <rule-range>))
  (move-segment))
