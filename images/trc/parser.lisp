;;; Reading a specification: its sections, definitions and options.

(defvar *ahead* nil)                    ; the next lexeme
(defvar *behind* nil)                   ; the one last taken
(defvar *context* nil)                  ; where a syntax error would be

;; Names that the generated C could not give to an object, an element or a rule.
(defconstant +c-words+
  '(|asm| |auto| |break| |case| |char| |const| |continue| |default| |defined| |do| |double| |else|
    |enum| |extern| |float| |for| |goto| |if| |inline| |int| |linux| |long| |register| |restrict|
    |return| |short| |signed| |sizeof| |static| |struct| |switch| |typedef| |typeof| |union| |unix|
    |unsigned| |void| |volatile| |while| |errno| |stderr| |stdin| |stdout| eof null))

(defun ahead-p (type) (eq (lexeme-type *ahead*) type))

(defun advance ()
  (setq *behind* *ahead*)
  (setq *ahead* (next-lexeme))
  *behind*)

(defun accept (type) (and (ahead-p type) (advance)))

;; Reports a fault in what has just been taken, and returns NIL.
(defun fault (control . arguments)
  (apply #'fault-at (cons (lexeme-line *behind*) (cons control arguments))))

(defun syntax-fault (wanted)
  (fault-at (lexeme-line *ahead*) "syntax error in ~a: expected ~a" *context* wanted)
  (throw 'syntax-fault nil))

(defun expect (type wanted)
  (lexeme-value (or (accept type) (syntax-fault (or wanted (format-string "'~a'" type))))))

(defun expect-name () (expect 'name "a name"))

(defun expect-c-name ()
  (let ((name (expect-name)))
    (when (memb name +c-words+) (fault "name is reserved in C -> ~a" name))
    name))

(defun section-end-p () (or (ahead-p '%%) (ahead-p 'end)))

;; Calls READ-ITEM until the section ends. After a syntax error it resumes past a semicolon.
(defun read-section (context read-item)
  (while (not (section-end-p))
    (setq *context* context)
    (unless (catch 'syntax-fault (funcall read-item) t)
      (while (not (or (section-end-p) (accept '|;|)))
        (advance))))
  (unless (accept '%%)
    (fault-at (lexeme-line *ahead*) "syntax error: no %% after ~a" context)
    (give-up)))

;; The header or the trailer, without its braces.
(defun read-outer-code ()
  (when (accept 'code)
    (let ((text (lexeme-value *behind*)))
      (make-fragment (lexeme-line *behind*) (list (sub-string text 1 (1- (string-length text))))))))

;;; Definitions

(defun read-element (kind)
  (let ((name (expect-c-name)))
    (when (or (find-element kind name) (memb name '(|prev| |next|)))
      (fault "duplicate name in definition -> ~a" name))
    (expect ':)
    (let ((type (or (find-first (type '(int float string pointer)) (accept type))
                    (syntax-fault "INT, FLOAT, STRING or POINTER"))))
      (setf (kind-elements kind) (nconc (kind-elements kind) (list (make-element name type)))))))

(defun read-definition ()
  (let ((kind (make-kind (expect-c-name))))
    (if (find-kind (kind-name kind))
        (fault "duplicate declaration -> ~a" (kind-name kind))
        (setq *kinds* (nconc *kinds* (list kind))))
    (when (accept '|(|)
      (while (not (accept '|)|))
        (read-element kind)))))

;;; Options

;; Returns whether there was one.
(defun read-option ()
  (cond ((accept 'prefix) (setq *prefix* (text-of (expect-name))))
        ((accept 'norecurs) (setq *options* (remove-eq 'recurs *options*)) t)
        ((find-first (option '(backtrack dump profile recurs save trace zero)) (accept option))
         (unless (option-p (lexeme-type *behind*)) (push (lexeme-type *behind*) *options*))
         t)))

(defun read-long-term-memory ()
  (let ((begun nil))
    (read-section "the rules"
                  (lambda ()
                    (unless (and (not begun) (read-option))
                      (setq begun t)
                      (read-rule)))))
  (setq *rules* (dreverse *rules*))
  (finish-rules))

(defun read-specification (text)
  (setq *source* text)
  (advance)
  (setq *header* (read-outer-code))
  (read-section "the header" (lambda () (syntax-fault "'%%'")))
  (read-section "the definitions" #'read-definition)
  (read-section "short term memory" (lambda () (push (read-entry nil) *memory*)))
  (setq *memory* (dreverse *memory*))
  (read-long-term-memory)
  (setq *trailer* (read-outer-code))
  (unless (ahead-p 'end) (fault-at (lexeme-line *ahead*) "syntax error in the trailer")))
