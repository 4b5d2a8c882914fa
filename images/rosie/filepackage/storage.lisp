;;; The .PARSE, .MAP and .COMPILE files, which docs/formats.md describes.
;;;
;;; Each holds a stamp of the text that it was made from. So they need not be replaced together:
;;; one that a kill left behind is seen to be stale.

(define-constants +parse-version+ 1 +map-version+ 1 +compile-version+ 1)

(defun text-stamp (text)
  (list (string-length text) (content-hash text)))

(defun program-stamp (program)
  (text-stamp (program-text program)))

;;; .PARSE and .MAP.

(defun write-parse-file (program)
  (write-data-file (sibling-file (program-file program) "parse") "ROSIE-PARSE" +parse-version+
                   (list +translation-version+ (program-stamp program)
                         (map-list (piece (program-pieces program))
                           (cons (piece-source piece) (piece-unit piece))))))

;; The stamp and the pieces, without extents, that FILE's .PARSE holds; nil if it is unusable.
(defun read-parse-file (file)
  (destructure ((version stamp entries))
      (listp (read-stored-file (sibling-file file "parse") "ROSIE-PARSE" +parse-version+))
    (and (equal version +translation-version+)
         (list stamp (map-list (entry entries) (make-piece (cdr entry) (car entry)))))))

(defun write-map-file (program)
  (write-data-file (sibling-file (program-file program) "map") "ROSIE-MAP" +map-version+
                   (list (program-stamp program)
                         (map-list (piece (program-pieces program))
                           (cons (piece-span piece) (extent-rule-spans (piece-extent piece)))))))

;; Gives PIECES their extents from FILE's .MAP, and is nil if that is not of the text with STAMP.
(defun apply-map-file (file stamp pieces)
  (destructure ((map-stamp entries))
      (listp (read-stored-file (sibling-file file "map") "ROSIE-MAP" +map-version+))
    (when (and (equal map-stamp stamp) (eq (length entries) (length pieces)))
      (dolist (piece pieces t)
        (let ((entry (pop entries)))
          (setf (piece-extent piece) (make-extent (car entry) (cdr entry))))))))

;; Writes PROGRAM's files, but not its text if that is still OLD-TEXT.
(defun write-program (program old-text)
  (unless (and old-text (string= old-text (program-text program)))
    (write-text-file (program-file program) (program-text program)))
  (write-parse-file program)
  (write-map-file program))

;;; .COMPILE.

(defun code-versions ()
  (list +translation-version+ +object-version+))

(defun write-compile-file (program)
  (write-data-file (sibling-file (program-file program) "compile") "ROSIE-COMPILE"
                   +compile-version+
                   (list (code-versions) (program-stamp program)
                         (map-list (piece (program-pieces program))
                           (cons (piece-source piece) (piece-object piece))))))

;; The stamp and the pairs of source and object in FILE's .COMPILE; else MISSING or DAMAGED.
(defun read-compile-file (file)
  (let ((stored (read-stored-file (sibling-file file "compile") "ROSIE-COMPILE" +compile-version+)))
    (cond ((eq stored 'missing) 'missing)
          ((equal (caar stored) (code-versions)) (cdar stored))
          (t 'damaged))))

;; Gives each piece of PROGRAM the object that ENTRIES have for its source.
(defun apply-objects (program entries)
  (let ((objects (make-equal-table)))
    (dolist (entry entries) (table-put objects (car entry) (cdr entry)))
    (dolist (piece (program-pieces program))
      (setf (piece-object piece) (table-get objects (piece-source piece))))))
