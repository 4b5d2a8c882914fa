;;; Loads all of RITA. The image is saved from this, and the property tests load it too.

(load-sources "data/errors.lisp" "data/decimals.lisp" "data/numbers.lisp" "data/lists.lisp"
              "data/values.lisp" "data/sets.lisp" "data/verdicts.lisp" "data/objects.lisp"
              "data/rules.lisp")

(load-sources "syntax/forms.lisp" "syntax/lexer.lisp" "syntax/parser.lisp" "syntax/premises.lisp"
              "syntax/actions.lisp" "syntax/commands.lisp" "syntax/binding.lisp"
              "syntax/decompiler.lisp")

(load-sources "engine/expressions.lisp" "engine/functions.lisp" "engine/patterns.lisp"
              "engine/predicates.lisp" "engine/plans.lisp" "engine/search.lisp"
              "engine/ladders.lisp" "engine/history.lisp" "engine/selections.lisp"
              "engine/tracing.lisp" "engine/actions.lisp" "engine/deduction.lisp"
              "engine/monitor.lisp")

(load-sources "session/terminal.lisp" "session/ports.lisp" "session/commands.lisp"
              "session/top-level.lisp")
