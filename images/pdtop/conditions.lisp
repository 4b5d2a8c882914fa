;;; A production's conditions, made ready when it is defined or edited: the atoms that STM must hold
;;; for it to stand a chance, and each pattern compiled into a chain of closures.

;; A compiled pattern. HEAD, unless NIL, is the atom that an item must start with.
(defrecord matcher head tally test)

;; A compiled condition: any one of MATCHERS must match, or if ABSENT none may.
(defrecord requirement matchers absent)

;; All of a production's conditions, compiled. CELLS hold the counts of its required atoms.
(defrecord left-side cells requirements)

(defun condition-marker-p (x) (memb x '(*absent* *or*)))

;; The written conditions LEFT, as a list for each: a pattern, after its marker if it has one.
(defun group-conditions (left)
  (let ((groups nil))
    (while (listp left)
      (let ((size (if (condition-marker-p (car left)) 2 1)))
        (push (take-first size left) groups)
        (setq left (drop-first size left))))
    (dreverse groups)))

(defun proper-list-p (x) (null (if (listp x) (cdr (last x)) x)))

(defun check-piece (piece)
  (let ((token (piece-token piece)))
    (cond ((null token) (dolist (part piece) (check-piece part)))
          ((< (length (cdr piece)) (token-least-arguments token))
           (complain "~s needs an argument" (car piece))))))

(defun check-pattern (pattern)
  (unless (listp pattern) (complain "a condition must be a list, not ~s" pattern))
  (check-piece pattern))

;; The patterns of one condition, which are checked.
(defun group-patterns (group)
  (when (and (condition-marker-p (car group)) (nlistp (cadr group)))
    (complain "~s must be followed by a list" (car group)))
  (let ((patterns (if (eq (car group) '*or*) (cadr group) (last group))))
    (dolist (pattern patterns patterns)
      (check-pattern pattern))))

;; The atoms of any element that PIECE matches.
(defun required-atoms (piece)
  (cond ((nlistp piece) (and (tallied-p piece) (list piece)))
        ((piece-token piece) nil)
        (t (append-map (part piece)
             (let ((token (piece-token part)))
               (when (and token (token-greedy token)) (setq piece nil))
               (and piece (required-atoms part)))))))

;; The atoms without which the conditions LEFT cannot be met.
(defun pdsetfast (left)
  (let ((atoms nil))
    (dolist (group (group-conditions left) (dreverse atoms))
      (dolist (atom (required-atoms (car group)))
        (unless (or (condition-marker-p (car group)) (member atom atoms)) (push atom atoms))))))

;; A function that tells whether a tail of an item matches the elements of PATTERN.
(defun compile-elements (pattern)
  (let* ((piece (car pattern)) (token (piece-token piece)))
    (cond ((null pattern) (lambda (tail) (null tail)))
          ((nlistp pattern) (lambda (tail) (equal tail pattern)))
          ((and token (token-greedy token))
           (let ((test (token-test token)) (arguments (cdr piece)) (others (cdr pattern)))
             (lambda (tail) (funcall test arguments others tail))))
          (t (compile-piece piece token (compile-elements (cdr pattern)))))))

;; The same for a pattern whose first element is PIECE, and whose others NEXT matches.
(defun compile-piece (piece token next)
  (cond (token
         (let ((test (token-test token)) (arguments (cdr piece)))
           (lambda (tail)
             (and (listp tail) (funcall test arguments (car tail)) (funcall next (cdr tail))))))
        ((listp piece)
         (let ((inner (compile-elements piece)))
           (lambda (tail)
             (and (listp tail) (or (listp (car tail)) (null (car tail)))
                  (funcall inner (car tail)) (funcall next (cdr tail))))))
        ((litatom piece)
         (lambda (tail) (and (listp tail) (eq (car tail) piece) (funcall next (cdr tail)))))
        (t (lambda (tail) (and (listp tail) (equal (car tail) piece) (funcall next (cdr tail)))))))

;; The tally of the patterns that start with no particular atom.
(defvar *headless* (make-tally (list nil) nil nil))

(defun compile-pattern (pattern)
  (let ((head (and (litatom (car pattern)) (not (piece-token pattern)) (car pattern))))
    (make-matcher head (if head (tally-of head) *headless*)
                  (if (piece-token pattern)
                      (let ((test (compile-elements (list pattern))))
                        (lambda (item) (funcall test (list item))))
                      (compile-elements pattern)))))

(defun compile-conditions (left)
  (unless (proper-list-p left) (complain "the conditions must be a list, not ~s" left))
  (map-list (group (group-conditions left))
    (make-requirement (map-list (pattern (group-patterns group)) (compile-pattern pattern))
                      (eq (car group) '*absent*))))

(defun pdcmpl (left)
  (make-left-side (map-list (atom (pdsetfast left)) (tally-cell (tally-of atom)))
                  (compile-conditions left)))

;; The first tail of the STM, other than those in USED, whose item MATCHER matches.
(definline find-item (matcher search used)
  (find-first (tail (candidate-tails (matcher-head matcher) (matcher-tally matcher) search))
    (and (not (and used (memb tail used))) (funcall (matcher-test matcher) (car tail)))))

;; For each requirement, last first, the tail of the STM that met it (NIL for *ABSENT*); else FAIL.
(defun meet-requirements (requirements search)
  (let ((used nil))
    (dolist (requirement requirements used)
      (let ((tail (for-any (matcher (requirement-matchers requirement))
                    (find-item matcher search used))))
        (unless (eq (null tail) (requirement-absent requirement)) (return 'fail))
        (push tail used)))))
