;;; Turns premises into steps, and plans how to search a large class.

;; A premise, or one of its WHOSE clauses. KIND is TEST, and FORM the test; SOME, and FORM the
;; reference of a THERE IS; or NONE, and FORM the list of demands of a THERE IS NOT, which STEPS
;; searches. READS and WRITES are cells of the frame.
(defrecord demand kind form clause reads writes steps)

;; The last of a list of steps, which tries objects for its DEMAND until those LATER are met.
;; Their STEPS and the PLAN are made when they are first wanted.
(defrecord scan number demand later steps plan)

;; APART are the steps that have nothing to do with the object, and so come first. The object's
;; ATTRIBUTES must have the values of the forms KEYS, where nil means not known. STEPS is the rest,
;; which reads the cells FREE from outside.
(defrecord plan apart attributes keys steps free)

(defvar *scans-made* 0)

;; The cells that FORM reads, other than those of unique objects.
(defun cells-read (form)
  (let ((cells nil))
    (walk-form form
               (lambda (part)
                 (cond ((form-is-p part 'tag-value)
                        (setq cells (append (tag-cells (second part)) cells)))
                       ((and (reference-p part) (eq (reference-binding part) 'found))
                        (push (reference-cell part) cells)))))
    cells))

(defun cells-written (form)
  (let ((cells nil))
    (walk-form form
               (lambda (part)
                 (when (form-is-p part 'patterns)
                   (setq cells (append (pattern-cells part) cells)))))
    cells))

(defun demands-writes (demands) (append-map (demand demands) (demand-writes demand)))

;; The cells that DEMANDS read but do not write.
(defun demands-free-cells (demands)
  (let ((written (demands-writes demands)) (free nil))
    (dolist (demand demands free)
      (dolist (cell (demand-reads demand))
        (unless (or (memb cell written) (memb cell free)) (push cell free))))))

(defun test-demand (test clause)
  (make-demand 'test test clause (cells-read test) (cells-written test)))

(defun search-demands (reference tests clause)
  (cons (make-demand 'some reference clause nil (list (reference-cell reference)))
        (map-list (test tests) (test-demand test clause))))

(defun premise-demands (clause)
  (if (form-is-p (clause-form clause) 'there-is)
      (destructure (nil negated reference (nil . tests)) (clause-form clause)
        (let ((demands (search-demands reference tests clause)))
          (if negated
              (list (make-demand 'none demands clause (demands-free-cells demands) nil
                                 (demands-steps demands)))
              demands)))
      (list (test-demand (clause-form clause) clause))))

;; The demands before the first THERE IS, and then a scan that takes in the rest.
(defun demands-steps (demands)
  (let ((steps nil))
    (while demands
      (let ((demand (pop demands)))
        (cond ((eq (demand-kind demand) 'some)
               (push (make-scan (incf *scans-made*) demand demands) steps)
               (setq demands nil))
              (t (push demand steps)))))
    (dreverse steps)))

(defun premise-steps (rule)
  (or (rule-steps rule)
      (setf (rule-steps rule)
            (demands-steps (append-map (clause (rule-premises rule)) (premise-demands clause))))))

(defun scan-body (scan)
  (or (scan-steps scan) (setf (scan-steps scan) (demands-steps (scan-later scan)))))

(defun share-cell-p (cells others) (for-any (cell cells) (memb cell others)))

(defun demand-cells (demand) (append (demand-writes demand) (demand-reads demand)))

;; CELL, and the cells written by DEMANDS that some chain of them ties to it.
(defun tied-cells (cell demands)
  (let ((written (demands-writes demands)) (tied (list cell)) (grown t))
    (while grown
      (setq grown nil)
      (dolist (demand demands)
        (when (share-cell-p (demand-cells demand) tied)
          (dolist (other (demand-cells demand))
            (when (and (memb other written) (not (memb other tied)))
              (push other tied)
              (setq grown t))))))
    tied))

(defun own-attribute-p (form cell)
  (and (place-form-p form)
       (eq (reference-binding (place-reference form)) 'found)
       (eq (reference-cell (place-reference form)) cell)))

;; (attribute . key) if DEMAND fixes an attribute of the object in CELL without reading cells TIED.
(defun demand-key (demand cell tied)
  (destructure (operator subject negated relation object) (demand-form demand)
    (cond ((neq operator 'test) nil)
          ((eq relation 'known)
           (and negated (own-attribute-p subject cell) (list (place-attribute subject))))
          ((or negated (neq relation 'same)) nil)
          ((and (own-attribute-p subject cell) (not (share-cell-p (cells-read object) tied)))
           (cons (place-attribute subject) object))
          ((and (own-attribute-p object cell) (not (share-cell-p (cells-read subject) tied)))
           (cons (place-attribute object) subject)))))

(defun plan-search (cell demands)
  (let ((tied (tied-cells cell demands)) (apart nil) (keys nil) (others nil))
    (dolist (demand (reverse demands))
      (let ((key (demand-key demand cell tied)))
        (cond (key (push key keys))
              ((share-cell-p (demand-cells demand) tied) (push demand others))
              (t (push demand apart)))))
    (make-plan (demands-steps apart) (map-list (key keys) (car key)) (map-list (key keys) (cdr key))
               (demands-steps others) (remove-eq cell (demands-free-cells others)))))

(defun scan-object (scan) (demand-form (scan-demand scan)))

(defun planned (scan)
  (or (scan-plan scan)
      (setf (scan-plan scan) (plan-search (reference-cell (scan-object scan)) (scan-later scan)))))
