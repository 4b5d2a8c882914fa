;;; Ordered sets of items under integer keys, kept as treaps. The empty set is nil.

(defrecord twig key item priority lower higher)

;; Puts the keys of SET that are below TWIG's on its lower side, and the rest on its higher.
(defun split-under (twig set)
  (cond ((null set) (setf (twig-lower twig) nil (twig-higher twig) nil))
        ((< (twig-key set) (twig-key twig))
         (split-under twig (twig-higher set))
         (setf (twig-higher set) (twig-lower twig) (twig-lower twig) set))
        (t (split-under twig (twig-lower set))
           (setf (twig-lower set) (twig-higher twig) (twig-higher twig) set))))

(defun graft-twig (set twig)
  (cond ((or (null set) (> (twig-priority twig) (twig-priority set)))
         (split-under twig set)
         twig)
        ((< (twig-key twig) (twig-key set))
         (setf (twig-lower set) (graft-twig (twig-lower set) twig))
         set)
        (t (setf (twig-higher set) (graft-twig (twig-higher set) twig))
           set)))

;; SET with ITEM under KEY, which it does not have yet.
(defun set-with (set key item) (graft-twig set (make-twig key item (next-random))))

(defun join-sets (lower higher)
  (cond ((null lower) higher)
        ((null higher) lower)
        ((> (twig-priority lower) (twig-priority higher))
         (setf (twig-higher lower) (join-sets (twig-higher lower) higher))
         lower)
        (t (setf (twig-lower higher) (join-sets lower (twig-lower higher)))
           higher)))

(defun set-without (set key)
  (cond ((null set) nil)
        ((eq key (twig-key set)) (join-sets (twig-lower set) (twig-higher set)))
        ((< key (twig-key set))
         (setf (twig-lower set) (set-without (twig-lower set) key))
         set)
        (t (setf (twig-higher set) (set-without (twig-higher set) key))
           set)))

;; The item with the least key above KEY, or nil.
(defun set-item-after (set key)
  (let ((item nil))
    (while set
      (if (> (twig-key set) key)
          (setf item (twig-item set) set (twig-lower set))
          (setq set (twig-higher set))))
    item))

(defun set-item (set key)
  (while set
    (when (eq key (twig-key set)) (return (twig-item set)))
    (setq set (if (< key (twig-key set)) (twig-lower set) (twig-higher set)))))

;; The items of SET in order, before the list OTHERS.
(defun set-items (set others)
  (if set
      (set-items (twig-lower set) (cons (twig-item set) (set-items (twig-higher set) others)))
      others))
