;;; The interpreter of Interlisp, and the functions that reach into it.

(load-sources "interpreter/variables.lisp" "interpreter/definitions.lisp" "interpreter/macros.lisp"
              "interpreter/eval.lisp" "interpreter/forms.lisp" "interpreter/errorset.lisp"
              "interpreter/reset.lisp" "interpreter/funargs.lisp" "interpreter/stack.lisp"
              "interpreter/transfers.lisp" "interpreter/frames.lisp" "interpreter/compile.lisp")
