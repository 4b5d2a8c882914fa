;;; Function definitions, and what can be asked about them.

;; NIL, or a function that DEFINE calls with each name and the definition that it had.
(defvar *definition-hook* nil)

;; The commonest first. They make no stack frames.
(defconstant +special-forms+ '(quote cond setq and or go progn selectq function))

(defun getd (name) (and (litatom name) (%word name +definition+)))

;; The code that NAME has as this is compiled, which a user's function of that name cannot displace.
(defmacro code-of (name) (list 'quote (getd name)))

(defun putd (name definition)
  (unless (or (null definition) (listp definition) (compiled-p definition))
    (lisp-error +illegal-arg+ definition))
  (set-definition (if (litatom name) name (lisp-error +illegal-arg+ name)) definition))

(defnlambda putdq (name definition) (putd name definition) name)
(defnlambda putdq? (name definition) (unless (getd name) (putd name definition) name))

(defun movd (from to copy)
  (putd to (if copy (copy (getd from)) (getd from)))
  to)

(defun movd? (from to copy) (unless (getd to) (movd from to copy)))

;; The definition of FUNCTION, which may be a name.
(defun definition-of (function) (if (litatom function) (getd function) function))

(defun lambda-p (definition) (or (eq (car definition) 'lambda) (eq (car definition) 'nlambda)))

(defun exprp (function) (and (listp (definition-of function)) t))

;; What Interlisp-10 has in machine language. Here they are SUBRs in name only.
(defconstant +subrs+
  '(* and apply apply* arg argtype arrayp atom bklinbuf bksysbuf car ccodep cdr character
    chcon chcon1 clearbuf clock clrhash concat cond cons conscount control copyreadtable copystring
    copytermtable date declare dribblefile echomode elt eltd envapply enveval eofp eq eqp equal
    error! errorn errorset errorstring escape eval evala evalv exprp fcharacter fgreaterp fgtp
    floatp fplus fquotient framescan fremainder frplaca frplacd ftimes getatomval getbrk getd
    geteofptr getfileptr gethash getreadtable getsepr gettermtable gettopval glc glccode gnc gnccode
    go greaterp harray ieqp igreaterp infile infilep input inreadmacrop iofile iplus iquotient
    iremainder itimes jsys lastc linbuf linelength list listp litatom llsh logand logor logout
    logxor lsh mapatoms minus minusp mkatom mkstring nchars nconc not nthchar nthcharcode ntyp null
    numberp openp or outfile outfilep output pack pack* packc peekc plus position prin1 prin2 prin3
    prin4 print printlevel prog prog1 progn putd puthash quotient radix raise ratest ratom read
    readc readmacros readp readtablep rehash relstk remainder reset resetreadtable resettermtable
    resetvars retfrom retto return rplstring rstring set setarg setatomval setbrk seterrorn
    setfileptr setn setq setreadmacroflg setreadtable setsepr setstkarg setstkname settermtable
    settopval skipseprs spaces stackp stkarg stkargname stkname stknargs stknth stknthname stkpos
    stkscan strequal stringp subrp substring sysin systemtype termtablep terpri times typename
    unpack))

(defun subrp (function)
  (let ((definition (definition-of function)))
    (and (system-code-p definition) (memb (function-name definition) +subrs+) t)))

(defun ccodep (function) (and (compiled-p (definition-of function)) (not (subrp function))))

(defun nospread-p (definition)
  (if (compiled-p definition)
      (< (%word (function-code definition) +code-arity+) 0)
      (and (cadr definition) (nlistp (cadr definition)))))

(defun argtype (function)
  (let ((definition (definition-of function)))
    (when (or (compiled-p definition) (lambda-p definition))
      (+ (if (quoting-p definition) 1 0) (if (nospread-p definition) 2 0)))))

(defun fntyp (function)
  (let ((type (argtype function)))
    (cond (type (car (nth (cond ((exprp function) '(expr fexpr expr* fexpr*))
                                ((subrp function) '(subr fsubr subr* fsubr*))
                                (t '(cexpr cfexpr cexpr* cfexpr*)))
                          (1+ type))))
          ((eq (car (definition-of function)) 'funarg) 'funarg)
          ((and (litatom function) (system-macro function)) 'cfexpr*))))

;; The core's routines have no names for their parameters.
(defun code-arglist (code)
  (let ((address (%word code +code-arglist+)))
    (if (eq address 0)
        (take-first (%word code +code-arity+) '(u v w x y z))
        (%word address 0))))

(defun arglist (function)
  (let ((definition (definition-of function)))
    (cond ((and (subrp definition) (nospread-p definition)) 'u)
          ((compiled-p definition) (code-arglist (function-code definition)))
          ((lambda-p definition) (cadr definition))
          ((eq (car definition) 'funarg) (arglist (cadr definition)))
          ((getprop function 'expr) (arglist (getprop function 'expr)))
          (t (error "Args not available:" function)))))

(defun smartarglist (function) (arglist function))

;; FUNCTION, if it is one.
(defun fncheck (function quietly)
  (cond ((or (fntyp function) (getprop function 'expr)) function)
        ((not quietly) (error function "not a function"))))

(defun nargs (function)
  (when (argtype function)
    (if (nospread-p (definition-of function)) 1 (length (arglist function)))))

;;; Defining

(defun saving-property (name)
  (cond ((exprp name) 'expr) ((subrp name) 'subr) ((getd name) 'code)))

(defun savedef (name)
  (if (listp name)
      (map-list (each name) (savedef each))
      (let ((property (saving-property name)))
        (when property (putprop name property (getd name)))
        property)))

(defun unsavedef (name property)
  (let ((found (or property (find-first (property '(expr code subr)) (getprop name property)))))
    (cond ((listp name) (map-list (each name) (unsavedef each property)))
          ((getprop name found)
           (let ((definition (getprop name found)))
             (remprop name found)
             (unless (eq dfnflg t) (savedef name))
             (putd name definition)
             found))
          ((getd name) (if property (list property '|not| '|found|) '(|nothing| |found|)))
          (t (error name "not a function")))))

;; Ours, but not Interlisp-10's, like all names with hyphens.
(defconstant +extra-functions+
  '(abbreviate bin bitclear bitset bittest bout collectevery compiledfile copychars copyfile feqp
    fixr freshline funcall get halves listtoarray lognot peekccode readccode rplcharcode sfptr
    string< string= throw ualphorder zero))

;; Whether a program has reason to think that NAME, defined as DEFINITION, is new.
(defun unknown-to-user-p (name definition)
  (and (system-code-p definition)
       (or (memb name +extra-functions+) (find-char #\- (text-of name)))))

;; ENTRY is (name definition), or (name parameters . body).
(defun entry-definition (entry) (if (cddr entry) (cons 'lambda (cdr entry)) (cadr entry)))

(defun define-entry (entry)
  (when (nlistp entry) (error "incorrect defining form" entry))
  (let* ((name (car entry))
         (definition (entry-definition entry))
         (former (restore-plain-definition name))
         (old (unless (unknown-to-user-p name former) former)))
    (when (and old (null dfnflg) (not (equal old definition)))
      (print (list name '|redefined|) t)
      (savedef name))
    (if (memb dfnflg '(prop allprop)) (putprop name 'expr definition) (putd name definition))
    (note-stack-calls definition)
    (when *definition-hook* (funcall *definition-hook* name old))
    name))

(defun define (entries) (map-list (entry entries) (define-entry entry)))
(defnlambda defineq entries (define entries))
