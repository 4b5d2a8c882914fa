;;; The programming environment: the prettyprinter, the editor, the top level, breaks and files.

(setq *defined-names* nil)

(load-sources "environment/prettyprint.lisp" "environment/undo.lisp" "environment/executive.lisp"
              "environment/editor/dispatch.lisp" "environment/editor/chain.lisp"
              "environment/editor/patterns.lisp" "environment/editor/changes.lisp"
              "environment/editor/search.lisp" "environment/editor/surgery.lisp"
              "environment/editor/rewriting.lisp" "environment/editor/control.lisp"
              "environment/editor/sessions.lisp" "environment/events.lisp"
              "environment/history.lisp" "environment/top-level.lisp" "environment/sysout.lisp"
              "environment/breaks/break.lisp" "environment/breaks/stack-commands.lisp"
              "environment/breaks/errors.lisp" "environment/breaks/wrapping.lisp"
              "environment/breaks/tracing.lisp" "environment/breaks/advice.lisp"
              "environment/breaks/breakdown.lisp" "environment/breaks/breakin.lisp"
              "environment/file-commands.lisp" "environment/file-forms.lisp"
              "environment/file-package.lisp" "environment/definitions.lisp"
              "environment/compile-file.lisp")

;; Of the names that are not Interlisp's, only these are left for other sources.
(hide-names (filter-list (name *defined-names*) (find-char #\- (text-of name)))
            '(lisp-top-level enable-interrupt-keys read-expressions abridged-copy *edit-prompt*
              *edit-greeting* drop-typed-input break-on-error))
