;;; The letter case of a system ruleset's body. Interlisp tells capitals from small letters.

(defun raised-atom (atom) (intern-string (string-upcase atom)))

;; All of FORM in capitals, as if it had been typed at Interlisp's terminal.
(defun raised-form (form)
  (cond ((listp form) (cons (raised-form (car form)) (raised-form (cdr form))))
        ((word-atom-p form) (raised-atom form))
        (t form)))

(defun corrected-forms (forms)
  (if (listp forms) (cons (corrected-form (car forms)) (corrected-forms (cdr forms))) forms))

;; The last of a SELECTQ's CLAUSES is a form, and the others start with keys, which are data.
(defun corrected-clauses (clauses)
  (if (cdr clauses)
      (cons (cons (caar clauses) (corrected-forms (cdar clauses)))
            (corrected-clauses (cdr clauses)))
      (corrected-forms clauses)))

;; FORM with its functions and variables in capitals, as DWIM would put them. Data keep their case.
(defun corrected-form (form)
  (cond ((word-atom-p form)
         (if (or (getd form) (find-char #\' (text-of form) 0)) form (raised-atom form)))
        (t (case (corrected-form-head form)
             (quote (cons 'quote (cdr form)))
             (selectq `(selectq ,(corrected-form (second form)) ,@(corrected-clauses (cddr form))))
             (t (corrected-forms form))))))

(defun corrected-form-head (form) (and (word-atom-p (car form)) (raised-atom (car form))))

(defun body-in-capitals (form)
  (if (eq (car form) '|nlambda|) (raised-form form) (corrected-form form)))
