;;; Loads the language. Macros, records and variables come before their uses.

(load-sources
 "elements/shapes.lisp" "elements/equality.lisp" "elements/units.lisp" "elements/values.lisp"
 "elements/arithmetic.lisp"
 "database/relations.lisp" "database/index.lisp" "database/stores.lisp" "database/mentions.lisp"
 "database/probes.lisp" "database/testing.lisp" "database/generating.lisp" "database/guides.lisp"
 "database/agendas.lisp" "database/databases.lisp" "elements/printing.lisp"
 "syntax/words.lisp" "syntax/lexer.lisp" "elements/conversion.lisp"
 "syntax/phrases.lisp" "syntax/engine.lisp"
 "syntax/notation.lisp" "syntax/preferences.lisp" "syntax/terms.lisp" "syntax/sentences.lisp"
 "syntax/actions.lisp" "syntax/headers.lisp" "syntax/units.lisp"
 "runtime/invocations.lisp" "runtime/rulesets.lisp" "runtime/errors.lisp" "runtime/operations.lisp"
 "runtime/evaluator.lisp" "runtime/tracing.lisp" "runtime/system-rulesets.lisp"
 "runtime/built-in.lisp"
 "translator/forms.lisp" "translator/scope.lisp" "translator/descriptions.lisp"
 "translator/guides.lisp" "translator/terms.lisp" "translator/classes.lisp"
 "translator/patterns.lisp" "translator/conditions.lisp" "translator/changes.lisp"
 "translator/actions.lisp" "translator/lisp-bodies.lisp" "translator/units.lisp")
