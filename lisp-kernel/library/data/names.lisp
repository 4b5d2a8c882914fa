;;; Print names: packing atoms, taking them apart, and character codes.

;; The atom for each code, once it has been asked for.
(defvar *character-atoms* (make-vector 256 nil))

(defun character (code)
  (let ((code (logand code #o377)))
    (or (vref *character-atoms* code)
        (setf (vref *character-atoms* code) (string-atom (char-string code))))))

(defun fcharacter (code) (character code))

(defun mkatom (x) (if (atom x) x (string-atom (text-of x))))

(defun pack (parts)
  (when (and parts (nlistp parts)) (lisp-error +illegal-arg+ parts))
  (string-atom (join-strings parts)))

(defun pack* parts (pack parts))

(defun packc (codes)
  (string-atom (with-output-to-string (out)
                 (dolist (code codes) (write-byte (logand code #o377) out)))))

(defun chcon (x escaped table)
  (let ((codes nil))
    (do-chars (char (print-name x escaped table) (dreverse codes)) (push char codes))))

(defun chcon1 (x) (char-at (text-of x) 0))

;; The bytes of a UTF-8 character stay together, so that each atom can be printed.
(defun unpack (x escaped table)
  (let ((name (print-name x escaped table)) (start 0) (atoms nil))
    (while (< start (string-length name))
      (let ((more (or (utf-8-extent name start) 0)))
        (push (if (eq more 0)
                  (character (char-at name start))
                  (intern-string (sub-string name start (+ start more 1))))
              atoms)
        (incf start (1+ more))))
    (dreverse atoms)))

(defun dunpack (x scratch escaped table) (unpack x escaped table))
(defun dchcon (x scratch escaped table) (chcon x escaped table))

(defun nchars (x escaped table) (string-length (print-name x escaped table)))

;; The index in STRING of Interlisp's position N, which counts from the end if it is negative.
(defun position-index (n string)
  (if (< n 0) (+ (string-length string) (fix n)) (1- (fix n))))

(defun nthcharcode (x n escaped table)
  (let* ((name (print-name x escaped table)) (index (position-index n name)))
    (and (>= index 0) (char-at name index))))

(defun nthchar (x n escaped table)
  (let ((code (nthcharcode x n escaped table)))
    (and code (character code))))

(defun subatom (x first last)
  (let ((part (substring x first last)))
    (and part (string-atom part))))

(defvar gennum 10000)

(defun gensym (prefix)
  (intern-string (format-string "~a~4z" (or prefix "A") (iremainder (incf gennum) 10000))))

(defun mapatoms (function) (map-atoms function) nil)

;;; Case.

;; X with CONVERT applied to the name of each atom and string in it.
(defun convert-case (x convert)
  (cond ((listp x) (map-tree-level (part x) (convert-case part convert)
                                   (and part (convert-case part convert))))
        ((string-p x) (funcall convert x))
        ((litatom x) (string-atom (funcall convert x)))
        (t x)))

(defun string-capitalize (text)
  (let ((done nil))
    (map-chars (char text)
      (cond (done (char-downcase char))
            (t (setq done (letter-char-p char))
               (char-upcase char))))))

(defun u-case (x) (convert-case x #'string-upcase))
(defun l-case (x capital) (convert-case x (if capital #'string-capitalize #'string-downcase)))
(defun u-casep (x) (string= x (string-upcase x)))

(defun ucasecode (code) (char-upcase code))
(defun alphacharp (code) (or (char-between-p code #\A #\Z) (char-between-p code #\a #\z)))
(defun digitcharp (code) (char-between-p code #\0 #\9))

;;; Codes by name.

(defconstant +character-names+
  '((cr . 13) (lf . 10) (space . 32) (sp . 32) (eol . 31) (tenexeol . 31) (bs . 8) (tab . 9)
    (bell . 7) (esc . 27) (escape . 27) (null . 0) (rubout . 127) (del . 127) (ff . 12)
    (form . 12)))

(defun named-char-code (name)
  (cond ((null name) nil)
        ((listp name) (cons (named-char-code (car name)) (named-char-code (cdr name))))
        ((eq (nchars name) 1) (chcon1 name))
        ((eq (chcon1 name) #\^) (logand (named-char-code (substring name 2)) #o37))
        ((eq (chcon1 name) #\#) (+ (named-char-code (substring name 2)) 128))
        ((cdr (assoc (u-case (mkatom name)) +character-names+)))
        (t (error "BAD CHARACTER SPECIFICATION" name))))

(defnlambda charcode (name) (named-char-code name))
(define-interlisp-macro charcode (name) (list 'quote (named-char-code name)))

(define-interlisp-macro selcharq (form . clauses)
  `(selectq ,form
            ,@(map-list (clause (ldiff clauses (last clauses)))
                (cons (named-char-code (car clause)) (cdr clause)))
            ,(car (last clauses))))
