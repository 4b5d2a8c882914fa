;;; Objects: compiled functions that are not yet in memory. An object is the list
;;;   (mark version name arglist arity quotes word...)
;;; and each word pairs a left half with a right half, or with an address as in machine.lisp, or
;;; with (here . offset). A constant that is itself an object stands for its function.

(defconstant +object-version+ 1)

;; No constant in a program's source can start with this.
(defconstant +object-mark+ '|compiled object|)

(define-constants +indirect-bit+ #o20   +largest-offset+ #o377777)

(defun object-p (x) (eq (car x) +object-mark+))

;;; Assembling

(defun place-labels (code)
  (let ((offset 0))
    (dolist (item code)
      (if (listp item) (incf offset) (setf (label-offset item) offset)))))

(defun instruction-word (instruction frame-size)
  (destructure (opcode accumulator . address) instruction
    (let ((left (+ (* opcode #o1000) (* accumulator #o40))))
      (cond ((label-p address) (cons left (cons 'here (label-offset address))))
            ((eq (car address) 'indexed) (cons (+ left (cadr address)) (cddr address)))
            ((eq (car address) 'frame) (cons left (* (cdr address) frame-size)))
            (t (cons left address))))))

;; CODE holds instructions and labels.
(defun assemble (procedure code frame-size)
  (place-labels code)
  `(,+object-mark+ ,+object-version+ ,(procedure-name procedure) ,(procedure-arglist procedure)
    ,(procedure-arity procedure) ,(if (procedure-quotes procedure) 1 0)
    ,@(map-list (instruction (filter-list (item code) (listp item)))
        (instruction-word instruction frame-size))))

;;; Loading

(defvar *literals* nil)                 ; the function's so far: pairs of content and address

;; A word after the code that holds VALUE, which never moves.
(defun literal-address (value)
  (or (cdr (assoc value *literals*))
      (let ((address (allocate-code 1)))
        (%set-word address 0 value)
        (push (cons value address) *literals*)
        address)))

;; The same for a word that is not an object.
(defun halves-address (left right)
  (let ((known (find-first (pair *literals*) (and (eq (caar pair) left) (eq (cdar pair) right)))))
    (or (cdr known)
        (let ((address (allocate-code 1)))
          (%poke-halves address left right)
          (push (cons (cons left right) address) *literals*)
          address))))

;; A word that holds VALUE where the collector will find it.
(defun static-address (value)
  (let ((address (%allocate-static 1)))
    (%set-word address 0 value)
    address))

(defun header-address (type size)
  (let ((bits (+ (lsh (- (%address type) +nil-address+) +record-length-bits+) size)))
    (halves-address (+ +record-header+ (left-half bits)) (right-half bits))))

;; Stores at PLACE an instruction that refers to the static ADDRESS.
(defun load-static-reference (place left address)
  (if (<= (- address +nil-address+) +largest-offset+)
      (%poke-halves place (+ left +nil+) (- address +nil-address+))
      (%poke-halves place (+ left +indirect-bit+) (literal-address address))))

(defun load-word (place word start name)
  (destructure (left kind . datum) word
    (cond ((nlistp (cdr word)) (%poke-halves place left (cdr word)))
          ((eq kind 'value) (load-static-reference place left (%address datum)))
          ((and (eq kind 'constant) (movable-p datum))
           (load-static-reference place left (static-address datum)))
          (t (%poke-halves place left
                           (case kind
                             (here (+ start datum))
                             (constant (literal-address datum))
                             (link (find-link (car datum) (cdr datum) name))
                             (word (halves-address (car datum) (cdr datum)))
                             (header (header-address (car datum) (cdr datum)))))))))

;; WORD, with the function in place of an object that it refers to.
(defun with-inner-function (word)
  (destructure (left kind . datum) word
    (if (and (eq kind 'constant) (object-p datum))
        (cons left (constant-node (load-object datum)))
        word)))

(defun load-header (code name arglist arity quotes)
  (setf (%word code +code-name+) name)
  (setf (%word code +code-arity+) arity)
  (setf (%word code +code-entry+) (+ code +code-header-size+ (max arity 0)))
  (setf (%word code +code-previous+) *newest-code*)
  (setf (%word code +code-quotes+) quotes)
  (setf (%word code +code-arglist+) (if arglist (static-address arglist) 0)))

;; Puts OBJECT in memory, and returns its function.
(defun load-object (object)
  (destructure (mark version name arglist arity quotes . stored) object
    (unless (and (object-p object) (eq version +object-version+))
      (error "Compiled by another version:" name))
    (let ((words (map-list (word stored) (with-inner-function word)))
          (*literals* nil))
      (reserve-code (+ +code-header-size+ (* (length words) (1+ +link-size+))))
      (let* ((code (allocate-code (+ +code-header-size+ (length words))))
             (start (+ code +code-header-size+))
             (place start))
        (load-header code name arglist arity quotes)
        (dolist (word words)
          (load-word place word start name)
          (incf place))
        (setq *newest-code* code)
        (%object +code-tag+ code)))))
