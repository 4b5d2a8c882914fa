;;; The monitor calls that the library makes, and their bits.

(define-constants
  +time+ #o14 +runtm+ #o15 +gnjfn+ #o17 +gtjfn+ #o20 +openf+ #o21 +closf+ #o22 +rljfn+ #o23
  +delf+ #o26 +jfns+ #o30 +rnamf+ #o35 +sizef+ #o36 +gjinf+ #o13 +dirst+ #o41 +sin+ #o52
  +sout+ #o53 +gtfdb+ #o63 +cfork+ #o152 +kfork+ #o153 +wfork+ #o163
  +disms+ #o167 +get+ #o200 +sfrkv+ #o201 +odtim+ #o220 +idtim+ #o221 +odcnv+ #o222 +gtad+ #o227
  +pbin+ #o73 +rfmod+ #o107 +sfmod+ #o110 +flout+ #o233 +rscan+ #o500 +rdtty+ #o523 +hedit+ #o671)

;; Designators.
(define-constants +priin+ #o100 +priou+ #o101 +fhslf+ #o400000)

;; GTJFN's flags: a file for output, an old one, wild cards allowed, and the short form of the call.
(define-constants
  +gj-fou+ #o400000000000 +gj-old+ #o100000000000 +gj-ifg+ #o000100000000 +gj-sht+ #o000001000000)

;; OPENF's byte size and kinds of access.
(define-constants +of-8-bits+ #o100000000000 +of-rd+ #o200000 +of-wr+ #o100000 +of-app+ #o020000)

;; JFNS's formats: name and type alone, and with folder and generation too.
(define-constants +js-name-and-type+ #o001100000001 +js-whole-name+ #o211110000001)

;; RDTTY's flags: stop at the end of a line, and store only its line feed.
(define-constants +rd-bel+ #o040000000000 +rd-crf+ #o020000000000)

(define-constants
  +cz-abt+ #o004000000000               ; CLOSF: drop what was written
  +tt-eco+ #o4000                       ; SFMOD: echo
  +df-exp+ #o200000000000               ; DELF: expunge
  +cr-cap+ #o200000000000               ; CFORK: pass capabilities on
  +fb-wrt+ #o14)                        ; GTFDB: the word with the time of the last write

;; The text that a monitor call left in BYTES, up to its NUL.
(defun asciz-string (bytes)
  (let ((whole (bytes-string bytes)))
    (sub-string whole 0 (find-char #\null whole))))

;; TEXT with a NUL after it, as a monitor call takes it.
(defun asciz-bytes (text)
  (string-bytes (string-append text (char-string #\null))))
