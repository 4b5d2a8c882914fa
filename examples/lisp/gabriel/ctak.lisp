(* CTAK: Takeuchi's function, with each value returned by unwinding to an NLSETQ.)

(DEFINEQ
  (CTAK (LAMBDA (X Y Z)
    (NLSETQ (CTAK.THROW X Y Z))
    CTAK.VALUE))

  (CTAK.THROW (LAMBDA (X Y Z)
    (DECLARE (LOCALVARS . T))
    (if (ILESSP Y X)
        then (CTAK.THROW (CTAK (SUB1 X) Y Z) (CTAK (SUB1 Y) Z X) (CTAK (SUB1 Z) X Y))
      else (SETQ CTAK.VALUE Z)
           (ERROR!))))

  (RUN.CTAK (LAMBDA NIL (PROG (CTAK.VALUE) (RETURN (CTAK 18 12 6))))))
