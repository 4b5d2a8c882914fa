(* DDERIV: symbolic differentiation by X, with the rule for each operator on its property list.)

(DEFINEQ
  (DDERIV (LAMBDA (E)
    (DECLARE (LOCALVARS . T))
    (if (NLISTP E)
        then (if (EQ E 'X) then 1 else 0)
      else (APPLY* (GETPROP (CAR E) 'DERIVATIVE) E))))

  (SUM.RULE (LAMBDA (E)
    (DECLARE (LOCALVARS . T))
    (CONS (CAR E) (MAPCAR (CDR E) (FUNCTION DDERIV)))))

  (PRODUCT.RULE (LAMBDA (E)
    (DECLARE (LOCALVARS . T))
    (LIST 'TIMES E (CONS 'PLUS (for FACTOR in (CDR E)
                                  collect (LIST 'QUOTIENT (DDERIV FACTOR) FACTOR))))))

  (RUN.DDERIV (LAMBDA NIL
    (EVALA (RPTQ 5000 (DDERIV '(PLUS (TIMES 3 X X) (TIMES A X X) (TIMES B X) 5)))
           '((X . 2.0) (A . 5) (B . 7))))))

(DEFLIST '((PLUS SUM.RULE) (DIFFERENCE SUM.RULE) (TIMES PRODUCT.RULE)) 'DERIVATIVE)
