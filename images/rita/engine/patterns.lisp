;;; Pattern specifications, whose value is a list of the library's parts.

(define-form patterns patterns (series-template "{" " FOLLOWED BY " "}")
  (map-list (pattern patterns) (form-value pattern)))

(define-form tagged (pattern tag) "~ ~" (list 'bind (car (tag-cells tag)) (form-value pattern)))

(define-form exactly (form) "~"
  (let ((value (known-value form)))
    (if (series-p value)
        (cons 'one-of (map-list (member (series-members value))
                        (if (series-p member) (mishap 'strlist) (scalar-text member))))
        (scalar-text value))))

;; A set of characters is the last two details of a run.
(define-form among (set) " IN ~" (list (scalar-text (known-value set)) nil))
(define-form not-among (set) " NOT IN ~" (list nil (scalar-text (known-value set))))

(defun counted-run (unit count set)
  (let ((count (need-count (known-value count))))
    `(run ,unit ,count ,count ,@(form-value set))))

(define-form chars (count set) "~ CHARS~" (counted-run 'character count set))
(define-form lines (count) "~ LINES" (counted-run 'line count nil))
(define-form anything nil "ANYTHING" '(run character 0 nil))
(define-form some-of (set) "SOME~" `(longest-run character 1 nil ,@(form-value set)))
(define-form any-of (set) "ANY~" `(longest-run character 0 nil ,@(form-value set)))
(define-form at-start nil "START" '(at-position 0))
(define-form at-end nil "END" '(at-end))
(define-form at-position (count) "POSITION ~" (list 'at-position (need-count (known-value count))))

;; The cells of the labels that the pattern SPECIFICATION sets.
(defun pattern-cells (specification)
  (append-map (pattern (cdr specification))
    (and (form-is-p pattern 'tagged) (tag-cells (third pattern)))))

(defun clear-labels (specification)
  (dolist (cell (pattern-cells specification)) (setf (vref *frame* cell) nil)))

;; Where in TEXT the first match of PARTS ends, with its labels set; else MORE or nil.
(defun seek-pattern (parts text)
  (let ((match (if (equal (car parts) '(at-position 0))
                   (match-first parts text)
                   (match-within parts text))))
    (cond ((pattern-match-p match)
           (dolist (binding (pattern-match-bindings match))
             (setf (vref *frame* (car binding)) (cdr binding)))
           (pattern-match-end match))
          (t match))))
