(* Builds PDTOP. It takes over some names from Interlisp, whose own code keeps the old atoms.)

(LOAD-SOURCES "uci-lisp.lisp")
(HIDE-NAMES '(EVERY REPLACE MATCH GET MAPCAR MAPC))
(MOVD 'GETPROP 'GET)
(MOVD 'UCI-MAPCAR 'MAPCAR)
(MOVD 'UCI-MAPC 'MAPC)

(LOAD-SOURCES "patterns.lisp" "tallies.lisp" "conditions.lisp" "memory.lisp" "productions.lisp"
              "running.lisp" "listing.lisp" "contexts.lisp" "files.lisp" "commands.lisp"
              "dialogues.lisp" "top-level.lisp")

(* All other names are hidden, so that a user may give them to productions and functions.)

(HIDE-NAMES *DEFINED-NAMES*
            '(MATCH EITHER NOTMATCH PUSHON SHOVE REPLACE REHEARSE PDREMOVE MATCH-ITEM STMSWTCH
              STMSWICH PDSWTCH XACUTE NEWPD KILLPD FINDPD APPLYPD RUNPD EVERY CMATCH
              PDSETFAST PDCMPL PDPRINT PDNAMES NSTM PDTOP PDTOP-MAIN PDTOP-FILE DEFPD DEFSTM
              DEFSYSTEM DE DF DEFPROP PRINC GRINDEF INITFN PDNAME STMNAME PDFOUND CONDITIONS
              ACTIONS WHATMATCHED CYCLES CNTXTI PDCONTEXTSTACK PDSAVELIST UNNAMED-PD
              UNNAMED-STM))

(SAVE-IMAGE "pdtop.exe" 'PDTOP-MAIN)
