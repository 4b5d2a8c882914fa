(LOAD-SOURCES "monitor.lisp" "typeout.lisp" "comnd.lisp" "fields.lisp" "files.lisp" "forks.lisp"
              "file-commands.lisp" "directory.lisp" "memory.lisp"
              "program-commands.lisp" "job-commands.lisp" "information.lisp" "help.lisp"
              "main.lisp")
(SAVE-IMAGE "exec.exe" 'EXEC-MAIN)
