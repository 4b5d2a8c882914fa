;;; Editor commands that search, and location specifications.

;; How many cells deep a search goes, so that it ends in a circular list. NIL is no limit.
(defvar maxlevel 100000)

;; The chain that selects the element of CELL, in the list at the head of CHAIN.
(defun edit-found-chain (cell chain)
  (cond ((or (listp (car cell)) (not upfindflg)) (cons (car cell) chain))
        ((eq cell (car chain)) chain)
        (t (cons cell chain))))

;; Offers each match, from CELL on in print order, to ACCEPT as a chain and a cell, until one is
;; taken.
(defun edit-search-forward (pattern cell chain accept depth)
  (setq depth (or depth 0))
  (loop (when (and (neq cell (car chain)) (edit-tail-matches-p pattern cell)
                   (funcall accept (cons cell chain) cell))
          (return t))
        (when (or (nlistp cell) (and maxlevel (> (incf depth) maxlevel))) (return nil))
        (when (or (edit-offer-element pattern cell chain accept)
                  (and (listp (car cell))
                       (edit-search-forward pattern (car cell) (cons (car cell) chain) accept
                                            depth)))
          (return t))
        (pop cell)))

(defun edit-offer-element (pattern cell chain accept)
  (and (edit-element-matches-p pattern (car cell))
       (funcall accept (edit-found-chain cell chain) cell)))

;; The same in reverse print order, over the cells before END of the list at the head of CHAIN.
(defun edit-search-backward (pattern chain end accept)
  (let ((cells nil) (cell (car chain)))
    (while (and (listp cell) (neq cell end))
      (push cell cells)
      (pop cell))
    (for-any (cell cells)
      (or (and (neq (cdr cell) end) (edit-tail-matches-p pattern (cdr cell))
               (funcall accept (cons (cdr cell) chain) (cdr cell)))
          (edit-search-backward pattern (cons (car cell) chain) t accept)
          (edit-offer-element pattern cell chain accept)))))

;; Searches the current expression and then all that is printed after it.
(defun edit-search-onward (pattern accept)
  (or (and (listp (edit-current)) (edit-search-forward pattern (edit-current) *edit-chain* accept))
      (edit-excursion
        (while (cdr *edit-chain*)
          (when (and (not (edit-tail-p *edit-chain*))
                     (edit-search-forward pattern (cdr (edit-cell)) (cdr *edit-chain*) accept))
            (return t))
          (pop *edit-chain*)))))

;; Searches all that is printed before the current expression.
(defun edit-search-earlier (pattern accept)
  (edit-excursion
    (while (cdr *edit-chain*)
      (let ((end (edit-cell)))
        (pop *edit-chain*)
        (when (or (edit-search-backward pattern *edit-chain* end accept)
                  (and (not (edit-tail-p *edit-chain*))
                       (edit-element-matches-p pattern (edit-current))
                       (funcall accept *edit-chain* nil)))
          (return t))))))

;; Goes to match number COUNT of those that SEARCH offers. Unless MAY-STAY, one that is here is
;; skipped.
(defun edit-go-to-match (pattern count may-stay search)
  (let* ((start *edit-chain*)
         (place nil)
         (accept (lambda (chain cell)
                   (setq place (cons chain cell))
                   (and (or may-stay (neq chain start)) (<= (decf count) 0)))))
    (unless (funcall search accept) (edit-blame pattern))
    (edit-return-to place)
    (when (and (edit-wild-p pattern) (not editquietflg))
      (write-format *terminal* "=~s\n" (if (listp (cdr place)) (cadr place) (cdr place))))))

(defun edit-find (pattern count may-stay)
  (edit-go-to-match pattern count may-stay
                    (lambda (accept)
                      (or (and (edit-element-matches-p pattern (edit-current))
                               (funcall accept *edit-chain* *edit-last-tail*))
                          (edit-search-onward pattern accept)))))

;; An atom of the current expression, such as a label, is preferred to one that lies deeper.
(defun edit-find-next (pattern)
  (let ((cell (and (nlistp pattern) (memb pattern (cdr (edit-current))))))
    (if (and cell (neq pattern (car (edit-current))))
        (edit-return-to (cons (edit-found-chain cell *edit-chain*) cell))
        (edit-find pattern 1 nil))))

(defun edit-find-at-top (pattern)
  (edit-go-to-match pattern 1 t
                    (lambda (accept)
                      (let ((cell (edit-current)))
                        (while (listp cell)
                          (when (edit-offer-element pattern cell *edit-chain* accept) (return t))
                          (pop cell))))))

(defun edit-find-backward (pattern inside)
  (edit-go-to-match pattern 1 (or inside (null (cdr *edit-chain*)))
                    (lambda (accept)
                      (or (and (or inside (null (cdr *edit-chain*)))
                               (edit-search-backward pattern *edit-chain* t accept))
                          (and inside (edit-element-matches-p pattern (edit-current))
                               (funcall accept *edit-chain* *edit-last-tail*))
                          (edit-search-earlier pattern accept)))))

(defun edit-find-as (pattern mode)
  (cond ((null mode) (edit-find-at-top pattern))
        ((eq mode 'n) (edit-find pattern 1 nil))
        (t (edit-find pattern (or (fixp mode) 1) t))))

(define-edit-word f (edit-find-next (edit-next-command)))
(define-edit-list (f pattern mode) (edit-find-as pattern mode))
(define-edit-list (f= expression mode) (edit-find-as (cons '== expression) mode))
(define-edit-list (fs . patterns) (dolist (pattern patterns) (edit-find-next pattern)))
(define-edit-list (orf . patterns) (edit-find (cons '*any* patterns) 1 nil))
;; From a GO to its label.
(defun edit-go-to-label ()
  (edit-find '(go &) 1 t)
  (let ((label (cadr (edit-current))))
    (edit-jumping
      (while (not (and (eq (car (edit-current)) 'prog) (memb label (edit-current))))
        (setq *edit-chain* (edit-enclosing *edit-chain*)))
      (edit-enter-tail (memb label (edit-current)) *edit-chain*))))

(define-named-edit-word go (edit-go-to-label))

(define-edit-word bf (edit-find-backward (edit-next-command) nil))
(define-edit-list (bf pattern inside) (edit-find-backward pattern inside))

;;; Location specifications

(defun edit-here-p (location) (or (null location) (equal location '(here))))

(defun edit-locate-once (location)
  (unless (edit-here-p location)
    (edit-jumping (edit-run-all location t))))

;; When LOCATION fails after it has moved, it is tried again from there.
(defun edit-locate (location)
  (edit-jumping
    (let ((tried nil))
      (loop (push (edit-current) tried)
            (when (guarded-call (lambda () (edit-run-all location t)) 'quiet) (return nil))
            (when (memb (edit-current) tried) (edit-fail))))))

;; Runs LOCATE on LOCATION as if the current expression were all that is being edited.
(defun edit-locate-inside (locate location)
  (let ((inner (let ((*edit-chain* (list (edit-current))) (*edit-unfind* nil))
                 (funcall locate location)
                 *edit-chain*)))
    (edit-jump (append (take-first (1- (length inner)) inner) *edit-chain*))))

(defun edit-link-matches-p (pattern)
  (cond ((eq (car pattern) 'if) (edit-holds-p (cadr pattern)))
        ((listp pattern) (edit4e pattern (edit-current)))
        (t (and (listp (edit-current)) (edit4e pattern (car (edit-current)))))))

(defun edit-ascend-to (pattern)
  (edit-jumping
    (while (not (edit-link-matches-p pattern))
      (setq *edit-chain* (or (cdr *edit-chain*) (edit-blame pattern))))))

;; The chains that end in elements, from just below the link TOP down to the current expression.
(defun edit-chains-below (top)
  (let ((chains nil) (chain *edit-chain*))
    (while (neq (car chain) top)
      (when (or (eq chain *edit-chain*) (not (edit-tail-p chain))) (push chain chains))
      (setq chain (or (cdr chain) (edit-fail))))
    chains))

;; Ascends to COUNT levels below the link that COMMAND picks out.
(defun edit-below (command count)
  (let ((top (edit-excursion
               (if (memb command '(|\| _ __ ^ |\P|)) (edit-run command) (edit-ascend-to command))
               (or (eq command '|\|) (edit-current)))))
    (when (eq top t) (setq top (car *edit-unfind*)))
    (edit-jump (car (edit-numbered-cell (edit-chains-below top) count)))))

(defun edit-next-below (command)
  (edit-jumping (edit-below command 1) (edit-step 1)))

;; The cell of LIST whose element is number WHICH, or else is or holds what WHICH locates.
(defun edit-nth-cell (list which)
  (cond ((fixp which) (edit-numbered-cell list which))
        ((memb which list))
        (t (edit-excursion
             (setq *edit-chain* (list list))
             (edit-locate (if (listp which) which (list which)))
             (setq *edit-chain* (car (edit-chains-below list)))
             (if *edit-chain* (edit-cell) list)))))

;; The innermost expression that matches PATTERN and holds LOCATION.
(defun edit-find-container (pattern location)
  (edit-jumping
    (loop (edit-find pattern 1 nil)
          (when (edit-attempt (edit-locate-inside #'edit-locate location))
            (return (edit-ascend-to pattern))))))

(defun edit-locate-times (location count)
  (edit-jumping (dotimes (i count) (edit-locate location))))

(define-edit-list (lc . location) (edit-locate location))
(define-edit-list (lcl . location) (edit-locate-inside #'edit-locate location))
(define-edit-list (|2ND| . location) (edit-locate-times location 2))
(define-edit-list (|3RD| . location) (edit-locate-times location 3))
(define-edit-list (_ pattern) (edit-ascend-to pattern))
(define-edit-list (below command count) (edit-below command (if count (eval count) 1)))
(define-edit-list (nex command) (edit-next-below command))
(define-edit-word nex (edit-next-below '_))
(define-edit-list (nth which) (edit-enter-tail (edit-nth-cell (edit-current) which) *edit-chain*))

(define-edit-list (s name . location)
  (saveset name (edit-excursion (edit-locate location) (edit-current)) nil 'noprint))
