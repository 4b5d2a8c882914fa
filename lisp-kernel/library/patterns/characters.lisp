;;; The steps of a repeated pattern: one character of a class, or one line.
;;;
;;; Text is UTF-8, so a character may be several bytes. Every character beyond ASCII is a letter.
;;; NUL stands for the end of a file, and no class holds it.

(defconstant +first-wide-byte+ 128)
(defconstant +first-leading-byte+ 192)

(defun pattern-letter-p (code)
  (or (and (>= code #\a) (<= code #\z))
      (and (>= code #\A) (<= code #\Z))
      (>= code +first-wide-byte+)))

(defun pattern-digit-p (code) (and (>= code #\0) (<= code #\9)))
(defun pattern-alphanumeric-p (code) (or (pattern-letter-p code) (pattern-digit-p code)))
(defun pattern-blank-p (code) (eq code #\space))
(defun pattern-control-p (code) (or (< code #\space) (eq code #\delete)))

;; A table with a 1 for each first byte for which TEST gives WANTED.
(defun character-table (test wanted)
  (let ((table (make-bytes 256)))
    (dotimes (code 256 table)
      (when (and (> code 0) (eq wanted (not (not (funcall test code)))))
        (setf (byte-ref table code) 1)))))

(defvar *character-classes*
  (list (cons 'character (character-table #'numberp t))
        (cons 'letter (character-table #'pattern-letter-p t))
        (cons 'nonletter (character-table #'pattern-letter-p nil))
        (cons 'number (character-table #'pattern-digit-p t))
        (cons 'nonnumber (character-table #'pattern-digit-p nil))
        (cons 'alphanumeric (character-table #'pattern-alphanumeric-p t))
        (cons 'nonalphanumeric (character-table #'pattern-alphanumeric-p nil))
        (cons 'blank (character-table #'pattern-blank-p t))
        (cons 'nonblank (character-table #'pattern-blank-p nil))
        (cons 'control (character-table #'pattern-control-p t))
        (cons 'noncontrol (character-table #'pattern-control-p nil))))

;; The table of the class named UNIT, or nil for a line.
(defun unit-table (unit)
  (unless (eq unit 'line)
    (or (cdr (assoc unit *character-classes*))
        (lisp-error +illegal-arg+ unit))))

;; Where the character that starts at POSITION ends.
(definline character-end (bytes position limit)
  (let ((end (1+ position)))
    (when (>= (byte-ref bytes position) +first-leading-byte+)
      (while (and (< end limit)
                  (>= (byte-ref bytes end) +first-wide-byte+)
                  (< (byte-ref bytes end) +first-leading-byte+))
        (incf end)))
    end))

;; Whether COUNT bytes are the same from START of BYTES and from OTHER-START of OTHER.
(defun same-bytes-p (bytes start other other-start count)
  (dotimes (i count t)
    (unless (eq (byte-ref bytes (+ start i)) (byte-ref other (+ other-start i)))
      (return nil))))

;; Whether the string SET holds the character that lies from START to END of BYTES.
(defun character-in-set-p (bytes start end set)
  (let ((width (- end start)))
    (dotimes (i (1+ (- (string-length set) width)) nil)
      (when (same-bytes-p bytes start (string-bytes set) (+ (string-start set) i) width)
        (return t)))))
