;;; Productions and production systems, each the value of its name, in the manual's shapes: a
;;; production is (atoms compiled conditions actions name), and a system is (names . productions).

(defvar pdname 'unnamed-pd)
(defvar unnamed-pd (list nil))

;; The production that is being defined, matched or fired, which an error is reported under.
;; It is set rather than bound, so that it outlasts the unwinding.
(defvar *blamed* nil)

(defvar *production-names* nil)         ; of all that were defined, newest first
(defvar *system-names* nil)

(defconstant +reserved-names+
  '(pdname stmname pdfound conditions actions whatmatched cycles cntxti pdcontextstack pdsavelist))

(definline production-left-side (production) (second production))
(definline production-conditions (production) (third production))
(definline production-actions (production) (fourth production))
(definline production-name (production) (second (cdddr production)))

(defun production-p (x) (left-side-p (production-left-side x)))

(defun system-p (x)
  (and (listp x) (proper-list-p (car x)) (= (length (car x)) (length (cdr x)))
       (for-all (production (cdr x)) (production-p production))))

(defun value-of-name (name) (and (litatom name) (evalv name)))

(defun current-productions ()
  (let ((system (and (litatom pdname) (evalv pdname))))
    (if (listp system) (cdr system) (complain "~s is not a production system" pdname))))

(defun set-system (name productions)
  (unless (memb name *system-names*) (push name *system-names*))
  (set name (cons (map-list (production productions) (production-name production)) productions)))

(defun pdswtch (name)
  (unless (system-p (value-of-name name)) (complain "~s is not a production system" name))
  (setq pdname name))

(defun listed-production (name)
  (find-first (production (current-productions)) (eq (production-name production) name)))

;; The list is asked first, since a pattern may have used the name as a variable.
(defun defined-production (name)
  (let ((value (value-of-name name)))
    (or (listed-production name)
        (and (production-p value) (eq (production-name value) name) value))))

(defun the-production (name)
  (or (defined-production name) (complain "there is no production ~s" name)))

(defun the-listed-production (name)
  (or (listed-production name) (complain "~s is not in the production system ~s" name pdname)))

(defun kind-of-name (name)
  (cond ((or (eq name pdname) (system-p (value-of-name name))) "a production system")
        ((eq name stmname) "an STM")
        ((defined-production name) "a production")))

;; Refuses NAME as that of KIND, if that would destroy something else.
(defun check-name (name kind)
  (when (or (not (litatom name)) (memb name '(nil t)) (memb name +reserved-names+))
    (complain "~s cannot be the name of ~a" name kind))
  (let ((present (kind-of-name name)))
    (when (and present (not (string= present kind)))
      (complain "~s is the name of ~a" name present)))
  name)

(defun check-actions (right)
  (unless (proper-list-p right) (complain "the actions must be a list, not ~s" right))
  (dolist (action right right)
    (unless (listp action) (complain "an action must be a list, not ~s" action))))

;; Runs BODY with errors reported under the production NAME.
(defmacro blaming (name . body)
  `(let ((%outer *blamed*))
     (setq *blamed* ,name)
     (prog1 (progn ,@body) (setq *blamed* %outer))))

(defun build-production (name left right)
  (blaming name
    (list (pdsetfast left) (pdcmpl left) left (check-actions right) name)))

(defun define-production (name left right)
  (let ((production (build-production (check-name name "a production") left right)))
    (unless (memb name *production-names*) (push name *production-names*))
    (settopval name production)
    production))

;; Changes PRODUCTION in place, so that every system that lists it sees the change.
(defun revise-production (production left right)
  (let ((new (build-production (production-name production) left right)))
    (rplnode production (car new) (cdr new))))

;; How many of PRODUCTIONS precede a newcomer that goes after POSITION, a number or a name.
(defun count-through (position productions)
  (cond ((and (fixp position) (>= position 0)) (min position (length productions)))
        ((numberp position) (complain "~s is not a position" position))
        (t (1+ (or (list-position (the-listed-production position) productions)
                   (complain "~s cannot follow itself" position))))))

(defun place-production (production count productions)
  (set-system pdname (append (take-first count productions)
                             (cons production (drop-first count productions)))))

(defun unlist-production (production)
  (set-system pdname (remove-eq production (current-productions))))

(defun forget-production (name)
  (setq *production-names* (remove-eq name *production-names*))
  (when (production-p (gettopval name)) (settopval name 'nobind))
  name)

(defun check-unlisted (name)
  (when (listed-production name) (complain "~s is already in the production system" name)))

;; Unlike INSERT, this puts the production before POSITION.
(defun newpd (left right name position)
  (check-unlisted name)
  (let* ((productions (current-productions))
         (count (if (fixp position)
                    (count-through (if (> position 0) (1- position) position) productions)
                    (1- (count-through position productions)))))
    (place-production (define-production name (copy left) (copy right)) count productions)
    name))

(defun killpd (name)
  (unlist-production (the-listed-production name))
  (forget-production name))
