;;; The pattern match compiler: (match form with pattern), and form:pattern.

(defvar patvardefault '=)

(defrecord match-item
  kind                                  ; ANY, EQUAL, EQ, LIST or NOT; or a segment's kind
  argument
  segment                               ; whether it matches a part of a list, not an element
  test                                  ; the function after @
  target                                ; the variable before _
  tail-target                           ; the one before it after !
  replacement)                          ; a list of the form after _

;; What has been found out about the match being compiled.
(defvar *match-tokens* nil)
(defvar *match-variables* nil)
(defvar *match-effects* nil)            ; forms to run once all has matched, newest first
(defvar *match-value* nil)
(defvar *match-markers* nil)            ; (marker . variable) pairs

;;; Parsing a pattern.

(defun match-name-tokens (name)
  (let ((mark (find-first (mark '("==" "=" "!" "~" "_" "@" "'")) (string-prefix-p mark name)))
        (end (for-any (char '(#\_ #\@)) (find-char char name))))
    (cond ((eq (string-length name) 0) nil)
          ((and (equal mark "'") (> (string-length name) 1))
           (cons (list 'quote (mkatom (sub-string name 1 end)))
                 (and end (match-name-tokens (sub-string name end)))))
          (mark (cons (mkatom mark) (match-name-tokens (sub-string name (string-length mark)))))
          (t (cons (mkatom (sub-string name 0 end))
                   (and end (match-name-tokens (sub-string name end))))))))

(defun match-tokens (pattern)
  (cond ((null pattern) nil)
        ((nlistp pattern) (cons '! (match-tokens (list pattern))))
        ((eq (car pattern) '|.|) (cons '! (match-tokens (cdr pattern))))
        (t (append (cond ((null (car pattern)) (list ''nil))
                         ((litatom (car pattern)) (match-name-tokens (clisp-name (car pattern))))
                         ((and (eq (caar pattern) 'quote) (cadar pattern) (litatom (cadar pattern)))
                          (match-name-tokens (string-append "'" (cadar pattern))))
                         (t (list (car pattern))))
                   (match-tokens (cdr pattern))))))

(defun take-match-token (token) (when (eq (car *match-tokens*) token) (pop *match-tokens*)))
(defun marker-p (x) (and (litatom x) (eq (chcon1 x) #\#) (fixp (subatom x 2))))

(defun segment-length (x) (and (litatom x) (eq (chcon1 x) #\$) (fixp (subatom x 2))))

(defun atom-match-item (x)
  (cond ((memb x '(& $1)) (make-match-item 'any))
        ((memb x '($ --)) (make-match-item x nil t))
        ((segment-length x) (make-match-item 'count (segment-length x) t))
        ((or (eq x '*) (marker-p x)) (make-match-item (if (eq x '*) 'any 'marker) x nil nil x))
        ((not (litatom x)) (make-match-item 'equal x))
        (t (case patvardefault
             ((|'| quote) (make-match-item 'equal (list 'quote x)))
             ((== eq) (make-match-item 'eq x))
             ((_ setq) (make-match-item 'any nil nil nil x))
             (t (make-match-item 'equal x))))))

(defun parse-match-element ()
  (let ((token (pop *match-tokens*)))
    (case token
      (= (make-match-item 'equal (pop *match-tokens*)))
      (== (make-match-item 'eq (pop *match-tokens*)))
      (|'| (make-match-item 'equal (list 'quote (pop *match-tokens*))))
      (~ (make-match-item 'not (parse-match-element)))
      (! (let ((item (parse-match-element)))
           (setf (match-item-segment item) t)
           item))
      (t (cond ((eq (car token) 'quote) (make-match-item 'equal token))
               ((listp token) (make-match-item 'list (parse-match-items token)))
               (t (atom-match-item token)))))))

;; The variable that TOKENS begin by assigning to, if they do.
(defun match-target (tokens)
  (let ((x (car tokens)))
    (and (eq (cadr tokens) '_) (litatom x) (not (memb x '(& $ --))) (not (segment-length x)) x)))

(defun parse-match-item ()
  (let* ((tail-target (and (eq (car *match-tokens*) '!) (match-target (cdr *match-tokens*))))
         (target (match-target *match-tokens*)))
    (setq *match-tokens* (drop-first (cond (tail-target 3) (target 2) (t 0)) *match-tokens*))
    (let ((item (parse-match-element)))
      (when target (setf (match-item-target item) target))
      (setf (match-item-tail-target item) tail-target)
      (when (take-match-token '@) (setf (match-item-test item) (pop *match-tokens*)))
      (when (take-match-token '_) (setf (match-item-replacement item) (list (pop *match-tokens*))))
      item)))

(defun parse-match-items (pattern)
  (let ((*match-tokens* (match-tokens pattern)) (items nil))
    (while *match-tokens* (push (parse-match-item) items))
    (dreverse items)))

;;; Compiling. Each function returns a test. The variables that it sets hold their values after it.

(defun match-variable () (car (push (clisp-temporary) *match-variables*)))
(defun all-of (tests) (cons 'and (remove-eq t tests)))
(defun with-markers (form) (sublis *match-markers* form))
(defun setting-test (variable form) `(progn (setq ,variable ,form) t))

;; Gives TARGET the value of FORM: at once if it is a marker, and otherwise after the match.
(defun match-assignment (target form)
  (cond ((or (null target) (assoc target *match-markers*)) t)
        (t (let ((variable (match-variable)))
             (cond ((marker-p target) (push (cons target variable) *match-markers*))
                   ((eq target '*) (setq *match-value* variable))
                   (t (push `(setq ,target ,variable) *match-effects*)))
             (setting-test variable form)))))

;; Tests the value of FORM, which can be evaluated again, against ITEM.
(defun element-test (item form)
  (let* ((argument (match-item-argument item))
         (test (case (match-item-kind item)
                 ((equal eq) (list (match-item-kind item) form (with-markers argument)))
                 (marker (or (not (assoc argument *match-markers*))
                             (list 'equal form (with-markers argument))))
                 (list (items-test argument form))
                 (not (list 'not (element-test argument form)))
                 (t t))))
    (all-of (list (if (match-item-test item) (list (match-item-test item) form) t)
                  test
                  (match-assignment (match-item-target item) form)))))

;; Has the segment from START to END, which are variables, replaced after the match.
(defun note-segment-replacement (item start end)
  (when (match-item-replacement item)
    (push `(rplnode2 ,start (nconc ,(car (match-item-replacement item))
                                   (and ,end (cons (car ,end) (cdr ,end)))))
          *match-effects*)))

;; Tests the segment from START to END against ITEM, and what follows against OTHERS.
(defun segment-end-test (item others start end)
  (note-segment-replacement item start end)
  (let ((own (element-test item `(ldiff ,start ,end))))
    (all-of (list own (items-test others end)))))

;; $ stops searching where the next item matches; -- goes on until all the rest do.
(defun searching-test (item others start)
  (let* ((end (match-variable))
         (hasty (and (eq (match-item-kind item) '$) (not (match-item-test item))
                     (not (match-item-segment (car others))) (cdr others)
                     (memb (match-item-kind (car others)) '(equal eq))))
         (stop (and hasty (element-test (make-match-item (match-item-kind (car others))
                                                         (match-item-argument (car others)))
                                        `(car ,end)))))
    `(prog nil
        (setq ,end ,start)
      $$search
        (cond (,(segment-end-test item others start end) (return t))
              ((or (nlistp ,end) ,stop) (return nil)))
        (setq ,end (cdr ,end))
        (go $$search))))

(defun segment-test (item others start)
  (cond ((eq (match-item-kind item) 'count)
         (let ((end (match-variable)) (count (match-item-argument item)))
           (all-of (list `(listp (nth ,start ,count))
                         (setting-test end `(cdr (nth ,start ,count)))
                         (segment-end-test item others start end)))))
        (others (searching-test item others start))
        (t (note-segment-replacement item start nil)
           (element-test item start))))

(defun items-test (items form)
  (if (null items)
      (list 'null form)
      (destructure (item . others) items
        (let* ((cell (match-variable))
               (named (match-assignment (match-item-tail-target item) cell)))
          (all-of (list (setting-test cell form)
                        named
                        (if (match-item-segment item)
                            (segment-test item others cell)
                            (leading-element-test item others cell))))))))

(defun leading-element-test (item others cell)
  (when (match-item-replacement item)
    (push `(rplaca ,cell ,(car (match-item-replacement item))) *match-effects*))
  (let ((own (element-test item `(car ,cell))))
    (all-of (list `(listp ,cell) own (items-test others `(cdr ,cell))))))

;; After the pattern, => gives the value of the match, and -> also puts it in the datum's place.
(define-clisp-word match (form)
  (destructure (datum nil pattern arrow . result) (split-at-words (cdr form) '(with))
    (let* ((*match-variables* nil) (*match-effects* nil) (*match-value* nil) (*match-markers* nil)
           (whole (match-variable))
           (test (items-test (parse-match-items pattern) whole))
           (value (case arrow
                    (=> (clisp-form result))
                    (-> (list 'rplnode2 whole (clisp-form result)))
                    (t (or *match-value* t)))))
      `((lambda ,(reverse *match-variables*)
          (cond (,test ,@(with-markers (reverse (cons value *match-effects*))))))
        ,(clisp-form datum)))))
