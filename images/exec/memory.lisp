;;; Another fork's memory: EXAMINE, DEPOSIT, and which pages exist.

(define-bits +pa-rd+ 2 +pa-wr+ 3 +pa-ex+ 4 +pa-pex+ 5 +pa-cpy+ 9 +pa-prv+ 10 +pm-epn+ 10)
(define-constants +accumulators+ 16 +section-pages+ 512 +sections+ 4096 +fh-epn+ #o200000)

(defun page-of (address) (lrsh address 9))

;; RPACS's bits for a page, which is counted from the start of section 0.
(defun page-access (fork page)
  (if (and (< page (llsh 1 18)) (jsys +rpacs+ (halves (logor fork +fh-epn+) page)))
      (jsys-result 2)
      0))

;; The numbers of FORK's pages that exist.
(defun existing-pages (fork)
  (let ((pages (make-queue)))
    (dotimes (section +sections+ (queue-items pages))
      (when (and (jsys +rsmap+ (halves fork section)) (neq (jsys-result 1) -1))
        (dotimes (i +section-pages+)
          (let ((page (+ (* section +section-pages+) i)))
            (when (bit-set-p (page-access fork page) +pa-pex+) (queue-add pages page))))))))

;; Calls USE with an address of the EXEC's own, at which ADDRESS in FORK is mapped.
(defun through-window (fork address access use)
  (let ((window (halves +fhslf+ (page-of +window-page+))))
    (checked-jsys +pmap+ (halves fork (page-of address)) window (logor access +pm-epn+))
    (unwind-protect (funcall use (+ +window-page+ (logand address (1- +page-words+))))
      (jsys +pmap+ -1 window +pm-epn+))))

;; Whether ADDRESS names an accumulator.
(defun accumulator-p (address)
  (and (< (left-half address) 2) (< (right-half address) +accumulators+)))

;; FORK's accumulators, as a vector.
(defun fork-accumulators (fork)
  (let ((block (make-vector +accumulators+ 0)))
    (checked-jsys +rfacs+ fork block)
    block))

;; The word at ADDRESS, or NIL if it cannot be read.
(defun fork-word (fork address)
  (let ((access (page-access fork (page-of address))))
    (cond ((accumulator-p address) (vref (fork-accumulators fork) (right-half address)))
          ((and (bit-set-p access +pa-pex+) (bit-set-p access +pa-rd+))
           (through-window fork address +pa-rd+ (lambda (mapped) (%peek mapped)))))))

;; Stores WORD at ADDRESS in FORK.
(defun set-fork-word (fork address word)
  (if (accumulator-p address)
      (let ((block (fork-accumulators fork)))
        (setf (vref block (right-half address)) word)
        (checked-jsys +sfacs+ fork block))
      (through-window fork address (logor +pa-rd+ +pa-wr+) (lambda (mapped) (%poke mapped word)))))

;;; Expressions: numbers with + and -, and ,, between the halves of a word.

;; A number is octal unless it has an 8, a 9 or a final period.
(defun term-value (text)
  (let ((value 0))
    (cond ((or (find-char #\8 text) (find-char #\9 text) (string-suffix-p "." text))
           (fixp (parse-number (car (split-string text #\.)))))
          ((< 0 (string-length text))
           (do-chars (char text value)
             (unless (digit-char-p char) (return nil))
             (setq value (logor (llsh value 3) (- char #\0))))))))

;; The value of numbers joined by + and -.
(defun sum-value (text)
  (let ((plus (find-last-char #\+ text)) (minus (find-last-char #\- text)))
    (if (or plus minus)
        (let* ((at (max (or plus 0) (or minus 0)))
               (left (if (zerop at) 0 (sum-value (sub-string text 0 at)))))
          (funcall (if (eq at plus) #'iplus #'idifference)
                   left (sum-value (sub-string text (1+ at)))))
        (or (term-value (string-trim text))
            (complain "Not a number - \"~a\"" (string-trim text))))))

;; The value of a sum, or of two that are the halves of a word.
(defun expression-value (text)
  (let ((commas (find-string ",," text)))
    (if commas
        (halves (sum-value (sub-string text 0 commas)) (sum-value (sub-string text (+ commas 2))))
        (sum-value text))))

(define-constants +cmfld+ 7 +cmbrk+ 4)
(define-bits +cm-brk+ 13)

;; A break mask of the control characters and the space.
(defun blank-breaks () (field-block (list (llsh -1 4) (llsh 1 35) 0 0)))

;; An address, or DEFAULT.
(defun parse-address (default)
  (let ((field (descriptor +cmfld+ 0 "octal address" +cm-brk+)))
    (%poke (+ (scratch-address field) +cmbrk+) (blank-breaks))
    (parse-field (list field) (and default (word-text default)))
    (when (string= (field-atom) "") (complain "An address is required"))
    (let ((address (expression-value (field-atom))))
      (when (neq (lrsh address 30) 0) (complain "Address too large"))
      address)))

;;; The commands.

;; Where each command goes next, if it is given no address.
(defvar *examine-default* nil)
(defvar *deposit-default* nil)

(define-command examine "address" "Shows a word of the program's memory, in octal."
  (guide-words "MEMORY LOCATION")
  (let ((address (parse-address *examine-default*)))
    (confirm-command)
    (say "~a/  ~a" (word-text address)
         (word-text (or (fork-word (current-fork) address)
                        (complain (if (bit-set-p (page-access (current-fork) (page-of address))
                                                 +pa-pex+)
                                      "Can't read that page"
                                      "No such page")))))
    (setq *deposit-default* address)
    (setq *examine-default* (1+ address))))

;; Stores WORD, and tells if that gives FORK a page of its own.
(defun deposit-word (fork address word)
  (let ((access (page-access fork (page-of address))))
    (cond ((accumulator-p address))
          ((not (bit-set-p access +pa-pex+)) (say " [New]"))
          ((bit-set-p access +pa-cpy+) (say " [Shared page made private]"))
          ((not (bit-set-p access +pa-wr+)) (complain "Can't write that page")))
    (set-fork-word fork address word)))

(define-command deposit "address word"
  "Changes a word of the program's memory. Numbers are octal, and 4,,50 gives both halves."
  (guide-words "MEMORY LOCATION")
  (let* ((address (parse-address *deposit-default*))
         (word (progn (guide-words "CONTENTS") (expression-value (parse-text "octal word")))))
    (confirm-command)
    (unless *program* (setq *program* (new-program "MEMORY")))
    (deposit-word (current-fork) address word)
    (setq *examine-default* address)
    (setq *deposit-default* (1+ address))))

;; PAGES, which are in order, as (first . last) for each run that KEY finds alike.
(defun page-runs (pages key)
  (let ((runs nil))
    (dolist (page pages (dreverse runs))
      (if (and runs (eq (cdar runs) (1- page)) (equal (funcall key page) (funcall key (1- page))))
          (setf (cdr (car runs)) page)
          (push (cons page page) runs)))))
