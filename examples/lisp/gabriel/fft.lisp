(* FFT: the fast Fourier transform of 1,024 points, in floating point and arrays.)

(DEFINEQ
  (REORDER (LAMBDA (A N)
    (* Swaps each element with the one whose index has the same bits backwards.)
    (DECLARE (LOCALVARS . T))
    (for I from 1 to (SUB1 N) bind (J _ 1) K
       do (if (ILESSP I J) then (swap (ELT A I) (ELT A J)))
          (SETQ K (IQUOTIENT N 2))
          (while (ILESSP K J) do (SETQ J (IDIFFERENCE J K)) (SETQ K (IQUOTIENT K 2)))
          (add J K))))

  (BUTTERFLIES (LAMBDA (RE IM N START SPAN UR UI)
    (DECLARE (LOCALVARS . T))
    (for I from START to N by (ITIMES 2 SPAN) bind P TR TI
       do (SETQ P (IPLUS I SPAN))
          (SETQ TR (FDIFFERENCE (FTIMES (ELT RE P) UR) (FTIMES (ELT IM P) UI)))
          (SETQ TI (FPLUS (FTIMES (ELT RE P) UI) (FTIMES (ELT IM P) UR)))
          (SETA RE P (FDIFFERENCE (ELT RE I) TR))
          (SETA IM P (FDIFFERENCE (ELT IM I) TI))
          (change (ELT RE I) (FPLUS DATUM TR))
          (change (ELT IM I) (FPLUS DATUM TI)))))

  (FFT (LAMBDA (RE IM)
    (PROG ((N (ARRAYSIZE RE)))
          (REORDER RE N)
          (REORDER IM N)
          (for SPAN _ 1 by (ITIMES 2 SPAN) while (ILESSP SPAN N)
             do (for J to SPAN bind ANGLE
                   do (SETQ ANGLE (FQUOTIENT (ITIMES -180 (SUB1 J)) SPAN))
                      (BUTTERFLIES RE IM N J SPAN (COS ANGLE) (SIN ANGLE)))))))

  (RUN.FFT (LAMBDA NIL
    (* The frequencies and strengths that are found in a cosine of three cycles.)
    (PROG ((RE (ARRAY 1024)) (IM (ARRAY 1024 0 0.0)))
          (for I to 1024 do (SETA RE I (COS (FQUOTIENT (ITIMES 3 360 (SUB1 I)) 1024))))
          (FFT RE IM)
          (RETURN (for I to 1024 when (GREATERP (PLUS (ABS (ELT RE I)) (ABS (ELT IM I))) .01)
                     collect (LIST (SUB1 I) (FIXR (ELT RE I)))))))))
