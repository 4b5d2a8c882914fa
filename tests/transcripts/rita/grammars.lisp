;;; Random RITA text, for the property tests. A grammar is a list of (name choice...), where a
;;; choice is a string, a name, or a list of those.

(defun pick (choices) (car (drop-first (random-below (length choices)) choices)))

;; Past a depth, the first choice is taken, which never recurs.
(defun expand-into (out grammar item depth)
  (cond ((string-p item) (write-string item out))
        ((listp item) (dolist (part item) (expand-into out grammar part depth)))
        (t (let ((choices (or (cdr (assoc item grammar)) (error "No such phrase:" item))))
             (expand-into out grammar (if (> depth 12) (car choices) (pick choices)) (1+ depth))))))

(defun random-text (grammar item) (with-output-to-string (out) (expand-into out grammar item 0)))

(defun parsed (text)
  (let ((*source* (text-source 'load "test" text))) (parse-command (read-command-tokens))))

(defun obeyed (text) (form-value (parsed text)))

;; Rules over a small world, so that they join, fire and undo one another often.
(defconstant +busy-grammar+
  '((rule (" if " search " then " actions ";") (" if " global " & " search " then " actions ";")
          (" if " search " & " more " then " actions ";")
          (" if " search " & " more " & " more " then " actions ";"))
    (search ("there is a box(p) whose " attribute own)
            ("there is a box(p) whose " attribute own " & whose " attribute own)
            "there is a box(p)")
    (more global
          (attribute " of box(p)" own)
          (attribute " of box(p)" joined " or " global)
          (key " is " attribute " of box(p)")
          ("there is a " class "(q) whose " attribute joined)
          ("there is a " class "(q) whose " attribute own)
          ("there is a cup(r) whose x" joined " & there is a box(s) whose y is y of cup(r)")
          ("there is not a " class "(n) whose " attribute joined)
          ("there is not a " class "(n) whose " attribute own " & whose " attribute joined)
          ("there is not a cup(n) whose " attribute own)
          ("there is not a " class "(n) whose " attribute own
           " & whose x" inequality "y of box(p)")
          (attribute " of box(p) contains {char in \"123\" 'd'}"
                     " & there is a cup(t) whose " attribute relation "'d'")
          (attribute " of hub contains {char 'h'} & there is a cup(u) whose y" relation "'h'"))
    (global (attribute " of hub" relation number) (attribute " of hub" relation number)
            "there is not a flag" "eval(\"x\", \"flag\") is 1")
    (own (relation key) (relation key) " is not known" " is known" " is in seen of hub"
         " is not in seen of hub")
    (joined (relation attribute " of box(p)"))
    (key number number (attribute " of hub"))
    (relation " is " " is " " is " " is not " " is less than " " is greater than "
              " is not less than or equal to ")
    (inequality " is less than " " is less than or equal to " " is greater than "
                " is greater than or equal to ")
    (class "box" "cup")
    (attribute "x" "y")
    (number "0" "1" "2" "3" "\"02\"")
    (value number number number "not known")
    (actions action (action " & " action) (action " & delete box(p)") (action " & " creation))
    (action ("set " attribute " of box(p) to " value) ("set " attribute " of box(p) to " value)
            ("set " attribute " of box(p) to " attribute " of hub") hub-action)
    (hub-action ("set " attribute " of hub to " number) ("set " attribute " of hub to " value)
                ("put " number " into seen of hub") ("remove every " number " from seen of hub"))
    (creation ("create a " class "(new) whose x is " value " & whose y is " value))
    (disturbance
     (creation ";") (hub-action ";") "create a flag whose x is 1;"
     "if there is a flag then delete flag;"
     ("if there is a " class "(o) whose " attribute own " then " upset ";")
     ("if there is a cup(o) whose " attribute own " then set " attribute " of cup(o) to " value ";")
     ("if there is a box(o) whose " attribute own " then set " attribute " of box(o) to " odd ";"))
    (upset "delete cup(o)" "delete box(o)")
    (odd value value value value value value value value "1.5" "\"text\"" "(1)")))

;; All of the syntax, with awkward names and strings.
(defconstant +whole-grammar+
  '((entry ("rule " title ": if " premises " then " actions ";")
           ("rule " title " if then;") ("goal " title " if " premises " then " changes ";"))
    (description ("object " name ";") ("object " name ": " settings ";"))
    (settings setting (setting ", " settings))
    (setting (name " is " literal) (name " is " literal) (name " is not known"))
    (literal scalar scalar "()" ("(" literal ")") ("(" literal ", " literal ")"))
    (scalar "7" "-3" "007" "+2.50" ".5" "123456789012345678901" "\"12\"" string string)
    (string "\"\"" ("\"" characters "\""))
    (characters character (character characters) (character characters))
    (character "x" " " "^^" "^\"" "^j" "\n" "^M" "^[" "^|" "^]" "^~" "^_" "^+" "^1" "~$" "[" ";"
               "é")
    (name "ball" "Left-Hand" "index" "end" "first" "all" "every" "known" "file" "rule" "in"
          "object" "to" "trace" "there" "nil" "t" "x+y" "start" "some" "or" "3a" "less" "größe")
    (title "one" "1" "3A" "\"two words\"" "\"if\"" "1.50" "file" "\"^\"\"" "all" "goal")
    (object name ("the " name) (name "(" title ")") (name "<2>"))
    (place (name " of " object) ("the " name " [why not] of " object))
    (value scalar place place "'x'" "()" ("(" value ", " value ")") ("<" value ">")
           (value " + " value) (value " * " value) (value " - " value) ("size of " place)
           ("concat(" value ", " value ")") "clock()")
    (premises premise (premise " and " premises) (premise " & " premises))
    (premise test (test " or " test) ("there is " object) ("there is not an " object whose)
             ("there is a " object whose))
    (whose (" whose " name predicate) (" whose " name predicate " and" whose))
    (test (value predicate))
    (predicate " is known" " is not known" (" is " not relation value)
               (" is " not relation value) (" contains " specification)
               (" does not contain " specification))
    (not "" "not ")
    (relation "" "in " "less than " "greater than " "less than or equal to "
              "greater than or equal to ")
    (specification ("{" patterns "}") ("{start followed by " patterns " followed by end}"))
    (patterns pattern (pattern " 'x'") (pattern " followed by " patterns))
    (pattern "anything" value "char" "lines" (value " chars") (value " lines") ("position " value)
             ("some " not "in " value) ("any " not "in " value) (value " chars " not "in " value))
    (changes change (change " & " changes))
    (change ("set " place " to " value) ("set " place " to " name " of every " object whose)
            ("put " value " into " place where) ("remove " removal " from " place))
    (where "" " as first member" " as last member" (" after member " value))
    (removal value "first member" "last member" ("member " value) ("every " value) ("first " value))
    (actions action (action " and " actions))
    (action change ("set " place " to not known") ("create a " object)
            ("create " object " whose " name " is " value " & whose " name " is " value)
            ("deduce " place) ("deduce " place " quietly") "return success" "return failure"
            ("delay " value " second") ("send " value " to " title)
            ("send " value " to file " title)
            ("receive" next limit " from " title storing) ("display " value destination)
            ("display " selection destination) ("display names of " rules destination)
            ("delete " selection) (flagging selection) (flagging place))
    (next "" (" next " specification))
    (limit "" (" for " value " seconds"))
    (storing "" (" as " place))
    (destination "" (" to file " title))
    (flagging "trace " "untrace " "stop at " "unstop ")
    (rules "all rules" "all goals" ("all rules that set " place) ("all goals that test " place))
    (selection rules ("rule " title) ("goal " title) "all objects" ("object " object))))
