;;; RAND and RANDSET.

;; A range that is too wide to count is met by drawing whole words.
(defun random-between (least most)
  (let ((count (1+ (- most least))))
    (if (> count 0)
        (+ least (random-below count))
        (loop (let ((n (halves (next-random) (next-random))))
                (when (and (>= n least) (<= n most)) (return n)))))))

(defun rand (lower upper)
  (cond ((and (null lower) (null upper)) (random-below +largest-integer+))
        ((and (fixp lower) (fixp upper))
         (random-between (min lower upper) (max lower upper)))
        (t (+ lower (* (- upper lower) (fquotient (next-random) +random-range+))))))

;; The state is a list of the generator's index and its numbers.
(defun randset (state)
  (cond ((eq state t) (seed-random (list (current-time) (elapsed-milliseconds))))
        ((and (eqlength state (1+ +random-lag+)) (every state #'fixp))
         (setq *random-index* (imod (car state) +random-lag+))
         (setq *random-ring* (list-vector (cdr state))))
        (state (error "ARG NOT PREVIOUS VALUE OF RANDSET" state))
        ((null *random-ring*) (seed-random *random-seed*)))
  (cons *random-index* (vector-list *random-ring*)))
