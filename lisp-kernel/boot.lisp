;;; Builds the Lisp. The assembly core evaluates this file: it interprets the compiler, which then
;;; compiles itself and everything else.

;; What the compiler is written with, and so must be interpreted before it can be compiled.
(setq *foundation*
      '("kernel/templates.lisp" "kernel/syntax.lisp" "kernel/loops.lisp" "kernel/layout.lisp"
        "kernel/places.lisp" "kernel/types.lisp" "kernel/lists.lisp" "kernel/properties.lisp"
        "kernel/numbers.lisp" "kernel/records.lisp" "kernel/links.lisp"))

(setq *compiler*
      '("compiler/structures.lisp" "compiler/analysis.lisp" "compiler/forms.lisp"
        "compiler/interlisp.lisp" "compiler/expansions.lisp" "compiler/steps.lisp"
        "compiler/jumps.lisp" "compiler/liveness.lisp" "compiler/facts.lisp"
        "compiler/machine.lisp" "compiler/registers.lisp" "compiler/instructions.lisp"
        "compiler/primitives.lisp" "compiler/arithmetic.lisp" "compiler/objects.lisp"
        "compiler/interface.lisp"))

(setq *loader* '("kernel/loader.lisp" "kernel/definitions.lisp"))

(%boot-load "kernel/scaffold.lisp")
(boot-load-all *foundation*)
(boot-load-all *compiler*)
(boot-load-all *loader*)

(compile-files *foundation*)
(compile-files '("kernel/data.lisp"))
(setq *defined-names* nil)
(compile-files *compiler*)
(setq *compiler-names* *defined-names*)
(compile-files *loader*)
(remove-scaffold)
(compile-files '("kernel/control.lisp" "kernel/errors.lisp" "kernel/monitor.lisp"
                 "kernel/interrupts.lisp" "kernel/callers.lisp" "kernel/build.lisp"
                 "kernel/image.lisp"))
(hide-names *compiler-names*
            '(compile-source compile-object interlisp-object load-object +object-version+
              evaluate-source *clisp-variables*))

(load-sources "library/load.lisp" "interpreter/load.lisp" "environment/load.lisp")
(save-image "lisp.exe" 'lisp-main)
