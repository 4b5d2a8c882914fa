;;; Builds the Lisp. The assembly core evaluates this file: it interprets the compiler, which then
;;; compiles itself and everything else.

(setq *macros* '("kernel/templates.lisp" "kernel/syntax.lisp" "kernel/loops.lisp"))

(setq *passes*
      '("compiler/analysis.lisp" "compiler/forms.lisp" "compiler/interlisp.lisp"
        "compiler/expansions.lisp" "compiler/steps.lisp" "compiler/jumps.lisp"
        "compiler/liveness.lisp" "compiler/facts.lisp" "compiler/machine.lisp"
        "compiler/registers.lisp" "compiler/instructions.lisp" "compiler/primitives.lisp"
        "compiler/arithmetic.lisp" "compiler/objects.lisp" "compiler/interface.lisp"))

(%boot-load "kernel/scaffold.lisp")
(boot-load-all *macros*)
(boot-load-all '("kernel/layout.lisp" "kernel/places.lisp" "kernel/types.lisp" "kernel/lists.lisp"
                 "kernel/properties.lisp" "kernel/numbers.lisp" "kernel/records.lisp"
                 "kernel/links.lisp" "compiler/structures.lisp"))
(boot-load-all *passes*)
(boot-load-all '("kernel/loader.lisp" "kernel/definitions.lisp"))

;; What the compiler calls most goes first, since all the rest is then compiled sooner.
(compile-files '("kernel/layout.lisp" "kernel/types.lisp" "kernel/properties.lisp"))
(setq *compiler-names* (compile-files '("compiler/structures.lisp")))
(compile-files '("kernel/lists.lisp" "kernel/data.lisp" "kernel/numbers.lisp" "kernel/links.lisp"))
(setq *compiler-names* (append (compile-files *passes*) *compiler-names*))
(compile-files *macros*)
(compile-files '("kernel/places.lisp" "kernel/records.lisp" "kernel/loader.lisp"
                 "kernel/definitions.lisp"))
(remove-scaffold)

(compile-files '("kernel/control.lisp" "kernel/errors.lisp" "kernel/monitor.lisp"
                 "kernel/interrupts.lisp" "kernel/callers.lisp" "kernel/build.lisp"
                 "kernel/image.lisp"))
(hide-names *compiler-names*
            '(compile-source compile-object interlisp-object load-object +object-version+
              evaluate-source *clisp-variables*))

(load-sources "library/load.lisp" "interpreter/load.lisp" "environment/load.lisp")
(save-image "lisp.exe" 'lisp-main)
