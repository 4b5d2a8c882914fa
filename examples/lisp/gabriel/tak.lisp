(* TAK: Takeuchi's function, which is nothing but calls and small integers.)

(DEFINEQ
  (TAK (LAMBDA (X Y Z)
    (DECLARE (LOCALVARS . T))
    (if (ILESSP Y X)
        then (TAK (TAK (SUB1 X) Y Z) (TAK (SUB1 Y) Z X) (TAK (SUB1 Z) X Y))
      else Z)))

  (RUN.TAK (LAMBDA NIL (TAK 18 12 6))))
