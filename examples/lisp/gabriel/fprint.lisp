(* FPRINT and FREAD: a tree of 46,656 atoms is printed on a file and read back.)

(DEFINEQ
  (FULL.TREE (LAMBDA (DEPTH LEAF)
    (if (ZEROP DEPTH)
        then LEAF
      else (for NAME in '(ALPHA BRAVO 12345 DELTA 6.5 FOXTROT)
              collect (FULL.TREE (SUB1 DEPTH) NAME)))))

  (RUN.FPRINT (LAMBDA NIL
    (PROG ((TREE (FULL.TREE 6)) (FILE (OPENFILE 'FPRINT.TMP 'OUTPUT 'NEW)) COPY)
          (PRINT TREE FILE)
          (CLOSEF FILE)
          (SETQ COPY (READ (OPENFILE FILE 'INPUT 'OLD)))
          (DELFILE (CLOSEF FILE))
          (RETURN (AND (EQUAL COPY TREE) (COUNT COPY)))))))
