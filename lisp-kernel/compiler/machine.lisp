;;; The PDP-10 as the compiler sees it: accumulators, opcodes, and emitting instructions.
;;;
;;; An instruction's address is an integer (an accumulator, or an immediate operand), a label, or:
;;;   (constant . value)      a word that holds the value
;;;   (indexed ac . offset)   (frame . sign), the size of the frame
;;;   (value . atom)          an atom's value cell
;;;   (link name . count)     the link for such calls
;;;   (word left . right)     a word with those halves
;;;   (header type . size)    a word that holds such a record's header

(define-constants
  +t0+ 0   +a1+ 1   +fn+ 7   +t1+ #o10   +t2+ #o11   +t3+ #o12
  +conses+ #o13   +nil+ #o14   +free+ #o15   +bind+ #o16   +p+ #o17)

;; Offsets from NIL.
(define-constants +heap-limit+ -1   +argument-cells+ #o-200)

(define-constants
  +adjsp+ #o105   +dmovem+ #o124   +dpb+ #o137   +fadr+ #o144   +fsbr+ #o154   +fmpr+ #o164
  +fdvr+ #o174   +move+ #o200   +movei+ #o201   +movem+ #o202   +imul+ #o220   +idiv+ #o230
  +rot+ #o241   +lsh+ #o242   +exch+ #o250   +jrst+ #o254   +pushj+ #o260   +popj+ #o263
  +add+ #o270   +sub+ #o274   +caml+ #o311   +came+ #o312   +camle+ #o313   +camge+ #o315
  +camn+ #o316   +camg+ #o317   +jumpe+ #o322   +jumple+ #o323   +skipa+ #o334   +and+ #o404
  +andi+ #o405   +xmovei+ #o415   +xor+ #o430   +ior+ #o434   +hlrz+ #o554   +tlne+ #o603
  +tlnn+ #o607   +tdne+ #o612   +tlz+ #o621   +tlc+ #o641)

(define-constants
  +immediate-mode+ 1                    ; added to an arithmetic or boolean opcode
  +immediate-compare+ #o-10             ; added to a comparison
  +opposite-skip+ 4)                    ; turns a comparison into its opposite

(defvar *code* nil)                     ; instructions and labels, newest first
(defvar *rare-code* nil)                ; the same, to go after them

(defun emit (opcode accumulator address)
  (push (cons opcode (cons accumulator address)) *code*))

(defun emit-label (label) (push label *code*))
(defun emit-jump (label) (emit +jrst+ 0 label))

;; Emits BODY out of the way, and returns a label for it.
(defmacro rarely body
  `(let ((%start (new-label)) (*code* *rare-code*))
     (emit-label %start)
     ,@body
     (setq *rare-code* *code*)
     %start))

(defun indexed (accumulator offset) (cons 'indexed (cons accumulator offset)))
(defun link-to (name count) (cons 'link (cons name count)))
(defun word-of (left right) (cons 'word (cons left right)))
(defun emit-call (name count) (emit +pushj+ +p+ (link-to name count)))

;; The value of PLACE, if it is a constant integer from 0 to LIMIT.
(defun constant-below (place limit)
  (and (constant-p place) (eq (%tag (cdr place)) 0) (<= (cdr place) limit) (cdr place)))

(defun half-word-constant (place) (constant-below place +half-word+))

;; Emits an operation with PLACE as its operand, in the immediate mode if that can hold it.
(defun emit-operation (opcode accumulator place)
  (if (half-word-constant place)
      (emit (+ opcode +immediate-mode+) accumulator (cdr place))
      (emit opcode accumulator place)))

(defun emit-load (accumulator place)
  (unless (eq accumulator place) (emit-operation +move+ accumulator place)))

;; The accumulator that holds PLACE: its own, or else SPARE.
(defun loaded (place spare)
  (cond ((listp place) (emit-load spare place) spare)
        (t place)))

;; Stores PLACE at ADDRESS. Changes T0.
(defun emit-store (place address) (emit +movem+ (loaded place +t0+) address))

;; Emits COMPARISON, which skips when it holds, and a jump to LABEL for when its truth is SENSE.
(defun emit-comparison (comparison accumulator place sense label)
  (let ((opcode (if sense (logxor comparison +opposite-skip+) comparison)))
    (if (half-word-constant place)
        (emit (+ opcode +immediate-compare+) accumulator (cdr place))
        (emit opcode accumulator place))
    (emit-jump label)))

;; Calls the function NAME on two places without disturbing A1-FN, and leaves its value in T1.
(defun emit-keeping-call (name first second)
  (emit-load +t1+ first)
  (emit-load +t2+ second)
  (emit +xmovei+ +t3+ (link-to name 2))
  (emit-call '%call-keeping 0))
