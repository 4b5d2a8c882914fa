(* TAKL: Takeuchi's function, on numbers that are the lengths of lists.)

(DEFINEQ
  (TAKL (LAMBDA (X Y Z)
    (DECLARE (LOCALVARS . T))
    (if (SHORTERP Y X)
        then (TAKL (TAKL (CDR X) Y Z) (TAKL (CDR Y) Z X) (TAKL (CDR Z) X Y))
      else Z)))

  (SHORTERP (LAMBDA (A B)
    (DECLARE (LOCALVARS . T))
    (AND B (OR (NULL A) (SHORTERP (CDR A) (CDR B))))))

  (COUNTING.DOWN (LAMBDA (N) (for I from N to 1 by -1 collect I)))

  (RUN.TAKL (LAMBDA NIL (TAKL (COUNTING.DOWN 18) (COUNTING.DOWN 12) (COUNTING.DOWN 6)))))
