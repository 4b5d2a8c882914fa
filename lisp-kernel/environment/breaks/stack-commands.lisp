;;; The commands of a break that look at the stack, and at the functions on it.

;; The innermost of the user's interpreted functions, from LASTPOS outward.
(defun interpreted-caller ()
  (car (searchpdl (lambda (name position) (listp (plain-definition name))) lastpos)))

;; What ARGTYPE gives for a function with any number of evaluated arguments.
(defconstant +lambda-nospread+ 2)

;; (name . value) for each argument of the call at POSITION.
(defun call-settings (position)
  (let ((call (place-call (stack-place position))))
    (cond ((null call) nil)
          ((and (not (user-call-p call)) (quoting-p (call-frame-definition call))
                (not (prog-call-p call)))
           nil)
          ((eq (argtype (call-frame-definition call)) +lambda-nospread+)
           (let ((number 0))
             (map-list (value (call-frame-arguments call))
               (cons (pack* '*arg (incf number) '*) value))))
          (t (map-list (name (variables position)) (cons name (stkarg name position)))))))

(define-break-command ?= (forms)
  (dolist (setting (if forms
                       (map-list (form (remove-eq nil forms))
                         (if (fixp form)
                             (cons (stkargname form lastpos) (stkarg form lastpos))
                             (cons form (stkeval lastpos form))))
                       (call-settings lastpos)))
    (print-setting (car setting) (cdr setting))))

;; The user's compiled functions that are running inside the innermost call that has a frame.
(defun frameless-callers ()
  (let* ((callers (memb 'enter-break (compiled-callers)))
         (names (filter-list (name (or (memb 'raise-error callers) callers))
                  (and (ccodep name) (not (system-code-p (getd name)))))))
    (ldiff names (or (memb (stkname *break-origin*) names) names))))

;; Lists the calls from POSITION outward, but those whose names SKIP accepts.
(defun backtrace-from (position skip with-variables)
  (mapdl (lambda (name place)
           (unless (or (unknown-to-user-p name (getd name)) (and skip (apply* skip name)))
             (when with-variables
               (let ((*trace-depth* 1))
                 (dolist (setting (call-settings place))
                   (print-setting (car setting) (cdr setting)))))
             (print name brkfile t)))
         position)
  (print '**top** brkfile t))

(defun baktrace (position end skip flags)
  (backtrace-from position (car skip) (and flags (neq flags 0)))
  t)

(define-break-command bt (line)
  (when (eq lastpos *break-origin*)
    (dolist (name (frameless-callers)) (print name brkfile t)))
  (backtrace-from lastpos (car line) nil))

(define-break-command btv (line) (backtrace-from lastpos (car line) t))
(define-break-command args () (print (variables lastpos) t t))

;; Each name is the next call of that function outward, and a negative number so many calls.
(defun position-after (position words)
  (let ((fresh t))
    (while words
      (let ((word (pop words)) (times 1))
        (when (eq (car words) '/) (setq times (cadr words)) (setq words (cddr words)))
        (setq position (or (if (fixp word)
                               (stknth word position)
                               (stkpos word times (if fresh position (stknth -1 position))))
                           (progn (print (list word '|not| '|found|) t t) (error!))))
        (setq fresh nil)))
    position))

(define-break-command @ (words)
  (setq lastpos (if (eq (car words) '@)
                    (position-after (stknth -1 lastpos) (cdr words))
                    (position-after *break-origin* words)))
  (print (stkname lastpos) t t))

;; Calls the function at LASTPOS afresh, with the present definition.
(define-break-command revert (words)
  (let* ((position (if words (position-after *break-origin* words) lastpos))
         (call (stack-call position)))
    (retapply position (call-frame-name call) (call-frame-arguments call))))

(define-break-command in? () (print (or (interpreted-caller) (history-fail 'in?)) t t))

;; Edits the function that is running, at the form that failed if that can be found.
(define-break-command edit ()
  (let ((name (or (interpreted-caller) (history-fail 'edit))))
    (write-format *terminal* "in ~s...\n" name)
    (edit-function name `((orr ((f= ,brkexp t)) ((f ,brkfn t)) nil) p |TTY:|))
    (print name t t)))

(define-break-command ? () (print (table-keys *break-commands*) t t))
