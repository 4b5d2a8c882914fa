;;; PRINTOUT: commands for laying out text, each of which becomes a call.

;; For each command, how many forms it takes, and its call on them and the file.
(defconstant +printout-commands+
  '((t 0 (terpri $$file))
    (|,| 0 (spaces 1 $$file))
    (|,,| 0 (spaces 2 $$file))
    (|,,,| 0 (spaces 3 $$file))
    (|.SP| 1 (spaces $$1 $$file))
    (|.TAB| 1 (tab $$1 nil $$file))
    (|.TAB0| 1 (tab $$1 0 $$file))
    (|.SKIP| 1 (rptq $$1 (terpri $$file)))
    (|.RESET| 0 (prin1 (character 13) $$file))
    (|.PAGE| 0 (prin3 (character 12) $$file))
    (|.P2| 1 (prin2 $$1 $$file))
    (|.PPF| 1 (printdef $$1 (position $$file) t nil nil $$file))
    (|.PPV| 1 (printdef $$1 (position $$file) nil nil nil $$file))
    (|.PPFTL| 1 (printdef $$1 (position $$file) t t nil $$file))
    (|.PPVTL| 1 (printdef $$1 (position $$file) nil t nil $$file))
    (|.PARA| 3 (printpara $$1 $$2 $$3 nil nil $$file))
    (|.PARA2| 3 (printpara $$1 $$2 $$3 t nil $$file))
    (|.FR| 2 (flushright $$1 $$2 0 nil nil $$file))
    (|.FR2| 2 (flushright $$1 $$2 0 t nil $$file))
    (|.CENTER| 2 (flushright $$1 $$2 0 nil t $$file))
    (|.CENTER2| 2 (flushright $$1 $$2 0 t t $$file))
    (|.N| 2 (printnum $$1 $$2 $$file))
    (|.FONT| 1 (progn $$1))
    (|#| 1 (resetform (output $$file) $$1))))

;; The command for a format such as .I5 or .F6.2.
(defun number-command (name)
  (let* ((text (text-of name))
         (kind (and (eq (char-at text 0) #\.) (case (char-at text 1) (#\I 'fix) (#\F 'float))))
         (options (and kind (map-list (part (split-string (sub-string text 2) #\.))
                              (and (> (string-length part) 0) (mkatom part))))))
    (and (for-all (option options) (or (numberp option) (memb option '(nil t))))
         options
         `(,name 1 (printnum '(,kind ,@options) $$1 $$file)))))

(defun printout-command (x)
  (cond ((fixp x) `(,x 0 ,(if (< x 0) `(spaces ,(- x) $$file) `(tab ,x nil $$file))))
        ((litatom x) (or (assoc (if (eq (chcon1 x) #\.) (u-case x) x) +printout-commands+)
                         (number-command x)))))

(defun printout-calls (items file)
  (when items
    (let ((command (printout-command (car items))))
      (destructure (name count call) (or command '(nil 1 (prin1 $$1 $$file)))
        (let ((forms (if command (cdr items) items)))
          (cons (subpair '($$file $$1 $$2 $$3) (cons file (take-first count forms)) call)
                (printout-calls (drop-first count forms) file)))))))

(define-clisp-word printout (form)
  (once-only-form (list (cadr form))
                  (lambda (files) (cons 'progn (printout-calls (cddr form) (car files))))))

;; COLUMN counts from the present one if it is negative, and is the margin if it is 0.
(defun printout-column (column file)
  (cond ((eq column 0) (linelength nil file))
        ((< column 0) (- (position file) column))
        (t column)))

(defun flushright (column x least escaped centre file)
  (let* ((end (printout-column column file))
         (room (- end (position file) (nchars x escaped))))
    (cond ((>= room (or least 0)) (spaces (if centre (iquotient room 2) room) file))
          (t (tab (max 0 (- end (nchars x escaped))) nil file)))
    (if escaped (prin2 x file) (prin1 x file))))

;; Fills lines from LEFT to RIGHT with the elements of LIST.
(defun printpara (left right list escaped parenthesised file)
  (let ((left (if (> left 0) left (- (position file) left)))
        (right (if (> right 0) right (+ (linelength nil file) right))))
    (tab left t file)
    (when parenthesised (prin1 "(" file))
    (do-tails (list nil)
      (if escaped (prin2 (car list) file) (prin1 (car list) file))
      (cond ((null (cdr list)))
            ((< (+ (position file) (nchars (cadr list) escaped)) right) (spaces 1 file))
            (t (tab left 0 file))))
    (when parenthesised (prin1 ")" file))))
