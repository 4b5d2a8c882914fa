(* Gabriel's benchmarks. In this folder, "dec20 lisp gabriel.lisp" compiles and runs each, and
   prints its answer and its time.)

(DEFINEQ
  (DEFINED.IN (LAMBDA (FILE)
    (for FORM in (READFILE FILE) when (EQ (CAR FORM) 'DEFINEQ)
       join (MAPCAR (CDR FORM) (FUNCTION CAR)))))

  (BENCHMARK (LAMBDA (NAME)
    (PROG ((FILE (CONCAT "gabriel/" (L-CASE NAME) ".lisp")) START ANSWER)
          (LOAD FILE)
          (for FN in (DEFINED.IN FILE) do (COMPILE1 FN (GETD FN)))
          (SETQ START (CLOCK 2))
          (SETQ ANSWER (APPLY* (PACK* 'RUN. NAME)))
          (printout T NAME 12 .I6 (IDIFFERENCE (CLOCK 2) START) " ms  " ANSWER T)))))

(MAPC '(TAK STAK CTAK TAKL DERIV DDERIV DIV2 DESTRUCTIVE PUZZLE TRIANGLE FFT FPRINT)
      (FUNCTION BENCHMARK))
