;;; Where each cell is as the steps go by. A cell is stored in the frame only when a call or a lack
;;; of accumulators demands it, and the frame is made only then.

(defvar *held* nil)                     ; pairs of cell and accumulator, newest first
(defvar *stored* nil)                   ; the cells whose slots are up to date
(defvar *framed* nil)
(defvar *slots* nil)                    ; for each slot, in order, the last step that needs it

;; What a label expects of every way to it.
(defrecord state held stored framed)

;; The first accumulators are wanted for arguments, so other cells avoid them.
(defconstant +accumulator-order+ '(4 3 5 2 6 1 7))
(defconstant +held-through-loop+ 5)

(defun accumulator-of (cell) (cdr (assoc cell *held*)))

(defun occupant (accumulator)
  (car (find-first (pair *held*) (eq (cdr pair) accumulator))))

(defun keep-only (live)
  (unless (for-all (pair *held*) (memb (car pair) live))
    (setq *held* (filter-list (pair *held*) (memb (car pair) live)))))

(defun release (cell)
  (when (assoc cell *held*)
    (setq *held* (filter-list (pair *held*) (neq (car pair) cell)))))

(defun hold (cell accumulator)
  (push (cons cell accumulator) *held*)
  accumulator)

;; Notes that CELL has a new value, in ACCUMULATOR.
(defun hold-new-value (cell accumulator)
  (release cell)
  (setq *stored* (without-cell cell *stored*))
  (unless (cell-hint cell) (setf (cell-hint cell) accumulator))
  (hold cell accumulator))

;;; The frame

(defun open-frame ()
  (unless *framed*
    (emit +adjsp+ +p+ '(frame . 1))
    (setq *framed* t)))

(defun close-frame ()
  (when *framed*
    (emit +adjsp+ +p+ '(frame . -1))
    (setq *framed* nil)))

;; The number of a slot that is free for all of CELL's life.
(defun claim-slot (cell)
  (let ((slots *slots*) (number 0))
    (while (and slots (>= (car slots) (cell-first cell)))
      (pop slots)
      (incf number))
    (cond (slots (setf (car slots) (cell-last cell)))
          ((< number +largest-frame+) (setq *slots* (%nconc *slots* (list (cell-last cell)))))
          (t (error "Too many values at once in" (procedure-name *procedure*))))
    number))

(defun slot-address (cell)
  (unless (cell-slot cell) (setf (cell-slot cell) (claim-slot cell)))
  (indexed +p+ (- (cell-slot cell))))

(defun store-cell (cell)
  (unless (memb cell *stored*)
    (open-frame)
    (emit +movem+ (accumulator-of cell) (slot-address cell))
    (push cell *stored*)))

;;; Accumulators

;; Where OPERAND is just now, as an address.
(defun place-of (operand)
  (cond ((cell-p operand) (or (accumulator-of operand) (slot-address operand)))
        ((cdr operand) operand)
        (t +nil+)))

;; Frees the accumulator of the cell that came there longest ago, unless it is among NEEDED.
(defun evict (needed)
  (let ((pair (find-first (pair (reverse *held*)) (not (memb (car pair) needed)))))
    (store-cell (car pair))
    (release (car pair))
    (cdr pair)))

(defun vacant (accumulator) (and accumulator (not (occupant accumulator)) accumulator))

;; A free accumulator for CELL: the one that suits it, or else SECOND-BEST, or else any.
(defun choose-accumulator (cell second-best needed)
  (or (vacant (cell-hint cell))
      (vacant second-best)
      (find-first (accumulator +accumulator-order+) (vacant accumulator))
      (evict needed)))

;; Brings OPERAND into an accumulator if it is a cell, and keeps those in NEEDED where they are.
(defun fetch (operand needed)
  (when (and (cell-p operand) (not (accumulator-of operand)))
    (let ((accumulator (choose-accumulator operand nil needed)))
      (emit +move+ accumulator (slot-address operand))
      (hold operand accumulator))))

;; Loads several accumulators at once. Each of MOVES pairs one with a place.
(defun emit-moves (moves)
  (let ((pending (filter-list (move moves) (and (nlistp (cdr move)) (neq (car move) (cdr move))))))
    (while pending
      (setq pending (emit-one-move pending))))
  (dolist (move moves)
    (when (listp (cdr move)) (emit-load (car move) (cdr move)))))

;; Makes a move whose destination no other reads, or breaks a cycle. Returns the moves left.
(defun emit-one-move (moves)
  (let ((ready (find-first (move moves) (for-all (other moves) (neq (cdr other) (car move))))))
    (cond (ready (emit +move+ (car ready) (cdr ready))
                 (filter-list (move moves) (neq move ready)))
          (t (destructure ((to . from) . others) moves
               (emit +exch+ to from)
               (append-map (move others)
                 (let ((source (if (eq (cdr move) to) from (cdr move))))
                   (unless (eq source (car move)) (list (cons (car move) source))))))))))

;;; Labels

(defun adopt-state (label)
  (let ((live (label-live label)))
    (setf (label-state label)
          (make-state (filter-list (pair *held*) (memb (car pair) live))
                      (filter-list (cell live) (memb cell *stored*))
                      *framed*))))

(defun conform-to (state)
  (dolist (cell (state-stored state))
    (store-cell cell))
  (emit-moves (map-list (pair (state-held state)) (cons (cdr pair) (place-of (car pair)))))
  (if (state-framed state) (open-frame) (close-frame)))

;; Does before a loop what would otherwise be done each time round it.
(defun prepare-loop (label)
  (keep-only (label-live label))
  (dolist (cell (label-live label))
    (cond ((neq (label-loops label) 'calls)
           (when (< (length *held*) +held-through-loop+) (fetch cell nil)))
          ((< (cell-writes cell) 2) (store-cell cell) (release cell))
          (t (open-frame)))
    (when (and (> (cell-writes cell) 1) (accumulator-of cell))
      (setq *stored* (without-cell cell *stored*)))))

;; Gets ready to fall or jump to LABEL. The first way there decides where its cells are.
(defun approach (label)
  (cond ((label-state label) (conform-to (label-state label)))
        (t (when (label-loops label) (prepare-loop label))
           (adopt-state label))))

;; Where a test must jump to reach LABEL.
(defun edge-to (label)
  (if (label-state label)
      (let ((adjustments (let ((*code* nil) (*stored* *stored*) (*framed* *framed*))
                           (conform-to (label-state label))
                           *code*)))
        (if adjustments
            (rarely (setq *code* (%nconc adjustments *code*)) (emit-jump label))
            label))
      (progn (adopt-state label) label)))

;; A label that is only jumped back to finds everything in the frame.
(defun resume-at (label)
  (unless (label-state label)
    (setf (label-state label) (make-state nil (label-live label) t)))
  (let ((state (label-state label)))
    (setq *held* (state-held state))
    (setq *stored* (state-stored state))
    (setq *framed* (state-framed state))
    (emit-label label)))
