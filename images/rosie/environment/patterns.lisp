;;; ROSIE's patterns: making strings from them, and matching with the library's engine.

(defconstant +longest-made-run+ 10000000)

(defun write-control-text (string out)
  (do-chars (char string) (write-char (logand char #o37) out)))

;; A code beyond ASCII is written in UTF-8.
(defun write-character-code (code out)
  (cond ((or (< code 0) (> code #o177777)) (rosie-error "Not a character code:" code))
        ((< code #o200) (write-char code out))
        (t (if (< code #o4000)
               (write-char (logor #o300 (lsh code -6)) out)
               (progn (write-char (logor #o340 (lsh code -12)) out)
                      (write-char (logor #o200 (logand (lsh code -6) #o77)) out)))
           (write-char (logor #o200 (logand code #o77)) out))))

;; The text that one step of a run stands for when a string is made.
(defun run-filler (unit only)
  (cond ((eq unit 'line) "\n")
        ((eq unit 'blank) " ")
        ((and only (> (string-length only) 0)) (sub-string only 0 (character-boundary only 1)))
        (t (rosie-error (format-string "Can't create a string from a subpattern of ~as"
                                       (string-downcase unit))))))

(defun write-pattern-run (details out)
  (destructure (unit fewest most only) details
    (let ((count (or most fewest)))
      (when (> count +longest-made-run+) (rosie-error "Too many characters for a string:" count))
      (dotimes (i count) (write-string (run-filler unit only) out)))))

(defun write-pattern-part (part out)
  (if (string-p part)
      (write-string part out)
      (case (car part)
        (text (write-string (element-plain-text (second part)) out))
        (run (write-pattern-run (cdr part) out))
        (line-end (write-newline out))
        (control (write-control-text (second part) out))
        (codes (dolist (code (cdr part)) (write-character-code code out)))
        (sequence (dolist (inner (cdr part)) (write-pattern-part inner out)))
        ((one-of each-of) (write-pattern-part (second part) out))
        (bind (write-pattern-part (fourth part) out)))))

(defun pattern-text (parts)
  (with-output-to-string (out)
    (dolist (part parts) (write-pattern-part part out))))

(defvar *line-end-pattern*
  (let ((cr (char-string #\return)))
    (list 'one-of "\n" (string-append cr "\n") cr)))

;; PART as the engine takes it. A binding's key is its (index kind part).
(defun engine-part (part)
  (case (car part)
    (line-end *line-end-pattern*)
    ((text control codes) (pattern-text (list part)))
    ((sequence one-of each-of) (cons (car part) (engine-parts (cdr part))))
    (bind (list 'bind (cdr part) (engine-part (fourth part))))
    (t part)))

(defun engine-parts (parts)
  (map-list (part parts) (engine-part part)))

;; One more than the highest index that PARTS bind.
(defun pattern-variable-count (parts)
  (let ((count 0))
    (dolist (part parts count)
      (case (car part)
        ((sequence one-of each-of) (setq count (imax count (pattern-variable-count (cdr part)))))
        (bind (setq count (imax count (1+ (second part))
                                (pattern-variable-count (list (fourth part))))))))))

(defun bound-element (text kind)
  (case kind
    (number (text-number text))
    (name (text-name text))
    (t (string-append text))))

;; The vector of the elements that MATCH binds to the variables of PARTS.
(defun bound-elements (match parts)
  (let ((elements (make-vector (pattern-variable-count parts) nil)))
    (dolist (binding (pattern-match-bindings match) elements)
      (destructure ((index kind) . text) binding
        (setf (vref elements index) (bound-element text kind))))))

(defun match-element (element parts)
  (let ((match (match-whole (engine-parts parts) (element-plain-text element))))
    (and match (bound-elements match parts))))
