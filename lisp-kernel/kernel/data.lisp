;;; Vectors, bytes, strings and records as functions. Calls of most of them are open-coded.

(defun vref (vector index) (vref vector index))
(defun set-vref (vector index value) (set-vref vector index value))
(defun vector-length (vector) (vector-length vector))
(defun byte-ref (bytes index) (byte-ref bytes index))
(defun bytes-length (bytes) (bytes-length bytes))
(defun funcall (function . arguments) (%apply function arguments))
(defun prog1 (value) value)

(define-setter vref set-vref)
(define-setter byte-ref set-byte)

(defrecord string bytes start length)

(definline stringp (x) (and (string-p x) x))

;; Whether A and B are strings with the same characters.
(defun same-text-p (a b)
  (and (string-p a) (string-p b) (eq (string-length a) (string-length b))
       (dotimes (i (string-length a) t)
         (unless (eq (byte-ref (string-bytes a) (+ (string-start a) i))
                     (byte-ref (string-bytes b) (+ (string-start b) i)))
           (return nil)))))

(defun record-length (record)
  (if (eq (%tag record) +record-tag+)
      (logand (%header record) +record-length-mask+)
      (lisp-error +illegal-arg+ record)))

;; The word of RECORD that holds field INDEX.
(definline field-word (record index)
  (if (and (eq (%tag index) 0) (< index (record-length record)))
      (1+ index)
      (lisp-error +illegal-arg+ index)))

(defun record-ref (record index) (%word record (field-word record index)))
(defun set-record-ref (record index value) (%set-word record (field-word record index) value))
(define-setter record-ref set-record-ref)

(defun float-bits (x) (%peek (1+ (%address (float x)))))

(defun function-name (function)
  (if (compiled-p function) (%word (function-code function) +code-name+) function))

(defun map-atoms (function)
  (dotimes (bucket +atom-buckets+)
    (let ((atom (%word +atom-table+ bucket)))
      (while (neq atom 0)
        (funcall function atom)
        (setq atom (%word atom +next-atom+))))))
