;;; What translated rules call, beside the database and arithmetic.

(defun no-such-element (text) (rosie-error (string-append "No such element exists: " text)))

(defun member-text (place key)
  (let ((relation (store-relation (store-at place))))
    (with-output-to-string (out)
      (write-format out "the ~a" (string-downcase (relation-name relation)))
      (write-complements relation (key-arguments key) out))))

;; "The D", where D has no restrictions.
(defun the-member (place key)
  (or (first-member place key) (no-such-element (member-text place key))))

;; If nothing at all is known of the class, its phrase was probably meant for something else.
(defun ambiguity-note (store preposition)
  (if (or (> (store-count store) 0) (store-generator store))
      ""
      (format-string "\nInput is ambiguous at ~a: to give the phrase to something earlier, ~a"
                     preposition "put parentheses round the term before it.")))

;; The same, where something outside D could have taken its phrase with PREPOSITION.
(defun the-contested-member (place key preposition)
  (or (first-member place key)
      (no-such-element (string-append (member-text place key)
                                      (ambiguity-note (store-at place) preposition)))))

;;; A private class that is held in a variable, whose value may be a class element

(defun each-held-member (value consumer)
  (cond ((class-p value) (each-class-member value consumer))
        (value (funcall consumer value))))

(defun first-held-member (value) (each-held-member value #'take-element))

(defun the-compound-held (value noun)
  (or (first-held-member value) (no-such-element (string-append "the " (string-downcase noun)))))

(definline the-argument (value noun) (if (listp value) (the-compound-held value noun) value))

(definline the-held-member (value noun)
  (if (or (null value) (listp value)) (the-compound-held value noun) value))

;;; The rest

(defun variable-value (value name)
  (or value (rosie-error "Unbound local variable:" name)))

(defun anaphor-value (value noun)
  (or value
      (rosie-error (string-append "Unbound local variable for " noun
                                  ". THAT refers to an unbound local variable."))))

(defun call-outlined (function) (funcall function))

(defun each-listed (elements consumer)
  (for-any (element elements) (funcall consumer element)))

;; Whether one of ELEMENTS, an arm of a "select", equals ELEMENT.
(defun selected-p (element elements)
  (for-any (other elements) (elements-equal-p element other)))

(defun reversed-tuple (elements) (make-tuple (dreverse elements)))

;; SHAPE is the ending of the procedure's key that tells its object and prepositions.
(defun call-procedure (name shape arguments)
  (unless (litatom name) (rosie-error "Bad PROCEDURE name in CALL:" name))
  (let ((key (intern-string (string-append "procedure go " name shape))))
    (if (getd key) (apply key arguments) (lisp-error +illegal-arg+ key))))

(defun pattern-name (parts) (text-name (pattern-text parts)))
(defun pattern-number (parts) (text-number (pattern-text parts)))
