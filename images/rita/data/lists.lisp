;;; List values. They never change, but share their cells, so that a member is put on or taken off
;;; either end in constant time.

;; CELLS is in use from LOW to HIGH. PLACES, once made, gives each scalar's key its indexes.
(defrecord shelf cells low high places)

;; The members on SHELF from START to END.
(defrecord series shelf start end)

(defconstant +longest-searched-series+ 16)

(definline series-size (series) (- (series-end series) (series-start series)))

(defun series-members (series)
  (let ((cells (shelf-cells (series-shelf series))) (index (series-end series)) (members nil))
    (while (> index (series-start series))
      (push (vref cells (decf index)) members))
    members))

;; A series of MEMBERS, with ROOM free cells at each end.
(defun list-series (members room)
  (let* ((start (or room 0))
         (end start)
         (cells (make-vector (+ (length members) start start) nil)))
    (dolist (member members)
      (setf (vref cells end) member)
      (incf end))
    (make-series (make-shelf cells start end) start end)))

(defun roomy-series (series) (list-series (series-members series) (+ (series-size series) 2)))

(defun shelve (shelf index member)
  (setf (vref (shelf-cells shelf) index) member)
  (when (shelf-places shelf) (note-places (shelf-places shelf) member index)))

(defun series-with-last (series member)
  (let ((shelf (series-shelf series)) (end (series-end series)))
    (cond ((and (eq end (shelf-high shelf)) (< end (vector-length (shelf-cells shelf))))
           (shelve shelf end member)
           (make-series shelf (series-start series) (incf (shelf-high shelf))))
          (t (series-with-last (roomy-series series) member)))))

(defun series-with-first (series member)
  (let ((shelf (series-shelf series)) (start (series-start series)))
    (cond ((and (eq start (shelf-low shelf)) (> start 0))
           (shelve shelf (1- start) member)
           (make-series shelf (decf (shelf-low shelf)) (series-end series)))
          (t (series-with-first (roomy-series series) member)))))

;; SERIES with MEMBER after COUNT of the others.
(defun series-with (series count member)
  (cond ((eq count (series-size series)) (series-with-last series member))
        ((eq count 0) (series-with-first series member))
        (t (let ((members (series-members series)))
             (list-series (append (take-first count members)
                                  (cons member (drop-first count members))))))))

;; SERIES without the member at POSITION, counted from 1.
(defun series-without (series position)
  (let ((shelf (series-shelf series)) (start (series-start series)) (end (series-end series)))
    (cond ((eq position 1) (make-series shelf (1+ start) end))
          ((eq position (- end start)) (make-series shelf start (1- end)))
          (t (let ((members (series-members series)))
               (list-series (append (take-first (1- position) members)
                                    (drop-first position members))))))))

;; The position, from 1, of the first member that is VALUE; or nil.
(defun series-position (series value)
  (dotimes (i (series-size series))
    (when (same-value-p value (vref (shelf-cells (series-shelf series))
                                    (+ (series-start series) i)))
      (return (1+ i)))))

(defun note-places (places member index)
  (poll-interrupt)
  (if (series-p member)
      (dolist (inner (series-members member)) (note-places places inner index))
      (push index (table-get places (value-key member)))))

(defun shelf-place-table (shelf)
  (or (shelf-places shelf)
      (let ((places (make-equal-table)) (low (shelf-low shelf)))
        (dotimes (i (- (shelf-high shelf) low))
          (note-places places (vref (shelf-cells shelf) (+ low i)) (+ low i)))
        (setf (shelf-places shelf) places))))

;; Whether SCALAR is in SERIES, at any depth.
(defun series-holds-p (series scalar)
  (poll-interrupt)
  (if (> (series-size series) +longest-searched-series+)
      (for-any (index (table-get (shelf-place-table (series-shelf series)) (value-key scalar)))
        (and (>= index (series-start series)) (< index (series-end series))))
      (for-any (member (series-members series))
        (if (series-p member) (series-holds-p member scalar) (same-value-p member scalar)))))
