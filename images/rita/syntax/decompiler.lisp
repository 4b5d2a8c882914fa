;;; Writes forms, rules and objects as text that reads back as the same.

;; A frame whose bindings are to be shown, or nil.
(defvar *shown-frame* nil)

(defun write-form (form out)
  (cond ((null form) nil)
        ((listp form)
         (let ((template (getprop (car form) 'rita-template)))
           (if (string-p template)
               (write-template template (cdr form) out)
               (funcall template (cdr form) out))))
        ((litatom form) (write-string form out))
        ((word-p form) (write-string (word-spelling form) out))
        ((title-p form) (write-string (title-name form) out))
        ((tag-p form) (write-format out "'~a'" (title-text (tag-title form))))
        ((reference-p form) (write-reference form out))
        ((thing-p form) (write-string (thing-name form) out))
        ((rule-p form) (write-string (rule-heading form) out))
        (t (write-value form out))))

(defun write-template (template parts out)
  (do-chars (char template)
    (if (eq char #\~) (write-form (pop parts) out) (write-char char out))))

;; A template for any number of parts.
(defun series-template (opening separator closing)
  (lambda (parts out)
    (when parts
      (write-string opening out)
      (write-form (car parts) out)
      (dolist (part (cdr parts))
        (write-string separator out)
        (write-form part out))
      (write-string closing out))))

(define-phrase commas (series-template "" ", " ""))
(define-phrase whose-clauses (series-template " " "\n          & " ""))

(defun shown-number (reference)
  (let ((thing (and *shown-frame* (reference-cell reference)
                    (or (vref *shown-frame* (reference-cell reference))
                        (and (eq (reference-binding reference) 'unique)
                             (only-thing (reference-kind reference)))))))
    (cond (thing (thing-number thing))
          ((eq (reference-binding reference) 'numbered) (reference-number reference)))))

(defun write-reference (reference out)
  (write-form (kind-word (reference-kind reference)) out)
  (when (reference-label reference)
    (write-format out "(~a)" (title-name (reference-label reference))))
  (when (shown-number reference) (write-format out "<~a>" (shown-number reference))))

(defun indefinite-article (reference)
  (let ((initial (char-at (word-spelling (kind-word (reference-kind reference))) 0)))
    (if (find-char (char-downcase initial) "aeiou") "an " "a ")))

(defun write-clauses (heading clauses out)
  (write-string heading out)
  (funcall (series-template " " "\n      & " "") (map-list (clause clauses) (clause-form clause))
           out))

(defun write-rule (rule out)
  (write-template "~ ~:" (list (if (eq (rule-kind rule) 'goal) 'goal 'rule) (rule-title rule)) out)
  (write-clauses "\n  IF:" (rule-premises rule) out)
  (write-clauses "\n  THEN:" (rule-actions rule) out)
  (write-line ";" out))

(defun write-thing (thing out)
  (write-format out "OBJECT ~a" (thing-name thing))
  (let ((separator ":"))
    (dolist (slot (thing-slots thing))
      (write-format out "~a\n  ~a IS " separator (word-spelling (slot-attribute slot)))
      (write-value (slot-value slot) out)
      (setq separator ",")))
  (write-line ";" out))

(defun form-text (form) (with-output-to-string (out) (write-form form out)))
