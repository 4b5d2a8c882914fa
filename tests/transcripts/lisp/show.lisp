(* SHOW prints the value of each of its forms, or its error. Each is also compiled and run again,
   with frequent collections, and a different result is reported.)

(DEFINEQ
  (OUTCOME (LAMBDA (FUNCTION)
    (OR (NLSETQ (APPLY* FUNCTION)) (LIST (CONS 'ERROR (ERRORN))))))

  (SHOW (NLAMBDA FORMS
    (MAPC FORMS (FUNCTION SHOW.ONE))))

  (SHOW.ONE (LAMBDA (FORM)
    (PROG ((INTERPRETED (OUTCOME (LIST 'LAMBDA NIL (COPY FORM)))) COMPILED)
          (PRINT (CAR INTERPRETED))
          (OR (NLSETQ (COMPILE1 'SHOWN (LIST 'LAMBDA NIL FORM)))
              (PUTD 'SHOWN '(LAMBDA NIL (ERRORX))))
          (SETQ COMPILED (RESETFORM (COLLECTEVERY 2000) (OUTCOME 'SHOWN)))
          (OR (EQUAL INTERPRETED COMPILED) (PRINT (CONS 'COMPILED: COMPILED)))))))
