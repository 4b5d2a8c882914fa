;;; A production's conditions, made ready when it is defined or edited: the atoms that STM must hold
;;; for it to stand a chance, and each pattern compiled into a chain of closures.

;; A compiled pattern. HEAD, unless NIL, is the atom that an item must start with.
(defrecord matcher head test)

;; A compiled condition: any one of MATCHERS must match, or if ABSENT none may.
(defrecord requirement matchers absent)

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
  (cond ((nlistp piece) (and piece (litatom piece) (list piece)))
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
        (unless (or (condition-marker-p (car group)) (memb atom atoms)) (push atom atoms))))))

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

(defun compile-pattern (pattern)
  (if (piece-token pattern)
      (let ((test (compile-elements (list pattern))))
        (make-matcher nil (lambda (item) (funcall test (list item)))))
      (make-matcher (and (litatom (car pattern)) (car pattern)) (compile-elements pattern))))

(defun pdcmpl (left)
  (unless (proper-list-p left) (complain "the conditions must be a list, not ~s" left))
  (map-list (group (group-conditions left))
    (make-requirement (map-list (pattern (group-patterns group)) (compile-pattern pattern))
                      (eq (car group) '*absent*))))

;; The first tail of ITEMS, other than those in USED, whose item MATCHER matches.
(defun find-item (matcher items used)
  (let ((head (matcher-head matcher)) (test (matcher-test matcher)))
    (while (listp items)
      (when (and (or (eq (caar items) head) (null head))
                 (not (memb items used))
                 (funcall test (car items)))
        (return items))
      (pop items))))

;; For each requirement, last first, the tail of ITEMS that met it (NIL for *ABSENT*); or else FAIL.
(defun meet-requirements (requirements items)
  (let ((used nil))
    (dolist (requirement requirements used)
      (let ((tail (for-any (matcher (requirement-matchers requirement))
                    (find-item matcher items used))))
        (unless (eq (null tail) (requirement-absent requirement)) (return 'fail))
        (push tail used)))))
