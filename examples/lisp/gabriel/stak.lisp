(* STAK: Takeuchi's function, with its arguments passed by dynamic binding.)

(DEFINEQ
  (STAK (LAMBDA (X Y Z) (STAK.FREE)))

  (STAK.FREE (LAMBDA NIL
    (if (ILESSP Y X)
        then (STAK (STAK (SUB1 X) Y Z) (STAK (SUB1 Y) Z X) (STAK (SUB1 Z) X Y))
      else Z)))

  (RUN.STAK (LAMBDA NIL (STAK 18 12 6))))
