;;; Lisp data in binary files. A file is a line of text, "KIND VERSION LAYOUT HASH", and then the
;;; datum, whose bytes have that content hash. Each object is a tag and what the tag calls for.
;;; Atoms and records are numbered as they first appear, and after that only the number is written.

(defconstant +data-layout+ 1)

(define-constants
  +data-nil+ 0
  +data-known+ 1                        ; the number of an atom or record
  +data-list+ 2                         ; the length, the elements, and what ends it
  +data-atom+ 3                         ; the length and bytes of the name
  +data-string+ 4
  +data-bytes+ 5
  +data-natural+ 6
  +data-negative+ 7                     ; the complement
  +data-float+ 8                        ; the bits, as an integer
  +data-vector+ 9                       ; the length and the elements
  +data-record+ 10                      ; the type, the length and the fields
  +data-first-short+ 16)                ; this and later tags stand for the first numbers

;;; Writing.

;; Seven bits to a byte, the least first; the high bit says that more follow.
(defun data-write-count (n out)
  (while (> n 127)
    (write-byte (logor 128 (logand n 127)) out)
    (setq n (lsh n -7)))
  (write-byte n out))

(defun data-write-tagged (tag n out)
  (write-byte tag out)
  (data-write-count n out))

(defun data-write-text (tag string out)
  (data-write-tagged tag (string-length string) out)
  (write-bytes string out))

;; Writes X's number and returns T if it has one, and otherwise gives it the next.
(defun data-write-known (x numbers out)
  (let ((number (table-get numbers x)))
    (cond ((null number) (table-put numbers x (table-count numbers)))
          ((< number (- 256 +data-first-short+)) (write-byte (+ number +data-first-short+) out))
          (t (data-write-tagged +data-known+ number out)))
    number))

(defun data-write-record (record numbers out)
  (write-byte +data-record+ out)
  (data-write-text +data-atom+ (text-of (record-type record)) out)
  (data-write-count (record-length record) out)
  (dotimes (i (record-length record)) (data-write (record-ref record i) numbers out)))

(defun data-write (x numbers out)
  (cond ((null x) (write-byte +data-nil+ out))
        ((listp x)
         (data-write-tagged +data-list+ (length x) out)
         (while (listp x) (data-write (pop x) numbers out))
         (data-write x numbers out))
        ((litatom x)
         (or (data-write-known x numbers out) (data-write-text +data-atom+ (text-of x) out)))
        ((fixp x) (if (< x 0)
                      (data-write-tagged +data-negative+ (logxor x -1) out)
                      (data-write-tagged +data-natural+ x out)))
        ((floatp x) (write-byte +data-float+ out) (data-write (float-bits x) numbers out))
        ((string-p x) (data-write-text +data-string+ x out))
        ((bytes-p x) (data-write-text +data-bytes+ (bytes-string x) out))
        ((vector-p x)
         (data-write-tagged +data-vector+ (vector-length x) out)
         (dotimes (i (vector-length x)) (data-write (vref x i) numbers out)))
        ((record-type x) (or (data-write-known x numbers out) (data-write-record x numbers out)))
        (t (lisp-error +illegal-arg+ x))))

(defun write-data-file (name kind version datum)
  (let ((body (with-output-to-string (out) (data-write datum (make-eq-table) out))))
    (with-output-file (out name)
      (write-format out "~a ~a ~a ~a\n" kind version +data-layout+ (content-hash body))
      (write-bytes body out))))

;;; Reading.

(defrecord data-source bytes index known count)

(definline data-read-byte (source)
  (let ((index (data-source-index source)))
    (setf (data-source-index source) (1+ index))
    (byte-ref (data-source-bytes source) index)))

(defun data-read-count (source)
  (let ((byte (data-read-byte source)))
    (if (< byte 128) byte (+ (- byte 128) (lsh (data-read-count source) 7)))))

;; The next text, shared with the file's.
(defun data-read-text (source)
  (let* ((length (data-read-count source))
         (start (data-source-index source)))
    (incf (data-source-index source) length)
    (make-string (data-source-bytes source) start length)))

;; Gives X the next number.
(defun data-note (x source)
  (let ((count (data-source-count source)))
    (when (eq count (vector-length (data-source-known source)))
      (setf (data-source-known source) (grow-vector (data-source-known source) (* 2 count))))
    (incf (data-source-count source))
    (setf (vref (data-source-known source) count) x)
    x))

(defun data-read-list (source)
  (let* ((count (data-read-count source))
         (list (list (data-read source)))
         (last list))
    (dotimes (i (1- count))
      (setf (cdr last) (list (data-read source)))
      (setq last (cdr last)))
    (setf (cdr last) (data-read source))
    list))

(defun data-read-vector (source)
  (let ((vector (make-vector (data-read-count source) nil)))
    (dotimes (i (vector-length vector) vector)
      (setf (vref vector i) (data-read source)))))

(defun data-read-record (source)
  (data-read-byte source)
  (let* ((type (intern-string (data-read-text source)))
         (record (data-note (make-record type (data-read-count source)) source)))
    (dotimes (i (record-length record) record)
      (setf (record-ref record i) (data-read source)))))

(defun data-read (source)
  (let ((tag (data-read-byte source)))
    (if (>= tag +data-first-short+)
        (vref (data-source-known source) (- tag +data-first-short+))
        (case tag
          (+data-nil+ nil)
          (+data-list+ (data-read-list source))
          (+data-known+ (vref (data-source-known source) (data-read-count source)))
          (+data-natural+ (data-read-count source))
          (+data-negative+ (logxor (data-read-count source) -1))
          (+data-atom+ (data-note (intern-string (data-read-text source)) source))
          (+data-string+ (string-append (data-read-text source)))
          (+data-bytes+ (string-bytes (string-append (data-read-text source))))
          (+data-float+ (bits-float (data-read source)))
          (+data-vector+ (data-read-vector source))
          (+data-record+ (data-read-record source))
          (t (lisp-error +illegal-arg+ tag))))))

(defun data-decode (text kind version)
  (let* ((end (or (find-char #\newline text) 0))
         (header (sub-string text 0 end))
         (body (sub-string text (min (1+ end) (string-length text))))
         (expected (format-string "~a ~a ~a " kind version +data-layout+)))
    (cond ((not (string-prefix-p (string-append kind " ") header)) 'damaged)
          ((not (string-prefix-p expected header)) 'stale)
          ((not (string= header (string-append expected (content-hash body)))) 'damaged)
          (t (list (data-read (make-data-source (string-bytes body) (string-start body)
                                                (make-vector 256 nil) 0)))))))

(defun read-data-file (name kind version)
  (catch-error (number culprit) (data-decode (read-file-bytes name) kind version)
    (case number
      (+file-not-found+ 'missing)
      ((+illegal-arg+ +file-wont-open+) 'damaged)
      (t (lisp-error number culprit)))))
