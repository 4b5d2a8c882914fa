(* PUZZLE: packing a cube of side 5 with 18 blocks, by trial. Cells are numbered in a cube of
   side 8, whose other cells are always full.)

(RECORD PIECE (STOCK . CELLS))

(DEFINEQ
  (CELL.AT (LAMBDA (I J K) (IPLUS I (ITIMES 8 J) (ITIMES 64 K))))

  (BLOCK.CELLS (LAMBDA (LENGTH WIDTH HEIGHT)
    (for K from 0 to (SUB1 HEIGHT)
       join (for J from 0 to (SUB1 WIDTH)
               join (for I from 0 to (SUB1 LENGTH) collect (CELL.AT I J K))))))

  (ALL.PIECES (LAMBDA NIL
    (* Each kind of block has a stock, which is shared by the ways that it can be turned.)
    (for KIND in '((13 (4 2 1) (2 1 4) (1 4 2) (2 4 1) (4 1 2) (1 2 4))
                   (3 (3 1 1) (1 3 1) (1 1 3))
                   (1 (2 2 1) (2 1 2) (1 2 2))
                   (1 (2 2 2)))
       bind STOCK
       eachtime (SETQ STOCK (LIST (CAR KIND)))
       join (for SIDES in (CDR KIND)
               collect (create PIECE STOCK _ STOCK CELLS _ (APPLY 'BLOCK.CELLS SIDES))))))

  (FITS (LAMBDA (PIECE AT BOX)
    (DECLARE (LOCALVARS . T))
    (AND (NEQ (CAR (fetch STOCK of PIECE)) 0)
         (for CELL in (fetch CELLS of PIECE) never (ELT BOX (IPLUS AT CELL))))))

  (MOVE.PIECE (LAMBDA (PIECE AT BOX FULL)
    (DECLARE (LOCALVARS . T))
    (for CELL in (fetch CELLS of PIECE) do (SETA BOX (IPLUS AT CELL) FULL))
    (add (CAR (fetch STOCK of PIECE)) (if FULL then -1 else 1))))

  (TRY.FROM (LAMBDA (START BOX PIECES)
    (* Fills the first empty cell from START, and then all the others.)
    (DECLARE (LOCALVARS . T))
    (add TRIALS 1)
    (PROG ((AT (find I from START to 512 suchthat (NOT (ELT BOX I)))))
          (RETURN (OR (NULL AT)
                      (for PIECE in PIECES when (FITS PIECE AT BOX)
                         thereis (MOVE.PIECE PIECE AT BOX T)
                                 (OR (TRY.FROM AT BOX PIECES)
                                     (PROGN (MOVE.PIECE PIECE AT BOX NIL) NIL))))))))

  (RUN.PUZZLE (LAMBDA NIL
    (* The number of trials, after the first block is put in a corner.)
    (PROG ((BOX (ARRAY 1024 0 T)) (PIECES (ALL.PIECES)) (CORNER (CELL.AT 1 1 1)) (TRIALS 0))
          (for CELL in (BLOCK.CELLS 5 5 5) do (SETA BOX (IPLUS CORNER CELL) NIL))
          (MOVE.PIECE (CAR PIECES) CORNER BOX T)
          (RETURN (AND (TRY.FROM CORNER BOX PIECES) TRIALS))))))
