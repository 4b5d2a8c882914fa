;;; Editor commands that move along the edit chain without searching.

(defvar *edit-marks* nil)
(defvar *edit-printed* nil)             ; the last two chains that were printed, newest first

;; Whether the first link of CHAIN is a tail of the second, rather than an element.
(defun edit-tail-p (chain)
  (destructure (link above) chain
    (cond ((null (cdr chain)) nil)
          ((listp link) (tailp link (cdr above)))
          (t (and (eq link (cdr (last above)))
                  (or (eq link *edit-last-tail*) (not (memb link above))))))))

;; The tail of the next larger expression that starts with the current one.
(defun edit-cell ()
  (destructure (link above) *edit-chain*
    (cond ((edit-tail-p *edit-chain*) link)
          ((and (listp *edit-last-tail*) (eq (car *edit-last-tail*) link)
                (tailp *edit-last-tail* above))
           *edit-last-tail*)
          ((memb link above))
          (t (edit-fail)))))

;; What a command that acts on "the current expression" means: a tail stands for its first element.
(defun edit-element ()
  (if (and (listp (edit-current)) (edit-tail-p *edit-chain*))
      (car (edit-current))
      (edit-current)))

;; CHAIN, from the next left parenthesis outward.
(defun edit-enclosing (chain)
  (setq chain (or (cdr chain) (edit-fail)))
  (while (edit-tail-p chain)
    (pop chain))
  chain)

;; The longest part of CHAIN, from the top, that changes have not cut off.
(defun edit-sound-chain (chain)
  (if (null (cdr chain))
      chain
      (let ((above (edit-sound-chain (cdr chain))))
        (if (and (eq above (cdr chain)) (or (memb (car chain) (car above)) (edit-tail-p chain)))
            chain
            above))))

(defun edit-enter (cell chain)
  (unless (listp cell) (edit-fail))
  (setq *edit-last-tail* cell)
  (setq *edit-chain* (cons (car cell) chain)))

(defun edit-enter-tail (cell chain)
  (setq *edit-chain* (if (eq cell (car chain)) chain (cons cell chain))))

;; Element N's cell of LIST; a negative N counts from the end.
(defun edit-numbered-cell (list n)
  (let ((index (if (< n 0) (+ (length list) n 1) n)))
    (or (and (> index 0) (listp list) (listp (nth list index)))
        (edit-fail))))

(defun edit-descend (n)
  (cond ((not (= n 0)) (edit-enter (edit-numbered-cell (edit-current) n) *edit-chain*))
        ((cdr *edit-chain*) (pop *edit-chain*))
        (t (edit-fail))))

(defun edit-up ()
  (unless (edit-tail-p *edit-chain*)
    (edit-enter-tail (edit-cell) (cdr *edit-chain*))))

;; Moves DISTANCE elements along the enclosing list.
(defun edit-step (distance)
  (let* ((above (edit-enclosing *edit-chain*))
         (index (+ (- (length (car above)) (length (edit-cell))) 1 distance)))
    (when (< index 1) (edit-fail))
    (edit-enter (edit-numbered-cell (car above) index) above)))

;; Makes CHAIN current, and lets \ come back.
(defun edit-jump (chain)
  (unless (listp chain) (edit-fail))
  (when (cdr *edit-chain*) (setq *edit-unfind* *edit-chain*))
  (setq *edit-chain* chain))

;; Runs FUNCTION, which moves, as one jump that is made whole or not at all.
(defun edit-jump-by (function)
  (let ((start *edit-chain*))
    (unless (edit-try function) (edit-fail))
    (edit-jump (prog1 *edit-chain* (setq *edit-chain* start)))))

(defmacro edit-jumping body `(edit-jump-by (lambda () ,@body)))

(defun edit-next-outside ()
  (loop (setq *edit-chain* (edit-enclosing *edit-chain*))
        (when (listp (cdr (edit-cell))) (return (edit-step 1)))))

(defun edit-place () (cons *edit-chain* *edit-last-tail*))

(defun edit-return-to (place)
  (edit-jump (car place))
  (setq *edit-last-tail* (cdr place)))

(defun edit-note-printing ()
  (unless (eq *edit-chain* (car *edit-printed*))
    (setq *edit-printed* (list *edit-chain* (car *edit-printed*)))))

(define-edit-word up (edit-up))
(define-edit-word !0 (setq *edit-chain* (edit-enclosing *edit-chain*)))
(define-edit-word ^ (edit-jump (last *edit-chain*)))
(define-edit-word nx (edit-step 1))
(define-edit-word bk (edit-step -1))
(define-edit-list (nx n) (edit-step (or (fixp n) (edit-fail))))
(define-edit-list (bk n) (edit-step (- (or (fixp n) (edit-fail)))))
(define-edit-word !nx (edit-jumping (edit-next-outside)))

(define-edit-word mark (push (edit-place) *edit-marks*))
(define-edit-word _ (edit-return-to (car *edit-marks*)))
(define-edit-word __ (edit-return-to (pop *edit-marks*)))
(define-edit-list (mark name) (set name *edit-chain*))
(define-edit-list (|\| name) (edit-jump (evalv name)))
(define-edit-word |\| (edit-jump *edit-unfind*))

(define-edit-word |\P|
  (edit-jump (find-first (chain *edit-printed*) (neq chain *edit-chain*))))
