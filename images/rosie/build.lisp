(LOAD-SOURCES "language.lisp")

(LOAD-SOURCES "environment/file-names.lisp" "environment/terminal.lisp"
              "environment/patterns.lisp" "environment/devices.lisp" "environment/reading.lisp"
              "environment/queries.lisp" "environment/directory.lisp")

(LOAD-SOURCES "filepackage/layout.lisp" "filepackage/numbering.lisp" "filepackage/programs.lisp"
              "filepackage/storage.lisp" "filepackage/loading.lisp" "filepackage/compiling.lisp"
              "filepackage/naming.lisp" "filepackage/segments.lisp" "filepackage/descriptors.lisp"
              "filepackage/viewing.lisp" "filepackage/editing.lisp")

(LOAD-SOURCES "environment/history.lisp" "environment/top-level.lisp" "environment/main.lisp"
              "environment/saving.lisp" "environment/info.lisp")

(LOAD-SOURCES "library/types.lisp" "library/numbers.lisp" "library/tuples.lisp"
              "library/databases.lisp")

(SAVE-IMAGE "rosie.exe" 'ROSIE-MAIN)
