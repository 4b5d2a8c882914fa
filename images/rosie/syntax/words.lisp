;;; The words that mean something to the grammar, and faults in a program's text.

(defconstant +prepositions+
  '(about above across after against along among around as at because before behind below beside
    by during for from in inside into near of on onto outside over per since through to toward
    under until up while with within without))

(defconstant +reserved-words+
  '(a an and any assert be deny did does each equal every greater has is less let matched new not
    one or otherwise provably some such that the there unless was where which who whom whose will))

(defconstant +marks+ '(|(| |)| { } |,| < > = ~ |;| |'| |`| |:| ? ! |.| @ ] + - * / **))

;; These are not reserved, but a name ends before one of them if the rule can be read that way.
(defconstant +leading-words+
  '(go display send if while until produce conclude call create describe do am are were))

(defun classify-words (words class)
  (dolist (word words)
    (putprop word 'word-class class)))

(classify-words +prepositions+ 'preposition)
(classify-words +reserved-words+ 'reserved)
(classify-words +marks+ 'mark)

(defun plain-word-p (x) (and x (litatom x) (null (getprop x 'word-class))))
(defun preposition-p (x) (and (litatom x) (eq (getprop x 'word-class) 'preposition)))
(defun mark-p (x) (and (litatom x) (eq (getprop x 'word-class) 'mark)))

;;; A fault is (index . message).

(defun fault-p (x) (and (fixp (car x)) (stringp (cdr x))))

;; Where the faults that name no place of their own are said to be.
(defvar *fault-index* 0)

(defun raise-fault (message index)
  (throw 'rosie-fault (cons (or index *fault-index*) message)))

;; The value of BODY, or the fault that it raises.
(defmacro catch-fault body `(catch 'rosie-fault ,@body))

(defun write-fault (fault file text)
  (fresh-line)
  (write-location file text (car fault) (cdr fault)))
