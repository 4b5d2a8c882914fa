;;; The library's rulesets about the types of elements and about strings, and its argument checks.

;; ELEMENT, if it has TYPE.
(defun checked-element (element type)
  (if (eq (element-type element) type)
      element
      (rosie-error (format-string "Not a ~a:" (string-downcase type)) element)))

(define-predicate (element is a thing) t)
(define-predicate (element is a proposition) (eq (element-type element) 'proposition))
(define-predicate (element is a tuple) (eq (element-type element) 'tuple))
(define-predicate (element is a string) (eq (element-type element) 'string))
(define-predicate (element is a name) (eq (element-type element) 'name))
(define-predicate (element is a number) (eq (element-type element) 'number))
(define-predicate (element is a class) (eq (element-type element) 'class))
(define-predicate (element is a filesegment) (eq (element-type element) 'filesegment))

(define-value (element_type of element) (element-type element))

(define-value (uppercase of string) (string-upcase (checked-element string 'string)))
(define-value (lowercase of string) (string-downcase (checked-element string 'string)))
