;;; The library: what system Lisp programs call, then Interlisp's own functions, then CLISP.

(load-sources "library/system/calls.lisp" "library/system/strings.lisp"
              "library/system/sequences.lisp" "library/system/tables.lisp"
              "library/system/output.lisp" "library/system/numerals.lisp"
              "library/system/decoding.lisp" "library/system/file-names.lisp"
              "library/system/files.lisp" "library/system/terminal.lisp"
              "library/system/locations.lisp" "library/system/time.lisp"
              "library/system/programs.lisp" "library/system/data-files.lisp")

(load-sources "library/data/lists.lisp" "library/data/substitution.lisp" "library/data/mapping.lisp"
              "library/data/forms.lisp" "library/data/properties.lisp" "library/data/arrays.lisp"
              "library/data/hash-arrays.lisp" "library/data/names.lisp" "library/data/strings.lisp"
              "library/data/datatypes.lisp" "library/data/copying.lisp" "library/data/sorting.lisp"
              "library/data/mathematics.lisp" "library/data/trigonometry.lisp"
              "library/data/random.lisp" "library/data/storage.lisp" "library/data/clocks.lisp")

(load-sources "library/patterns/characters.lisp" "library/patterns/nodes.lisp"
              "library/patterns/matcher.lisp" "library/patterns/ports.lisp"
              "library/system/saved-programs.lisp")

(load-sources "library/io/readtables.lisp" "library/io/reader.lisp" "library/io/input.lisp"
              "library/io/printer.lisp" "library/io/number-formats.lisp"
              "library/io/open-files.lisp" "library/io/printing.lisp" "library/io/file-system.lisp"
              "library/io/terminal-tables.lisp" "library/io/questions.lisp"
              "library/io/structures.lisp" "library/io/load.lisp" "library/main.lisp")

;; CLISP's own functions are hidden, so that an image may use their names. Interlisp's, which have
;; no hyphens, are not.
(let ((earlier *defined-names*))
  (load-sources "library/clisp/words.lisp" "library/clisp/tokens.lisp" "library/clisp/infix.lisp"
                "library/clisp/changes.lisp" "library/clisp/iteration.lisp"
                "library/clisp/iterative-operators.lisp" "library/clisp/declarations.lisp"
                "library/clisp/records.lisp" "library/clisp/match.lisp"
                "library/clisp/printout.lisp" "library/clisp/walker.lisp")
  (hide-names (filter-list (name (ldiff *defined-names* earlier)) (find-char #\- (text-of name)))
              '(translate-clisp translate-clisp-forms clisp-word declared-translation)))
