;;; The address space and the shape of each object, as core/layout.mac has them.

(define-constants
  +section+ #o1000000
  +half-word+ #o777777
  +jsys-results+ #o1001000
  +jsys-blocks+ #o1001004
  +jsys-block-size+ #o100
  +scratch+ #o1010000
  +code-start+ #o1020000
  +atom-table+ #o17000000               ; where code must end
  +atom-buckets+ 32749
  +stack-start+ #o20000000
  +bindings-start+ #o25000000
  +nil-address+ #o32000200)

(define-constants
  +register-arguments+ 6
  +most-arguments+ 80
  +largest-frame+ 500
  +largest-small+ #o7777777777)

;; Tags, as left halves.
(define-constants
  +tag-mask+ #o770000
  +atom-tag+ #o010000
  +code-tag+ #o020000
  +float-tag+ #o030000
  +large-tag+ #o040000
  +bytes-tag+ #o050000
  +vector-tag+ #o060000
  +record-tag+ #o070000
  +closure-tag+ #o100000
  +cons-tag+ #o200000
  +record-header+ #o340000
  +vector-header+ #o350000
  +raw-header+ #o360000
  +record-length-bits+ 7
  +record-length-mask+ #o177)

;; The words of a list cell, a boxed number and a closure.
(define-constants +car+ 0 +cdr+ 1 +datum+ 1 +closure-code+ 1)

;; The words of an atom.
(define-constants +value+ 0 +definition+ 1 +properties+ 2 +atom-name+ 3 +links+ 4 +next-atom+ 5)

;; The words before a function's instructions.
(define-constants
  +code-name+ 0
  +code-arity+ 1
  +code-entry+ 2
  +code-previous+ 3
  +code-quotes+ 4
  +code-arglist+ 5
  +code-header-size+ 6)

;; A catch frame, from the address in *CATCH*.
(define-constants +outer-catch+ 0 +catch-tag+ -1 +catch-bindings+ -2)

;; Interlisp's error numbers.
(define-constants
  +jsys-error+ 0 +stack-overflow+ 2 +illegal-return+ 3 +arg-not-list+ 4 +attempt-to-set-nil+ 6
  +attempt-to-rplac-nil+ 7 +illegal-go+ 8 +file-wont-open+ 9 +non-numeric-arg+ 10
  +atom-too-long+ 11 +atom-table-full+ 12 +file-not-open+ 13 +arg-not-litatom+ 14
  +too-many-files-open+ 15 +end-of-file+ 16 +called-error+ 17 +break+ 18 +illegal-stack-arg+ 19
  +arrays-full+ 21 +file-system-resources-exceeded+ 22 +file-not-found+ 23 +bad-sysout-file+ 24
  +unusual-cdr-arg-list+ 25 +hash-table-full+ 26 +illegal-arg+ 27 +arg-not-array+ 28
  +stack-pointer-released+ 30 +storage-full+ 31 +incorrect-type+ 32 +illegal-data-type+ 33
  +attempt-to-bind-nil+ 35 +too-many-interrupts+ 36 +read-macro-context-error+ 37
  +illegal-readtable+ 38 +illegal-terminal-table+ 39 +protection-violation+ 41 +bad-file-name+ 42
  +user-break+ 43 +unbound-atom+ 44 +undefined-car-of-form+ 45 +undefined-function+ 46
  +control-e+ 47)

;; Variables that the core sets.
(defmacro core-variables names
  `(progn ,@(map-list (name names) `(defvar ,name (%word ',name +value+)))))

(core-variables *catch* *static-free* *code-free* *newest-code* *collections* *collect-every*
                *interrupts-held* *interrupt-pending* *source-file* *source-jfn* *source-line*
                *form-line* *linked-function*)
