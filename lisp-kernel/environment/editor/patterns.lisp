;;; The editor's patterns, and substitution by pattern. In an atom or a string, the escape character
;;; stands for any run of characters.

(defvar editquietflg nil)
(defvar upfindflg t)                    ; whether finding an atom selects the tail that it starts
(defvar *edit-substituted* nil)         ; whether the substitution under way has changed anything

(defun edit-text-p (x) (or (litatom x) (stringp x)))

(defun edit-wild-p (x)
  (and (edit-text-p x) (find-char #\escape (text-of x))))

;; If TEXT fits the wild PATTERN, a list that holds the list of the runs that its escapes stand for.
(defun edit-wild-match (pattern text)
  (let ((pieces (split-string (text-of pattern) #\escape))
        (string (text-of text)))
    (and (string-prefix-p (car pieces) string)
         (edit-wild-runs (cdr pieces) (sub-string string (string-length (car pieces)))))))

;; Each of PIECES follows a run, which is as short as it can be.
(defun edit-wild-runs (pieces string)
  (if (null pieces)
      (and (= (string-length string) 0) (list nil))
      (dotimes (size (1+ (string-length string)))
        (let* ((after (sub-string string size))
               (others (and (string-prefix-p (car pieces) after)
                            (edit-wild-runs (cdr pieces)
                                            (sub-string after (string-length (car pieces)))))))
          (when others (return (list (cons (sub-string string 0 size) (car others)))))))))

(defun edit4e (pattern x)
  (cond ((or (eq pattern x) (eq pattern '&)) t)
        ((edit-wild-p pattern) (and (edit-text-p x) (edit-wild-match pattern x) t))
        ((nlistp pattern) (equal pattern x))
        (t (case (car pattern)
             (*any* (for-any (choice (cdr pattern)) (edit4e choice x)))
             (|--| (or (null (cdr pattern)) (edit-some-tail-p (cdr pattern) x)))
             (== (eq (cdr pattern) x))
             (t (and (listp x) (edit4e (car pattern) (car x)) (edit4e (cdr pattern) (cdr x))))))))

(defun edit-some-tail-p (pattern x)
  (or (edit4e pattern x)
      (and (listp x) (edit-some-tail-p pattern (cdr x)))))

(defun edit-tail-pattern-p (pattern) (eq (car pattern) '|...|))

;; Whether PATTERN picks out TAIL itself: only the end of a dotted list is tried as an element is.
(defun edit-tail-matches-p (pattern tail)
  (if (edit-tail-pattern-p pattern)
      (edit4e (cdr pattern) tail)
      (and tail (nlistp tail) (edit4e pattern tail))))

(defun edit-element-matches-p (pattern x)
  (and (not (edit-tail-pattern-p pattern)) (edit4e pattern x)))

;; Patterns need no preparation here; programs that prepare theirs still work.
(defun editfpat (pattern) (copy pattern))

(defun editfindp (x pattern)
  (or (edit-element-matches-p pattern x)
      (and (listp x) (edit-search-forward pattern x (list x) (lambda (chain cell) t)))))

;; A copy of TEMPLATE, with each wild atom or string replaced by FILL's value for it.
(defun edit-fill-template (template fill)
  (cond ((listp template)
         (cons (edit-fill-template (car template) fill) (edit-fill-template (cdr template) fill)))
        ((edit-wild-p template) (funcall fill template))
        (t template)))

;; The text of WILD with RUNS in place of its escapes: a string if MODEL is one, else an atom.
(defun edit-join-runs (wild runs model)
  (let* ((pieces (split-string (text-of wild) #\escape))
         (parts (append-map (piece (cdr pieces)) (list (or (pop runs) "") piece)))
         (text (join-strings (cons (car pieces) parts))))
    (if (stringp model) text (mkatom text))))

;; What replaces OLD, which matched PATTERN.
(defun edit-replacement (template pattern old)
  (if (edit-wild-p pattern)
      (let* ((runs (car (edit-wild-match pattern old)))
             (new (edit-fill-template template (lambda (wild) (edit-join-runs wild runs old)))))
        (unless editquietflg (write-format *terminal* "~s->~s\n" old new))
        new)
      (edit-fill-template template
                          (lambda (wild)
                            (if (= (nchars wild) 1) old (edit-join-runs wild (list old) old))))))

;; Replaces in LIST, at any depth, whatever matches PATTERN.
(defun edit-substitute (template pattern list)
  (while (listp list)
    (if (edit-element-matches-p pattern (car list))
        (edit-substitute-cell list (edit-replacement template pattern (car list)) (cdr list))
        (edit-substitute template pattern (car list)))
    (when (edit-tail-matches-p pattern (cdr list))
      (return (edit-substitute-cell list (car list)
                                    (edit-replacement template pattern (cdr list)))))
    (pop list)))

(defun edit-substitute-cell (cell head tail)
  (setq *edit-substituted* t)
  (edit-smash cell head tail))

;; Whether anything was replaced.
(defun edit-replace-all (template pattern list)
  (let ((*edit-substituted* nil))
    (edit-substitute template pattern list)
    *edit-substituted*))

(defun edit-surround-wild (text)
  (string-append (char-string #\escape) text (char-string #\escape)))

(defun esubst (new old expression complain by-characters)
  (when by-characters
    (setq new (edit-surround-wild new))
    (setq old (edit-surround-wild old)))
  (let ((holder (list expression)))
    (unless (edit-replace-all new old holder)
      (when complain (write-format *terminal* "~s ?\n" old))
      (error!))
    (car holder)))

(defun edit-replace-here (pattern template)
  (unless (edit-replace-all template pattern (edit-current)) (edit-blame pattern)))

;; The first match may lie beyond the current expression, and the editor goes there.
(defun edit-replace-first (pattern template)
  (let ((upfindflg nil) (editquietflg t))
    (edit-find pattern 1 nil))
  (let ((new (edit-replacement template pattern (edit-current))))
    (if (edit-tail-p *edit-chain*)
        (let ((before (edit-cell-before (edit-current) (cadr *edit-chain*))))
          (edit-smash before (car before) new)
          (pop *edit-chain*))
        (edit-replace (list new)))))

(define-edit-list (r old new) (edit-replace-here old new))
(define-edit-list (r1 old new) (edit-replace-first old new))
(define-edit-list (rc old new)
  (edit-replace-here (edit-surround-wild old) (edit-surround-wild new)))
(define-edit-list (rc1 old new)
  (edit-replace-first (edit-surround-wild old) (edit-surround-wild new)))
