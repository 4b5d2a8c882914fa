;;; The last forty lines typed, and ??, REDO and FIX.

(defconstant +history-length+ 40)

;; Pairs of a line's number and its text, newest first.
(defvar *typed-lines* nil)

;; The number of the line whose rule is running.
(defvar *running-line* 0)

(defun remember-line (number text)
  (setq *typed-lines* (take-first +history-length+ (cons (cons number text) *typed-lines*))))

;; A line may reach only those before it, so that REDO always ends.
(defun history-text (number)
  (or (and (< number *running-line*) (cdr (assoc number *typed-lines*)))
      (rosie-error "Nothing saved for line" number)))

(defun redo-lines (low high times)
  (let ((lines (make-queue)))
    (dotimes (i (1+ (imax 0 (- (or high low) low))))
      (queue-add lines (cons (+ low i) (history-text (+ low i)))))
    (repeat-lines (map-list (line (queue-items lines)) (cons (car line) (typed-rules (cdr line))))
                  (or times 1))))

;; Runs LINES, each a number and its units, that many TIMES.
(defun repeat-lines (lines times)
  (dotimes (i times)
    (dolist (line lines)
      (let ((*running-line* (car line)))
        (dolist (unit (cdr line)) (run-unit unit nil))))))

;; The edited rule is remembered in the place of the FIX.
(defun fix-line (number)
  (let ((text (edited-text (history-text number))))
    (when text
      (setf (cdr (car *typed-lines*)) text)
      (write-string text)
      (run-typed-text text))))

;;; Lines are shown as their words were read: in capitals, evenly spaced and without comments.

(defun token-source (token text)
  (sub-string text (token-start token) (token-end token)))

;; Whether the string TOKEN, after the word PREVIOUS, is a filesegment and so is made of words.
(defun filesegment-token-p (token previous)
  (and (memb (token-value previous)
             '(show scan edit erase trace untrace in copy move before after))
       (string-prefix-p "TO " (string-upcase (token-value token)))))

(defun history-word (token previous text)
  (if (and (string-p (token-value token)) (not (and previous (filesegment-token-p token previous))))
      (token-source token text)
      (string-upcase (token-source token text))))

(defun blank-between-p (previous token text)
  (let ((left (token-source previous text))
        (right (token-source token text)))
    (cond ((member right '("," "." "!" "?" ";" ":" ")" "}")) nil)
          ((member left '("(" "{")) nil)
          ((member left '("," ";")) t)
          (t (< (token-end previous) (token-start token))))))

(defun write-history-text (text)
  (let ((previous nil))
    (dolist (token (text-tokens text))
      (when (and previous (blank-between-p previous token text)) (write-char #\space))
      (write-string (history-word token previous text))
      (setq previous token))))

(defun show-history ()
  (fresh-line)
  (dolist (line (reverse *typed-lines*))
    (write-format nil "<~a> " (car line))
    (if (fault-p (typed-tokens (cdr line)))
        (write-string (string-trim (cdr line)))
        (write-history-text (cdr line)))
    (write-newline)))

(define-action (redo <integer> (maybe thru <integer>) (maybe <integer> times)) (redo-lines))
(define-action (fix <integer>) (fix-line))
