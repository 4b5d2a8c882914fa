;;; The short-term memory (STM), and the actions on it. An action makes a new list and leaves the
;;; old one whole.

(defvar stmname 'unnamed-stm)
(defvar unnamed-stm nil)

;; What the variable STM was last given. It follows the current STM until the user takes it over.
(defvar *stm-shown* 'nobind)

(defun show-stm (items)
  (when (and (neq stmname 'stm) (eq (evalv 'stm) *stm-shown*))
    (set 'stm (setq *stm-shown* items))))

(defun stm-p (x) (and (proper-list-p x) (for-all (item x) (listp item))))

(defun current-stm ()
  (let ((items (and (litatom stmname) (evalv stmname))))
    (unless (and stmname (or (listp items) (null items))) (complain "~s is not an STM" stmname))
    (show-stm items)
    items))

(defun check-item (item)
  (if (listp item) item (complain "an item of STM must be a list, not ~s" item)))

(defun check-items (items)
  (unless (proper-list-p items) (complain "an STM must be a list of items, not ~s" items))
  (dolist (item items items)
    (check-item item)))

(defun set-stm (items)
  (set stmname items)
  (show-stm items))

;; Makes ITEMS the STM, which has gained the item ADDED and lost the item DROPPED.
(defun change-stm (items added dropped)
  (ensure-counted (current-stm))
  (count-atoms added 1)
  (count-atoms dropped -1)
  (set-stm (setq *counted-stm* items))
  (or added dropped))

;; The STM, with the list REPLACEMENT in place of the first item that equals ITEM.
(defun stm-without (item replacement action)
  (let ((before nil) (tail (current-stm)))
    (while (not (and tail (equal (car tail) item)))
      (unless (listp tail) (complain "~a: ~s is not in STM" action item))
      (push (pop tail) before))
    (nconc (dreverse before) replacement (cdr tail))))

(defun pushon (item) (change-stm (cons (check-item item) (current-stm)) item nil))

(defun shove (item)
  (let ((items (cons (check-item item) (current-stm))))
    (change-stm (take-first (1- (length items)) items) item (car (last items)))))

(defun replace (old new) (change-stm (stm-without old (list (check-item new)) 'replace) new old))
(defun rehearse (item) (change-stm (cons item (stm-without item nil 'rehearse)) item item))
(defun pdremove (item) (change-stm (stm-without item nil 'pdremove) nil item))

(defun stm-name-p (name)
  (let ((value (and name (litatom name) (evalv name))))
    (and name (litatom name) (stm-p value) (not (system-p value))
         (not (and (eq name 'stm) (eq value *stm-shown*))))))

(defun use-stm (name)
  (when (eq name 'stm) (setq *stm-shown* (list 'taken)))
  (setq stmname name))

(defun stmswtch (name)
  (unless (stm-name-p name) (complain "~s is not an STM" name))
  (use-stm name)
  (current-stm)
  name)

;; The manual spells it both ways.
(defun stmswich (name) (stmswtch name))
