;;; COMND's blocks, which live in the scratch pages because the collector must not move them.

(define-constants +line-bytes+ 2000 +page-words+ 512)

;; Where each block is.
(define-constants
  +state-block+ +scratch+
  +file-block+ (+ +scratch+ 16)
  +prompt-buffer+ (+ +scratch+ 48)
  +line-buffer+ (+ +scratch+ 64)
  +atom-buffer+ (+ +scratch+ 576)
  +field-area+ (+ +scratch+ 1088)       ; descriptors, tables and strings, made for each field
  +window-page+ (+ +scratch+ (* 7 +page-words+)))

;; Words of the state block, and its flags.
(define-constants +cmflg+ 0 +cmioj+ 1 +cmrty+ 2 +cmbfp+ 3 +cmptr+ 4)
(define-bits +cm-esc+ 0 +cm-nop+ 1 +cm-rpt+ 3)

;; The functions.
(define-constants
  +cmkey+ 0 +cmnum+ 1 +cmnoi+ 2 +cmfil+ 6 +cmcfm+ #o10 +cmdir+ #o11 +cmcma+ #o13 +cmini+ #o14
  +cmdev+ #o16 +cmtxt+ #o17 +cmtad+ #o20 +cmtok+ #o23)

;; The flags of a function, and those of a keyword.
(define-bits +cm-nsf+ 12 +cm-po+ 14 +cm-hpp+ 15 +cm-dpp+ 16 +cm-sdh+ 17)
(define-bits +cm-fw+ 7 +cm-abr+ 33 +cm-inv+ 35)

(defvar *field-free* +field-area+)

;; Stores WORDS from ADDRESS on.
(defun store-words (address words)
  (dolist (word words)
    (%poke address word)
    (incf address)))

;; The address, within its section, of COUNT new words of the field area.
(defun field-words (count)
  (when (> (+ *field-free* count) +window-page+) (complain "Command too long"))
  (prog1 (right-half *field-free*) (incf *field-free* count)))

(defun scratch-address (local) (halves (left-half +scratch+) local))

;; The address of a copy of WORDS in the field area.
(defun field-block (words)
  (let ((block (field-words (length words))))
    (store-words (scratch-address block) words)
    block))

;; A pointer to the first byte at ADDRESS.
(defun first-byte-pointer (address size)
  (logor (llsh 36 30) (llsh size 24) (right-half address)))

;; Stores TEXT and a null through POINTER, and returns that.
(defun store-text (pointer text)
  (checked-jsys +sout+ pointer (asciz-bytes text) 0)
  pointer)

;; The text, in 8-bit bytes, at ADDRESS.
(defun stored-text (address)
  (monitor-text (lambda (buffer) (jsys +sout+ buffer (first-byte-pointer address 8) 0))))

;; A pointer to a copy of TEXT in the field area, in bytes of SIZE bits; 0 for NIL.
(defun field-text (text size)
  (if text
      (let ((words (field-words (1+ (iquotient (string-length text) 4)))))
        (store-text (first-byte-pointer words (or size 8)) text))
      0))

;; A table's word for NAME, whose flags and text go in the field area.
(defun keyword-entry (name flags data)
  (let ((block (field-block (list (logor +cm-fw+ flags)))))
    (field-text name 7)
    (halves block data)))

;; A TBLUK table of the sorted NAMES. ABBREVIATIONS pairs some of them with those they stand for.
(defun keyword-table (names abbreviations)
  (let* ((count (length names)) (table (field-words (1+ count))))
    (store-words (scratch-address table)
                 (cons (halves count count)
                       (map-list (name names)
                         (let ((full (cdr (assoc name abbreviations))))
                           (if full
                               (keyword-entry (text-of name) (logor +cm-abr+ +cm-inv+)
                                              (+ table 1 (list-position full names)))
                               (keyword-entry (text-of name) 0 0))))))
    table))

;; A function descriptor block. HELP is typed before the function's own help.
(defun descriptor (function data help flags)
  (field-block (list (logor (llsh function 27) (or flags 0) (if help +cm-hpp+ 0))
                     (or data 0) (field-text help) 0 0)))

(defun add-to-word (address bits) (%poke address (logor (%peek address) bits)))

;; Chains DESCRIPTORS, and gives them a DEFAULT.
(defun link-descriptors (descriptors default)
  (let ((block (scratch-address (car descriptors))))
    (when default
      (add-to-word block +cm-dpp+)
      (%poke (+ block 3) (field-text default)))
    (when (cdr descriptors)
      (add-to-word block (link-descriptors (cdr descriptors) nil)))
    (car descriptors)))

;; Fills in the state block.
(defun set-up-comnd ()
  (let ((line (first-byte-pointer +line-buffer+ 8)))
    (store-words +state-block+
                 (list 0 0 (first-byte-pointer +prompt-buffer+ 8) line line +line-bytes+ 0
                       (first-byte-pointer +atom-buffer+ 8) +line-bytes+
                       (right-half +file-block+)))))

(defun field-atom () (stored-text +atom-buffer+))

;; Whether the last field was ended by ESC.
(defun field-recognized-p () (bit-set-p (%peek (+ +state-block+ +cmflg+)) +cm-esc+))

;; What the last field gave: its value or its error code.
(defvar *field-value* nil)

;; Parses a field that is one of DESCRIPTORS, and returns the index of that one, or NIL.
(defun try-field (descriptors default)
  (flush-output *terminal*)
  (let ((called (jsys +comnd+ (right-half +state-block+) (link-descriptors descriptors default))))
    (setq *field-free* +field-area+)
    (cond (called)
          ((eq (last-error-code) +end-of-commands+) (throw 'end-of-commands nil))
          (t (complain-of-monitor)))
    (setq *field-value* (jsys-result 2))
    (cond ((bit-set-p (jsys-result 1) +cm-rpt+) (throw 'reparse nil))
          ((bit-set-p (jsys-result 1) +cm-nop+) nil)
          (t (list-position (right-half (jsys-result 3)) descriptors)))))
