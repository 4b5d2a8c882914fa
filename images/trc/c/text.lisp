;;; Writing C. In a template, @ is the prefix, $ the name of the kind in hand, and ~ the next
;;; argument. Arguments are never read as templates.

(defvar *c-output* nil)
(defvar *c-file-name* nil)
(defvar *c-lines* 0)                    ; written so far
(defvar *kind* nil)

(defun c-string (template . arguments)
  (with-output-to-string (out)
    (dotimes (i (string-length template))
      (case (char-at template i)
        (#\@ (write-string *prefix* out))
        (#\$ (write-string (kind-name *kind*) out))
        (#\~ (write-string (pop arguments) out))
        (t (write-char (char-at template i) out))))))

;; Writes a template, of any number of lines, and ends the line.
(defun c-line (template . arguments)
  (let ((text (apply #'c-string (cons template arguments))))
    (write-line text *c-output*)
    (incf *c-lines* (line-number-at text (string-length text)))))

(defmacro do-kinds (kinds . body) `(dolist (%kind ,kinds) (let ((*kind* %kind)) ,@body)))

(defun listed-p () (kind-elements *kind*))

;; TEXT as a C string literal. Two question marks could begin a trigraph.
(defun c-quoted (text)
  (with-output-to-string (out)
    (write-char #\" out)
    (dotimes (i (string-length text))
      (let ((char (char-at text i)))
        (cond ((or (find-char char "\"\\")
                   (and (eq char #\?) (> i 0) (eq (char-at text (1- i)) #\?)))
               (write-format out "\\~c" char))
              ((eq char #\newline) (write-string "\\n" out))
              ((or (< char #\space) (>= char #\delete))
               (write-format out "\\~a~a~a" (/ char 64) (logand (/ char 8) 7) (logand char 7)))
              (t (write-char char out)))))
    (write-char #\" out)))

;; Writes the user's TEXT, which began on LINE, so that the C compiler's messages point there.
(defun c-user-text (line text)
  (c-line "#line ~ ~\n~" line (c-quoted *specification-name*) text)
  (c-line "#line ~ ~" (+ *c-lines* 2) (c-quoted *c-file-name*)))

(defun c-outer-code (fragment)
  (when fragment (c-user-text (fragment-line fragment) (car (fragment-parts fragment)))))

;; Writes STATEMENT, to be done COUNT times.
(defun c-repeated (count indentation statement)
  (if (eq count 1)
      (c-line "~~" indentation statement)
      (c-line "~for (int _done = 0; _done < ~; _done++)\n~    ~" indentation count indentation
              statement)))

(defun c-file-name (name) (string-downcase (string-append *prefix* name)))

;; The declaration of NAME with ELEMENT's type. A parameter's string is QUALIFIED as const.
(defun c-declaration (element name qualified)
  (case (element-type element)
    (int (c-string "int ~" name))
    (float (c-string "double ~" name))
    (string (c-string "~char *~" (if qualified "const " "") name))
    (t (c-string "struct @$_struct *~" name))))

(defun c-parameter-name (element) (string-append "_new_" (element-name element)))

(defun c-adder-heading ()
  (c-string "void @add_$_struct(~)"
            (if (data-elements *kind*)
                (join-strings (map-list (element (data-elements *kind*))
                                (c-declaration element (c-parameter-name element) t))
                              ", ")
                "void")))

;; The places that PROFILE counts arrivals at, in order: names, rules and holdings.
(defun profiled-places ()
  `(|Start| ,@(append-map (rule *rules*) (cons rule (rule-searches rule))) |End|))
