;;; A specification, once it has been read, and the reporting of its faults.

;; A kind of object. Names are atoms, in the case that they were written in.
(defrecord kind name elements)

;; TYPE is INT, FLOAT, STRING or POINTER.
(defrecord element name type)

;; TEXT is a number's digits or a string's characters.
(defrecord literal type text)

;; An object that a rule names or holds: the INDEX-th of its kind that it finds, or with no index
;; an EMPTY one. TESTS are what the search for it asks.
(defrecord holding kind name index tests)

;; An element of a holding.
(defrecord reference holding element)

(defrecord comparison element operator value)

;; COUNT objects to add. VALUES pairs elements with literals or references.
(defrecord addition kind count values)

;; C code. Its PARTS are strings, holdings and the atom FAIL.
(defrecord fragment line parts)

;; STEPS are the situation's holdings and fragments, in order. The first LEADING of them come before
;; any match. NEEDS pairs kinds with how many must exist, or 0 for NOT; MARKS, with how many go.
(defrecord rule name number recursive steps leading named needs additions marks removed closing
           successor)

(defvar *specification-name* nil)
(defvar *header* nil)
(defvar *kinds* nil)
(defvar *memory* nil)                   ; the additions of the short term memory
(defvar *options* nil)
(defvar *prefix* "")
(defvar *rules* nil)
(defvar *trailer* nil)

(defvar *faults* 0)

(defconstant +most-faults+ 100)

(defun option-p (option) (memb option *options*))

(defun find-kind (name) (find-first (kind *kinds*) (eq (kind-name kind) name)))

(defun find-element (kind name)
  (find-first (element (kind-elements kind)) (eq (element-name element) name)))

;; The elements that TRC sets, tests and prints: all but the POINTERs.
(defun data-elements (kind)
  (filter-list (element (kind-elements kind)) (neq (element-type element) 'pointer)))

;; The kinds that have a structure and a list.
(defun listed-kinds () (filter-list (kind *kinds*) (kind-elements kind)))

;; The holdings that RULE searches for.
(defun rule-searches (rule) (filter-list (step (rule-steps rule)) (holding-p step)))

(defun count-of (kind counts) (or (cdr (assoc kind counts)) 0))

(defun give-up ()
  (write-line "no code produced due to errors in source")
  (exit-lisp 1))

;; Reports a fault at LINE, and returns NIL.
(defun fault-at (line control . arguments)
  (write-format nil "~a:~a: ~a\n" *specification-name* line
                (apply #'format-string (cons control arguments)))
  (when (>= (incf *faults*) +most-faults+) (give-up))
  nil)
