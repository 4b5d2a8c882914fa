(* DERIV: symbolic differentiation by X, which is mostly consing.)

(DEFINEQ
  (DERIV (LAMBDA (E)
    (DECLARE (LOCALVARS . T))
    (if (NLISTP E)
        then (if (EQ E 'X) then 1 else 0)
      else (SELECTQ (CAR E)
             ((PLUS DIFFERENCE) (CONS (CAR E) (for TERM in (CDR E) collect (DERIV TERM))))
             (TIMES (LIST 'TIMES E (CONS 'PLUS (for FACTOR in (CDR E)
                                                  collect (LIST 'QUOTIENT (DERIV FACTOR) FACTOR)))))
             (ERROR "cannot differentiate" E)))))

  (RUN.DERIV (LAMBDA NIL
    (* The slope of 3XX + AXX + BX + 5, where X is 2, A is 5 and B is 7.)
    (EVALA (RPTQ 5000 (DERIV '(PLUS (TIMES 3 X X) (TIMES A X X) (TIMES B X) 5)))
           '((X . 2.0) (A . 5) (B . 7))))))
