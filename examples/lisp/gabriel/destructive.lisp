(* DESTRUCTIVE: ten lists pass their halves along, by RPLACA, RPLACD and NCONC.)

(DEFINEQ
  (REFILL (LAMBDA (ROWS M)
    (DECLARE (LOCALVARS . T))
    (for ROW on ROWS do (RPLACA ROW (NCONC (OR (CAR ROW) (LIST NIL)) (to M collect NIL))))))

  (MARK.HALF (LAMBDA (L N MARK)
    (* Marks the first N elements of L, and returns the cell after them.)
    (DECLARE (LOCALVARS . T))
    (for J from N to 1 by -1 do (RPLACA L MARK) (SETQ L (CDR L)))
    L))

  (CUT.HALF (LAMBDA (ROW MARK)
    (* Cuts off and returns the second half of the list in ROW.)
    (DECLARE (LOCALVARS . T))
    (PROG ((N (IQUOTIENT (LENGTH (CAR ROW)) 2)) END)
          (if (ZEROP N) then (RPLACA ROW NIL) (RETURN NIL))
          (SETQ END (MARK.HALF (CAR ROW) (SUB1 N) MARK))
          (RETURN (PROG1 (CDR END) (RPLACD END NIL))))))

  (PASS.HALVES (LAMBDA (ROWS MARK)
    (DECLARE (LOCALVARS . T))
    (for ROW on ROWS as NEXT in (CDR ROWS)
       do (RPLACD (MARK.HALF NEXT (IQUOTIENT (LENGTH NEXT) 2) MARK) (CUT.HALF ROW MARK)))))

  (RUN.DESTRUCTIVE (LAMBDA NIL
    (for I from 600 to 1 by -1 bind (ROWS _ (to 10 collect NIL))
       do (if (CAR ROWS) then (PASS.HALVES ROWS I) else (REFILL ROWS 50))
       finally (RETURN (MAPCAR ROWS (FUNCTION LENGTH)))))))
