;;; Editor commands that work at a distance: INSERT, REPLACE, DELETE, EXTRACT, EMBED and MOVE.
;;; A segment, (x THRU y), is made into one element for as long as such a command needs it.

(defvar *edit-segment* nil)             ; the list that THRU or TO last made

(defun edit-group (from kind ends)
  (let ((end (if ends (car ends) -1)))
    (when (and (fixp from) (fixp end) (> from 0) (> end from))
      (setq end (1+ (- end from))))
    (unless (and (litatom from) (eq from (car (edit-current))))
      (edit-locate (list from))
      (edit-up))
    (let* ((first (edit-current))
           (final (edit-nth-cell first end)))
      (edit-enclose first (if (and ends (eq kind 'to)) (edit-cell-before final first) final))
      (edit-enter first *edit-chain*)
      (setq *edit-segment* (edit-current)))))

;; The elements that the current expression stands for.
(defun edit-selection ()
  (let ((element (edit-element)))
    (if (and element (eq element *edit-segment*)) element (list element))))

;; Does ACTION at LOCATION and comes back; \ then goes to where it was done.
(defun edit-at (location action)
  (let ((start (edit-place)) (*edit-segment* nil))
    (edit-all-or-nothing
     (lambda ()
       (edit-locate-once location)
       (let ((group *edit-segment*)
             (holder (and *edit-segment* (car (edit-enclosing *edit-chain*)))))
         (funcall action)
         (when (and group (memb group holder)) (edit-open-out (memb group holder))))))
    (edit-come-back start)))

(defun edit-come-back (place)
  (setq *edit-unfind* *edit-chain*)
  (setq *edit-last-tail* (cdr place))
  (setq *edit-chain* (edit-sound-chain (car place))))

;; Calls FUNCTION with what precedes the first of KEYWORDS in WORDS, that keyword, and what follows.
(defun edit-split (words keywords function)
  (let ((before nil))
    (while (not (memb (car words) keywords))
      (unless (listp words) (edit-fail))
      (push (pop words) before))
    (funcall function (dreverse before) (car words) (cdr words))))

;; Puts ELEMENTS at the current expression as HOW says: a keyword, or any list command.
(defun edit-put (how elements)
  (case how
    (before (edit-insert-before elements))
    (after (edit-insert-after elements))
    (for (edit-replace elements))
    (t (let ((*edit-copying* nil))
         (edit-run (cons how elements))))))

(defun edit-put-at (location how elements)
  (let ((material (edit-material elements)))
    (edit-at location (lambda () (edit-put how material)))))

(define-edit-list (insert . words)
  (edit-split words '(before after for)
              (lambda (elements how location) (edit-put-at location how elements))))

(defun edit-replace-at (location keyword elements) (edit-put-at location 'for elements))

(define-edit-list (replace . words) (edit-split words '(with by) #'edit-replace-at))
(define-edit-list (change . words) (edit-split words '(to) #'edit-replace-at))
(define-edit-list (delete . location) (edit-at location #'edit-delete))

;; Replaces the current expression with ELEMENTS, and selects them.
(defun edit-become (elements)
  (edit-replace elements)
  (when (and (null (cdr elements)) (listp (car elements))) (edit-descend 1)))

(defun edit-extract (location)
  (edit-become (let ((*edit-segment* nil))
                 (edit-excursion
                   (setq *edit-chain* (list (edit-element)))
                   (edit-locate-once location)
                   (edit-selection)))))

;; A copy of the list TEMPLATE, with copies of ELEMENTS in place of each *.
(defun edit-embedding (template elements)
  (cond ((nlistp template) template)
        ((eq (car template) '*)
         (append (copy elements) (edit-embedding (cdr template) elements)))
        (t (cons (edit-embedding (car template) elements)
                 (edit-embedding (cdr template) elements)))))

(defun edit-embed (template)
  (edit-become (edit-embedding (if (editfindp template '*) template (list (append template '(*))))
                               (edit-selection))))

(defun edit-embed-at (location keyword template)
  (edit-at location (lambda () (edit-embed template))))

(define-edit-list (xtr . location) (edit-all-or-nothing (lambda () (edit-extract location))))
(define-edit-list (mbd . template) (let ((*edit-segment* nil)) (edit-embed template)))
(define-edit-list (embed . words) (edit-split words '(in with) #'edit-embed-at))
(define-edit-list (surround . words) (edit-split words '(in with) #'edit-embed-at))

(define-edit-list (extract . words)
  (edit-split words '(from)
              (lambda (inner keyword outer) (edit-at outer (lambda () (edit-extract inner))))))

(defun edit-place-of (location)
  (edit-excursion (edit-locate-once location) (edit-place)))

(defun edit-go-to-place (place)
  (setq *edit-chain* (car place))
  (setq *edit-last-tail* (cdr place)))

;; Moves the current expression to the place TARGET. A marker stands in for it meanwhile, since
;; putting it there may shift it to another cell.
(defun edit-carry (how target)
  (let ((elements (edit-selection))
        (holder (edit-enclosing *edit-chain*))
        (marker (list 'moved)))
    (edit-smash (edit-cell) marker (cdr (edit-cell)))
    (edit-go-to-place target)
    (unless (eq (edit-sound-chain *edit-chain*) *edit-chain*)
      (write-line "destination is inside expression being moved." *terminal*)
      (edit-blame 'move))
    (edit-put how elements)
    (edit-excursion
      (edit-attempt (edit-enter (memb marker (car holder)) holder) (edit-delete)))
    (setq *edit-chain* (edit-sound-chain *edit-chain*))))

;; The target is found first, so that its numbers count the elements of a segment one by one.
(defun edit-move (source keyword destination)
  (let ((start (edit-place)) (*edit-segment* nil))
    (edit-all-or-nothing (lambda ()
                           (let ((target (edit-place-of (cdr destination))))
                             (edit-locate-once source)
                             (edit-carry (car destination) target))))
    (unless (edit-here-p source) (edit-come-back start))))

(define-edit-list (move . words) (edit-split words '(to) #'edit-move))

(define-edit-list (copy . words)
  (edit-split words '(to)
              (lambda (source keyword destination)
                (let ((element (edit-excursion (edit-locate-once source) (edit-element))))
                  (edit-put-at (cdr destination) (car destination) (list element))))))

(define-edit-list (swap one other)
  (edit-exchange (edit-excursion (edit-locate-once (list one)) (edit-cell))
                 (edit-excursion (edit-locate-once (list other)) (edit-cell))))
