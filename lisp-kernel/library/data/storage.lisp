;;; What a program can ask of the collector.

;; Returns the words that may be allocated before the next collection.
(defun reclaim ()
  (%collect)
  (%room))

;; Collects after every COUNT words, to test the collector, or with NIL as seldom as it likes.
(defun collectevery (count)
  (prog1 *collect-every*
    (setq *collect-every* (and count (imax 1 (imin count +section+))))
    (%collect)))

;; The collector is silent and sizes the heap itself, so these only remember what they are told.
(defvar *collector-message* nil)
(defvar *least-free* 0)

(defun gcgag (message) (prog1 *collector-message* (setq *collector-message* message)))
(defun minfs (words) (prog1 *least-free* (when words (setq *least-free* words))))

;; The heap that has been taken, in list cells.
(defun conscount () (lsh (words-allocated) -1))
