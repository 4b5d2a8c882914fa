;;; Program files in memory: their pieces, which are noticed, and which defined each ruleset.

;; FILE is the name of the text, and its other files differ from that only in extension.
(defrecord program file text pieces)

;; A unit with its SOURCE text, its EXTENT, and its compiled OBJECT if it has one.
(defrecord piece unit source extent object)

;; The programs that are noticed, newest first.
(defvar *programs* nil)

;; From a ruleset's key to the pair of the piece and the program that last defined it.
(defvar *definers* (make-eq-table))

(defun program-name (program)
  (string-upcase (file-base-name (program-file program))))

(defun sibling-file (file extension)
  (string-append (without-extension file) "." extension))

(defun piece-key (piece) (unit-key (piece-unit piece)))
(defun piece-span (piece) (extent-span (piece-extent piece)))
(defun piece-usable-p (piece) (and (unit-code (piece-unit piece)) t))

(defun program-rulesets (program)
  (filter-list (piece (program-pieces program)) (piece-key piece)))

(defun program-rules (program)
  (filter-list (piece (program-pieces program)) (eq (unit-kind (piece-unit piece)) 'rule)))

(defun program-compiled-p (program)
  (and (program-pieces program)
       (for-all (piece (program-pieces program)) (piece-object piece))))

(defun compile-status (compiled)
  (if compiled "compiled" "NOT compiled"))

(defun report-program-faults (program)
  (report-faults (map-list (piece (program-pieces program)) (piece-unit piece))
                 (program-file program) (program-text program)))

;;; Parsing.

(defun pieces-by-source (pieces)
  (let ((table (make-equal-table)))
    (dolist (piece pieces table)
      (unless (unit-faults (piece-unit piece)) (table-put table (piece-source piece) piece)))))

;; A unit whose text is that of a piece in KNOWN takes over its translation, and is not parsed.
(defun parsed-piece (unit extent text known)
  (let* ((source (sub-string text (unit-start unit) (unit-end unit)))
         (old (and known (null (unit-faults unit)) (table-get known source))))
    (if old
        (setf (unit-code unit) (unit-code (piece-unit old)))
        (translate-unit unit text))
    (make-piece unit source extent (and old (piece-object old)))))

(defun parsed-pieces (text old-pieces)
  (let* ((units (split-program text))
         (extents (unit-extents units text))
         (known (and old-pieces (pieces-by-source old-pieces))))
    (map-list (unit units) (parsed-piece unit (pop extents) text known))))

;;; Noticing and defining.

(defun noticed-program (name)
  (find-first (program *programs*) (string-equal-ci (program-name program) name)))

(defun forget-program (name)
  (setq *programs* (remove-eq (noticed-program name) *programs*)))

(defun notice-program (program)
  (forget-program (program-name program))
  (push program *programs*))

(defun install-piece (piece program)
  (install-unit (piece-unit piece) (program-file program) (piece-object piece))
  (table-put *definers* (piece-key piece) (cons piece program)))

(defun install-program (program)
  (dolist (piece (program-rulesets program))
    (when (piece-usable-p piece) (install-piece piece program))))

(defun run-piece (piece program)
  (when (piece-usable-p piece)
    (run-unit (piece-unit piece) (program-file program) (piece-object piece))))

(defun defined-by-p (piece program)
  (eq (cdr (table-get *definers* (piece-key piece))) program))

;; Puts REVISED in the place of PROGRAM, and names the rulesets that are new or changed. The others
;; are installed again only to learn their lines, and not if another file has since defined them.
(defun adopt-revision (program revised)
  (let ((known (pieces-by-source (program-pieces program))))
    (setf (program-file program) (program-file revised))
    (setf (program-text program) (program-text revised))
    (setf (program-pieces program) (program-pieces revised))
    (dolist (piece (program-rulesets program))
      (cond ((not (piece-usable-p piece)))
            ((not (table-get known (piece-source piece)))
             (write-line (unit-title (piece-unit piece)))
             (install-piece piece program))
            ((defined-by-p piece program) (install-piece piece program))))))
