(* DIV2: halving a number that is the length of a list, by a loop and by recursion.)

(DEFINEQ
  (HALVE.LOOPING (LAMBDA (L)
    (DECLARE (LOCALVARS . T))
    (for TAIL on L by (CDDR TAIL) bind HALF do (push HALF (CAR TAIL)) finally (RETURN HALF))))

  (HALVE.RECURRING (LAMBDA (L)
    (DECLARE (LOCALVARS . T))
    (AND L (CONS (CAR L) (HALVE.RECURRING (CDDR L))))))

  (RUN.DIV2 (LAMBDA NIL
    (PROG ((L (to 200 collect NIL)))
          (RETURN (LIST (LENGTH (RPTQ 1200 (HALVE.LOOPING L)))
                        (LENGTH (RPTQ 1200 (HALVE.RECURRING L)))))))))
