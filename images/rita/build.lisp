(LOAD-SOURCES "language.lisp")
(SAVE-IMAGE "rita.exe" 'RITA-MAIN)
