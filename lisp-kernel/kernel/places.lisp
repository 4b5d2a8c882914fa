;;; SETF and its kin. A reader's SETTER property is its writer's name, or the start of a call of it.

(defun assignment-form (place value)
  (let ((writer (and (listp place) (getprop (car place) 'setter)))
        (macro (and (listp place) (getprop (car place) 'source-macro))))
    (cond ((null (listp place)) `(setq ,place ,value))
          ((listp writer) `(,@writer ,@(cdr place) ,value))
          (writer `(,writer ,@(cdr place) ,value))
          (macro (assignment-form (funcall macro (cdr place)) value))
          (t (error "Not a place:" place)))))

(defmacro setf (place value . others)
  (if others
      `(progn ,(assignment-form place value) (setf ,@others))
      (assignment-form place value)))

(defmacro push (element place) `(setf ,place (cons ,element ,place)))
(defmacro pop (place) `(prog1 (car ,place) (setf ,place (cdr ,place))))
(defmacro incf (place amount) `(setf ,place (+ ,place ,(or amount 1))))
(defmacro decf (place amount) `(setf ,place (- ,place ,(or amount 1))))

(defmacro define-setter (reader writer) `(putprop ',reader 'setter ',writer))
