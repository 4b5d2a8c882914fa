(LOAD-SOURCES "specification.lisp" "lexer.lisp" "parser.lisp" "entries.lisp" "fragments.lisp"
              "rules.lisp" "optimizer.lisp" "c/text.lisp" "c/header.lisp" "c/engine.lisp"
              "c/memory.lisp" "c/options.lisp" "c/backtrack.lisp" "c/save.lisp" "main.lisp")
(SAVE-IMAGE "trc.exe" 'TRC-MAIN)
