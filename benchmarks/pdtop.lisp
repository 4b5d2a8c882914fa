(* PDTOP's matcher against the direct one, on systems of 500 productions. From the repository's top:
   dec20 pdtop tests/transcripts/pdtop/direct-matcher.lisp benchmarks/pdtop.lisp </dev/null)

(SETQ SIZE 500)
(SETQ FIRINGS 10000)

(* A ring of states. Each production fires in its own state and moves to another, so that all fire
   equally often. STM holds twenty items, of which the three that matter start at the back.)

(DE BUILD-RING (STATE)
  (MAPC (CAR (EVAL PDNAME)) (FUNCTION KILLPD))
  (for I from 1 to SIZE
     do (NEWPD (LIST (LIST @STATE (APPLY* STATE I) @(*ANY* @DATUM))
                     @(COUNT (*ATOM* @N))
                     @*ABSENT* @(STOP (*EVAL* @N)))
               (LIST (LIST @REPLACE @(MATCH-ITEM 1)
                           (KWOTE (LIST @STATE (APPLY* STATE (ADD1 (REMAINDER (PLUS I 6) SIZE)))
                                        I)))
                     @(REPLACE (MATCH-ITEM 2) (LIST @COUNT (ADD1 N))))
               (PACK (LIST @RING- I))
               SIZE)))

(DE START-STM (STATE)
  (SET STMNAME (APPEND (for I from 1 to 17 collect (LIST (PACK (LIST @FACT- I)) I @(SOME DETAIL)))
                       (LIST @(STOP -1) @(COUNT 0) (LIST @STATE (APPLY* STATE 1) 0)))))

(* The milliseconds that the firings take, and the STM that they leave.)

(DE TIMED (FINDER STATE)
  (START-STM STATE)
  (PROG ((START (CLOCK 2)))
        (RPTQ FIRINGS (PROGN (APPLY* FINDER) (APPLYPD)))
        (RETURN (CONS (DIFFERENCE (CLOCK 2) START) (EVAL STMNAME)))))

(DE RACE (TITLE STATE)
  (BUILD-RING STATE)
  (PROG ((REAL (TIMED @FINDPD STATE)) (DIRECT (TIMED @DIRECT-FINDPD STATE)))
        (OR (EQUAL (CDR REAL) (CDR DIRECT)) (ERROR "The matchers disagree on" TITLE))
        (printout T TITLE ": PDTOP " (CAR REAL) " ms, direct " (CAR DIRECT) " ms, ratio "
                  .F4.1 (FQUOTIENT (CAR DIRECT) (CAR REAL)) T)))

(RACE "States are atoms" (FUNCTION (LAMBDA (I) (PACK (LIST @S- I)))))

(RACE "States are numbers" (FUNCTION (LAMBDA (I) I)))

(* The worst case. Every state is made of atoms that are always in STM, so the filter rejects
   nothing, and only the compiled patterns help.)

(RACE "States are lists"
      (FUNCTION (LAMBDA (I) (LIST (ADD1 (REMAINDER I 8)) (ADD1 (REMAINDER (QUOTIENT I 8) 8))
                                  (ADD1 (QUOTIENT I 64))))))
