;;; Turns a pattern, as docs/patterns.md writes it, into a graph of nodes.
;;;
;;; Each node knows the one that follows it, and the last is followed by nil. The graph has no
;;; cycles, so whether the rest of a pattern fits depends only on a node and a position.

;; KIND says how the node is matched, and DETAIL with what. TRIED marks the positions already tried.
(defrecord pattern-node kind detail next tried)

;; From FEWEST to MOST (nil for any number) steps. TABLE is nil where a step is a line.
(defrecord repetition table fewest most only except)

;; The first node of the list PARTS, which lead on to NEXT.
(defun link-parts (parts next)
  (dolist (part (reverse parts) next)
    (setq next (link-part part next))))

(defun link-part (part next)
  (if (string-p part)
      (make-pattern-node 'literal part next)
      (let ((details (cdr part)))
        (case (car part)
          ((run longest-run) (make-pattern-node (car part) (part-repetition details) next))
          (sequence (link-parts details next))
          (one-of
           (make-pattern-node 'one-of (map-list (choice details) (link-part choice next)) next))
          (each-of (make-pattern-node 'each-of details next))
          (bind (link-binding (first details) (second details) next))
          ((at-position at-end) (make-pattern-node (car part) (first details) next))
          (t (lisp-error +illegal-arg+ part))))))

(defun part-repetition (details)
  (destructure (unit fewest most only except) details
    (make-repetition (unit-table unit) fewest most only except)))

;; PART between two nodes that note where the text for KEY begins and ends.
(defun link-binding (key part next)
  (make-pattern-node 'open key (link-part part (make-pattern-node 'close key next))))
