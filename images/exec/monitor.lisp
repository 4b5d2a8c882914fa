;;; The monitor calls and bits that the EXEC needs beyond the library's, and calling them safely.

(define-constants
  +lgout+ #o3 +erstr+ #o11 +gtsts+ #o24 +sfptr+ #o27 +rfptr+ #o43 +rfbsz+ #o45 +pmap+ #o56
  +rpacs+ #o57 +chfdb+ #o64 +deldf+ #o67 +mtopr+ #o77 +rfmod+ #o107 +sfmod+ #o110 +rfpos+ #o111
  +rfcoc+ #o112 +sfcoc+ #o113 +epcap+ #o151 +ffork+ #o154 +rfork+ #o155
  +rfsts+ #o156 +sfork+ #o157 +sfacs+ #o160 +rfacs+ #o161 +ssave+ #o203 +setnm+ #o210
  +stpar+ #o217 +gttyp+ #o303 +crlnm+ #o502 +inlnm+ #o503 +lnmst+ #o504 +comnd+ #o544
  +acces+ #o552 +xsfrk+ #o605 +xgvec+ #o606 +xsvec+ #o607 +rsmap+ #o610)

;; Defines each name as one bit, numbered from the left as the monitor's reference has them.
(defmacro define-bits (name number . others)
  (when name
    `(progn (defconstant ,name (llsh 1 (- 35 ,number)))
            (define-bits ,@others))))

(define-constants +nulio+ #o377777)

;; The errors that the EXEC tells apart.
(define-constants +end-of-commands+ #o601413 +no-match+ #o602046 +ambiguous+ #o602044)

(defun bit-set-p (word bits) (not (zerop (logand word bits))))

;; The field of WORD that is WIDTH bits wide and ends at bit LAST.
(defun word-field (word width last) (logand (lrsh word (- 35 last)) (1- (llsh 1 width))))

;; Abandons the command, with a message made as by FORMAT-STRING.
(defun complain arguments (error (apply #'format-string arguments)))

;; The code of the latest error in FORK, or in the EXEC itself.
(defun last-error-code (fork)
  (jsys +geter+ (or fork +fhslf+))
  (right-half (jsys-result 2)))

;; The text that CALL, a function of a buffer, has the monitor write.
(defun monitor-text (call)
  (let ((buffer (make-bytes +longest-file-name+)))
    (and (funcall call buffer) (asciz-string buffer))))

;; ERSTR's message for CODE.
(defun error-text (code)
  (or (monitor-text (lambda (buffer) (jsys +erstr+ buffer (halves +fhslf+ code) 0)))
      (format-string "Error ~a" (integer-string code 8))))

;; Abandons the command with the message for the call that has just failed.
(defun complain-of-monitor () (complain "~a" (error-text (last-error-code))))

;; Makes a call whose failure abandons the command.
(defun checked-jsys (number a b c d)
  (or (jsys number a b c d) (complain-of-monitor)))

;; Makes a call, and returns what it leaves in an accumulator.
(defun jsys-value (accumulator number a b c d)
  (checked-jsys number a b c d)
  (jsys-result accumulator))

;; TIME as ODTIM writes it in FORMAT.
(defun date-text (time format)
  (monitor-text (lambda (buffer) (jsys +odtim+ buffer time format))))

;; The name of a directory's or a user's NUMBER.
(defun directory-name (number)
  (monitor-text (lambda (buffer) (jsys +dirst+ buffer number))))

(defun user-number () (jsys-value 1 +gjinf+))
(defun connected-directory () (directory-name (jsys-value 2 +gjinf+)))
