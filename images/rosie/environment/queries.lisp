;;; What the queries print.

(defun show-sentences (propositions)
  (dolist (proposition propositions)
    (write-format *terminal* "    ~a.\n" (sentence-text proposition))))

(defun show-database ()
  (let ((name (active-database-name)))
    (fresh-line *terminal*)
    (write-format *terminal* "[ ~a Database ]\n"
                  (if (eq name 'global) "Global" (element-text name)))
    (show-sentences (database-sentences))))

(defun describe-element (element)
  (fresh-line *terminal*)
  (write-format *terminal* "[ ~a ]\n" (element-text element))
  (show-sentences (sentences-about element)))
