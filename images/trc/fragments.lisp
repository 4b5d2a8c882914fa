;;; Finding $NAME. and $FAIL. in a rule's C code. Its strings and comments are left as they are.

(defun skip-c-quotation (quote-mark)
  (loop (let ((char (take-char)))
          (cond ((or (null char) (eq char quote-mark) (eq char #\newline)) (return nil))
                ((eq char #\\) (take-char))))))

;; Skips a comment, a quotation, or else one character.
(defun skip-c-piece ()
  (cond ((take-text "/*") (while (and (not (take-text "*/")) (take-char))))
        ((take-text "//") (while (not (memb (take-char) '(nil #\newline)))))
        ((memb (next-char) '(#\" #\')) (skip-c-quotation (take-char)))
        (t (take-char))))

;; What the name after a dollar sign stands for. An object that has been marked is gone.
(defun take-dollar-name (rule)
  (let* ((name (intern-string (take-while #'c-name-char-p)))
         (holding (find-named rule name)))
    (cond ((not (take-text ".")) (untranslatable name rule))
          ((eq name 'fail) 'fail)
          ((and holding (kind-elements (holding-kind holding))
                (not (memb holding (rule-removed rule))))
           holding)
          (t (untranslatable name rule)))))

(defun untranslatable (name rule)
  (fault-at *line* "cannot translate ~a in rule ~a" name (rule-name rule))
  "")

;; The fragment for the C code in LEXEME.
(defun translate-code (lexeme rule)
  (let ((*source* (lexeme-value lexeme)) (*position* 0) (*line* (lexeme-line lexeme))
        (start 0) (parts nil))
    (while (next-char)
      (cond ((eq (next-char) #\$)
             (push (taken-since start) parts)
             (take-char)
             (push (take-dollar-name rule) parts)
             (setq start *position*))
            (t (skip-c-piece))))
    (make-fragment (lexeme-line lexeme) (dreverse (cons (taken-since start) parts)))))

(defun fragment-fails-p (fragment) (memb 'fail (fragment-parts fragment)))

(defun fragment-mentions-p (fragment text)
  (for-any (part (fragment-parts fragment)) (and (stringp part) (find-string text part))))
