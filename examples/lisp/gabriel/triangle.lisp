(* TRIANGLE: every way to jump the pegs of a triangular board of 15 holes down to one.)

(RECORD JUMP (START OVER . END))

(DEFINEQ
  (HOLE (LAMBDA (ROW PLACE)
    (AND (IGEQ PLACE 1) (ILEQ PLACE ROW) (ILEQ ROW 5)
         (PLUS (QUOTIENT (TIMES ROW (SUB1 ROW)) 2) PLACE))))

  (ALL.JUMPS (LAMBDA NIL
    (for ROW to 5
       join (for PLACE to ROW
               join (for STEP in '((0 1) (1 0) (1 1) (0 -1) (-1 0) (-1 -1)) bind END
                       when (SETQ END (HOLE ROW+2*STEP:1 PLACE+2*STEP:2))
                       collect (create JUMP START _ (HOLE ROW PLACE) END _ END
                                       OVER _ (HOLE ROW+STEP:1 PLACE+STEP:2)))))))

  (COUNT.AFTER (LAMBDA (JUMP PEGS BOARD JUMPS)
    (* The number of solutions that go on with JUMP, when PEGS are left.)
    (DECLARE (LOCALVARS . T))
    (PROG ((FROM (fetch START of JUMP)) (OVER (fetch OVER of JUMP)) (TO (fetch END of JUMP))
           (WAYS 0))
          (if (EQ PEGS 2) then (RETURN 1))
          (SETA BOARD FROM NIL)
          (SETA BOARD OVER NIL)
          (SETA BOARD TO T)
          (for NEXT in JUMPS
             when (AND (ELT BOARD (fetch START of NEXT)) (ELT BOARD (fetch OVER of NEXT))
                       (NOT (ELT BOARD (fetch END of NEXT))))
             do (add WAYS (COUNT.AFTER NEXT (SUB1 PEGS) BOARD JUMPS)))
          (SETA BOARD FROM T)
          (SETA BOARD OVER T)
          (SETA BOARD TO NIL)
          (RETURN WAYS))))

  (RUN.TRIANGLE (LAMBDA NIL
    (* Hole 5 starts empty, and the first jump is from 12.)
    (COUNT.AFTER (create JUMP START _ 12 OVER _ 8 END _ 5) 14 (ARRAY 15 0 T) (ALL.JUMPS)))))
