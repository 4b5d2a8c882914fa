;;; Names and numbers made from text, and names made up.

;; The values of the tokens of TEXT, or nil if it has an open string or comment.
(defun text-words (text)
  (let ((words (catch-fault (map-list (token (text-tokens text)) (token-value token)))))
    (unless (fault-p words) words)))

(defun refuse-text (what text)
  (rosie-error (string-append "Attempt to create " what " from the string") text))

;; Text from outside may hold words that a rule could not, such as "Isle of Man".
(defun text-name (text)
  (let ((words (text-words text)))
    (if (and words (for-all (word words) (and (litatom word) (not (mark-p word)))))
        (words-name words)
        (refuse-text "illegal NAME" text))))

(defun text-quantity (value words text)
  (let ((units (if (for-all (word words) (plain-word-p word)) (words-units words) 'illegal)))
    (when (eq units 'illegal) (refuse-text "NUMBER with illegal UNITS" text))
    (with-units value units)))

(defun text-number (text)
  (let* ((words (text-words text))
         (final (car (last words)))
         (label (and words (take-first (1- (length words)) words))))
    (cond ((and (numberp final) (null label)) final)
          ((numberp (car words)) (text-quantity (car words) (cdr words) text))
          ((and (numberp final) (for-all (word label) (plain-word-p word)))
           (with-label final label))
          (t (refuse-text "illegal NUMBER" text)))))

;; For each noun, how many names have been made from it.
(defvar *invented-names* (make-eq-table))

;; The next of SHIP #1, SHIP #2 and so on.
(defun invent-name (noun)
  (let ((number (table-put *invented-names* noun (1+ (table-get *invented-names* noun 0)))))
    (words-name (list noun (intern-string (string-append "#" number))))))
