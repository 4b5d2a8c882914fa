;;; Dividing a program's text into parts (rules, headers, declarations), and those into units
;;; (file rules and rulesets). Only headers are parsed.

(defrecord part kind start end line)
(defrecord unit kind key title name start end parts number code faults)

;;; Parts

(defun word-starting-at (text start)
  (and start (token-value (token-at text start))))

;; The kind of the part at START, by its first two tokens.
(defun opening-kind (text start)
  (let ((next (next-token-start text (end-of-token text start))))
    (case (word-starting-at text start)
      (to 'header)
      (system (if (eq (word-starting-at text next) 'ruleset) 'header 'rule))
      (private (if (eq (word-starting-at text next) '?) 'rule 'private))
      (execute (if (eq (word-starting-at text next) '?) 'rule 'execute))
      (end (if (memb (word-starting-at text next) '(|.| !)) 'end 'rule))
      (t 'rule))))

(defvar *part-marks* (character-set ".!?:[\""))

;; The index past the mark that ends the part at START, or nil if the text ends first.
(defun end-of-part (text start kind)
  (let ((i (scan-until (char text start) (vref *part-marks* char))))
    (case (char-at text i)
      ((nil) nil)
      (#\[ (end-of-part text (comment-end text i) kind))
      (#\" (end-of-part text (end-of-token text i) kind))
      (t (if (or (terminal-at-p text i) (and (eq kind 'header) (eq (char-at text i) #\:)))
             (1+ i)
             (end-of-part text (1+ i) kind))))))

(defun rule-complete-p (text)
  (fixp (catch-fault (let ((start (next-token-start text 0)))
                         (and start (end-of-part text start (opening-kind text start)))))))

;; A part with an open string or comment takes the rest of the text; parsing it finds the fault.
(defun part-at (text start)
  (let* ((opening (catch-fault (opening-kind text start)))
         (kind (if (fault-p opening) 'rule opening)))
    (make-part kind start
               (or (fixp (catch-fault (end-of-part text start kind))) (string-length text)))))

;; The form at START, or nil if it is not closed; and the index past it.
(defun read-lisp-body (text start)
  (let ((input (make-string-input text)))
    (setf (input-index input) start)
    (catch-error (number culprit)
        (let ((form (read-next input nil))) (cons form (input-index input)))
      (cons nil (or (find-string "\n\n" text start) (string-length text))))))

;; A comment may not come before a body. The faulty part takes both, so that later text is spared.
(defun lisp-part-end (text start)
  (destructure (form . end) (read-lisp-body text start)
    (let ((after (and (not (memb (car form) '(nlambda |nlambda|)))
                      (fixp (catch-fault (next-token-start text start))))))
      (if (and after (eq (char-at text after) #\())
          (cdr (read-lisp-body text after))
          end))))

(defun lisp-part-at (text start)
  (while (blank-char-p (char-at text start))
    (incf start))
  (when (memb (char-at text start) '(#\( #\[))
    (make-part 'lisp start (lisp-part-end text start))))

(defun system-header-p (part text)
  (and (eq (part-kind part) 'header) (eq (word-starting-at text (part-start part)) 'system)))

;; The part after PREVIOUS, which is nil at the start of the text.
(defun next-part (text previous)
  (let ((index (if previous (part-end previous) 0)))
    (or (and previous (system-header-p previous text) (lisp-part-at text index))
        (let ((start (catch-fault (next-token-start text index))))
          (cond ((fault-p start) (make-part 'rule (car start) (string-length text)))
                (start (part-at text start)))))))

(defun newlines-between (text start end)
  (let ((count 0) (part (sub-string text start end)))
    (scan-until (char part 0) (progn (when (eq char #\newline) (incf count)) nil))
    count))

(defun text-parts (text)
  (let ((parts nil) (line 1) (counted 0))
    (loop (let ((part (next-part text (car parts))))
            (unless part (return (dreverse parts)))
            (incf line (newlines-between text counted (part-start part)))
            (setq counted (part-start part))
            (setf (part-line part) line)
            (push part parts)))))

(defun parse-part (name part text)
  (parse-tokens name (tokens-between text (part-start part) (part-end part))))

;;; Units

(defun new-unit (kind parts)
  (make-unit kind nil nil nil (part-start (car parts)) (part-end (car (last parts))) parts))

(defun add-fault (unit fault)
  (setf (unit-faults unit) (append (unit-faults unit) (list fault))))

(defconstant +discarding-declaration+ "Discarding a spurious PRIVATE or MONITOR declaration")

(defun declaration-word (part) (if (eq (part-kind part) 'private) "PRIVATE" "MONITOR"))

(defun misplaced-text (part)
  (if (eq (part-kind part) 'end)
      "Discarding an unexpected END"
      (format-string "~a declaration doesn't belong here. ~a"
                     (declaration-word part) +discarding-declaration+)))

(defun stray-unit (parts fault)
  (let ((unit (new-unit 'stray parts)))
    (add-fault unit fault)
    unit))

(defun named-unit (parts header)
  (let ((unit (new-unit (header-kind header) parts)))
    (setf (unit-key unit) (header-ruleset-key header))
    (setf (unit-title unit) (header-title header))
    (setf (unit-name unit) (header-name header))
    unit))

(defun ruleset-unit (parts text)
  (let* ((*fault-index* (part-start (car parts)))
         (unit (catch-fault (named-unit parts (parse-part '<ruleset-header> (car parts) text)))))
    (if (fault-p unit) (stray-unit parts unit) unit)))

;; How many of PARTS, which start with a header, belong to its ruleset.
(defun ruleset-extent (parts text)
  (if (system-header-p (car parts) text)
      (if (and (cdr parts) (eq (part-kind (second parts)) 'lisp)) 2 1)
      (let ((count 0))
        (dolist (part parts count)
          (incf count)
          (when (eq (part-kind part) 'end) (return count))))))

(defun unit-at (parts text)
  (let ((part (car parts)))
    (case (part-kind part)
      (header (ruleset-unit (take-first (ruleset-extent parts text) parts) text))
      (rule (new-unit 'rule (list part)))
      (t (stray-unit (list part) (cons (part-start part) (misplaced-text part)))))))

(defun split-program (text)
  (let ((parts (text-parts text)) (units nil) (rules 0))
    (while parts
      (let ((unit (unit-at parts text)))
        (when (eq (unit-kind unit) 'rule) (setf (unit-number unit) (incf rules)))
        (setq parts (drop-first (length (unit-parts unit)) parts))
        (push unit units)))
    (dreverse units)))

(defun parse-program (text)
  (map-list (unit (split-program text)) (translate-unit unit text)))
