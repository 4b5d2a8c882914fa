;;; The built-in functions.

;; COUNT is the number of arguments, or nil for one or more. A TOLERANT one takes unknown values.
(defrecord built-in function count tolerant)

(defun built-in-named (name) (getprop name 'rita-function))

;; PARAMETERS may be an atom, for a list of all the arguments.
(defmacro define-built-in (name parameters . body)
  (let ((function (join-names 'built-in- name '-value)))
    `(progn (defun ,function (%arguments)
              ,(if (and parameters (litatom parameters))
                   `(let ((,parameters %arguments)) ,@body)
                   `(destructure ,parameters %arguments ,@body)))
            (putprop ',name 'rita-function
                     (make-built-in ',function
                                    ,(and (or (null parameters) (listp parameters))
                                          (length parameters)))))))

(define-form call (name (nil . arguments))
    (lambda (parts out)
      (write-string (string-downcase (car parts)) out)
      (write-template "(~)" (cdr parts) out))
  (let* ((built-in (built-in-named name))
         (count (built-in-count built-in)))
    (unless (if count (eq count (length arguments)) arguments)
      (mishap 'badargs "~a takes ~a" (string-downcase name) (or count "1 or more")))
    (funcall (built-in-function built-in)
             (map-list (argument arguments)
               (or (form-value argument)
                   (unless (built-in-tolerant built-in)
                     (mishap 'unkval "~a" (form-text argument))))))))

(defun truth-value (truth) (if truth "TRUE" "FALSE"))

(define-built-in islist (value) (truth-value (series-p value)))
(define-built-in isnum (value) (truth-value (value-quantity value)))

(dolist (name '(islist isnum))
  (setf (built-in-tolerant (built-in-named name)) t))

;;; Numbers.

(define-built-in abs (x)
  (if (< (value-order x 0) 0) (value-difference 0 x) (value-sum x 0)))

(define-built-in floor (x) (quantity-value (decimal-floor (as-decimal (need-quantity x)))))
(define-built-in mod (x y) (value-remainder x (need-divisor y)))

;; The greatest of VALUES if SIGN is 1, and the least if it is -1.
(defun extreme-value (values sign)
  (let ((best (car values)))
    (dolist (value values (quantity-value (need-quantity best)))
      (when (> (* sign (value-order value best)) 0) (setq best value)))))

(define-built-in max values (extreme-value values 1))
(define-built-in min values (extreme-value values -1))

;;; Strings, whose places count characters and not bytes.

(define-built-in concat values
  (let ((texts (map-list (value values) (scalar-text value))) (size 0))
    (dolist (text texts) (incf size (string-length text)))
    (when (> size +longest-value+) (refuse "A string may hold only ~a bytes" +longest-value+))
    (join-strings texts)))

(define-built-in length (text) (text-width (scalar-text text)))
(define-built-in lc (text) (string-downcase (scalar-text text)))
(define-built-in uc (text) (string-upcase (scalar-text text)))

(define-built-in index (part text)
  (let ((start (find-string (scalar-text part) (scalar-text text))))
    (if start (1+ (text-width (sub-string (scalar-text text) 0 start))) "FALSE")))

;; The index in TEXT that is COUNT characters after START, or else its end.
(defun characters-on (text start count)
  (dotimes (i (imin count (string-length text)) start)
    (setq start (character-boundary text (1+ start)))))

(define-built-in nsubstr (position count text)
  (when (eq (need-count position) 0) (mishap 'zstring))
  (let* ((text (scalar-text text))
         (start (characters-on text 0 (1- (need-count position)))))
    (sub-string text start (characters-on text start (need-count count)))))

;;; The rest.

(define-built-in lindex (value list) (or (series-position (need-series list) value) "FALSE"))

(define-built-in eval (attribute class)
  (let ((attribute (find-word (string-downcase (scalar-text attribute))))
        (thing (only-thing (kind-named (find-word (string-downcase (scalar-text class)))))))
    (cond ((null thing) nil)
          ((word-spelling attribute)
           (let ((value (attribute-value thing attribute))) (and value (need-scalar value))))
          ;; No slot can be watched for a name that nothing has used yet.
          (t (watch *clock-watchers*) nil))))

(define-built-in clock ()
  (watch *clock-watchers*)
  (let ((now (decode-time)))
    (format-string "~a ~a ~2d ~2z:~2z:~2z ~a\n"
                   (sub-string (weekday-name (date-weekday now)) 0 3)
                   (sub-string (month-name (date-month now)) 0 3)
                   (date-day now) (date-hour now) (date-minute now) (date-second now)
                   (date-year now))))

;; Thousands of words that the data base takes, by a count of its objects' slots.
(defconstant +words-per-slot+ 16)

(define-built-in sused ()
  (watch *clock-watchers*)
  (let ((count 0))
    (dolist (thing (all-things)) (incf count (1+ (length (thing-slots thing)))))
    (1+ (lsh (* count +words-per-slot+) -10))))
