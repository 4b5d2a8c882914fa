;;; How often each atom appears in STM. A production holds the tallies of its own atoms, so the
;;; filter looks nothing up.

;; CELL's CAR is the count, or NIL for none. A literal atom's cell is part of its property list.
;; TAILS are those of the items that start with the atom, as of SEARCH.
(defrecord tally cell search tails)

(defvar *tallies* (make-eq-table))

;; The list that the tallies describe. Any other is counted afresh, however it became the STM.
(defvar *counted-stm* 'none)

;; The manual's %STM, which is how that name is read.
(defconstant +count-property+ 'stm)

;; Numbers share a few tallies, which can only let a production through.
(define-constants +number-tallies+ 1024 +largest-exact-float+ 100000000)

;; Numbers that are EQUAL have the same key.
(defun tally-key (atom)
  (cond ((litatom atom) atom)
        ((and (< (- +largest-exact-float+) atom) (< atom +largest-exact-float+))
         (logand (fix atom) (1- +number-tallies+)))
        (t 0)))

(defun new-tally (key)
  (let ((cell (list nil)))
    (when (litatom key)
      (setproplist key (nconc (getproplist key) (cons +count-property+ cell))))
    (table-put *tallies* key (make-tally cell nil nil))))

(defun tally-of (atom)
  (let ((key (tally-key atom)))
    (or (table-get *tallies* key) (new-tally key))))

;; Whether X is something that has a tally.
(defun tallied-p (x) (and x (atom x)))

(defun count-atoms (x change)
  (while (listp x)
    (count-atoms (pop x) change))
  (when (tallied-p x)
    (let* ((cell (tally-cell (tally-of x)))
           (count (+ (or (car cell) 0) change)))
      (setf (car cell) (and (> count 0) count)))))

;; For when the STM may have been changed in place.
(defun distrust-counts () (setq *counted-stm* 'none))

(defun ensure-counted (items)
  (unless (eq items *counted-stm*)
    (distrust-counts)
    (do-table (key tally *tallies*)
      (setf (car (tally-cell tally)) nil))
    (count-atoms items 1)
    (setq *counted-stm* items)))

(defun tails-starting-with (head items)
  (let ((tails nil))
    (while (listp items)
      (when (or (null head) (eq (caar items) head)) (push items tails))
      (pop items))
    (dreverse tails)))

;; The tails whose items start with HEAD, whose TALLY remembers them for other patterns. SEARCH is a
;; list of the STM that is made afresh for each search of the productions.
(definline candidate-tails (head tally search)
  (unless (eq (tally-search tally) search)
    (setf (tally-tails tally) (tails-starting-with head (car search)))
    (setf (tally-search tally) search))
  (tally-tails tally))
