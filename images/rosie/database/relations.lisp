;;; Relations. Each is known by an atom whose name spells it out, such as |did GIVE _ TO|: the form
;;; of its verb, its name, _ if it has an object, and its prepositions in alphabetical order. So
;;; translated code can name a relation and still be plain data.

;; KIND is VERB, NOUN or ADJECTIVE.
(defrecord verb-form auxiliary be kind)

(defvar *verb-forms*
  (list (cons '|does| (make-verb-form "does" nil 'verb))
        (cons '|did| (make-verb-form "did" nil 'verb))
        (cons '|will| (make-verb-form "will" nil 'verb))
        (cons '|is-a| (make-verb-form "is" nil 'noun))
        (cons '|was-a| (make-verb-form "was" nil 'noun))
        (cons '|will-be-a| (make-verb-form "will" t 'noun))
        (cons '|is| (make-verb-form "is" nil 'adjective))
        (cons '|was| (make-verb-form "was" nil 'adjective))
        (cons '|will-be| (make-verb-form "will" t 'adjective))))

;; The last four fields name its rulesets. CONTRARY is a predicate whose header has "not", and
;; REPEATS is true of a generator that may produce an element twice.
(defrecord relation atom verb name object prepositions generator repeats predicate contrary)

;; The atom whose name is WORDS, with blanks between. The second word keeps it for next time.
(defun spelled-atom (words)
  (let ((known (getprop (second words) 'spellings)))
    (cdr (or (find-first (entry known) (same-items-p (car entry) words))
             (car (putprop (second words) 'spellings
                           (cons (cons words (intern-string (join-strings words " "))) known)))))))

(defun spell-relation (verb name object prepositions)
  (spelled-atom `(,verb ,name ,@(when object '(_)) ,@prepositions)))

(defun spelled-words (atom)
  (map-list (word (split-string (text-of atom) #\space)) (intern-string word)))

(defun relation-atom-p (x)
  (and (litatom x)
       (destructure (verb name) (spelled-words x) (and name (assoc verb *verb-forms*)))))

(defun relation-named (atom)
  (or (getprop atom 'rosie-relation)
      (destructure (verb name . others) (spelled-words atom)
        (let ((object (eq (car others) '_)))
          (putprop atom 'rosie-relation
                   (make-relation atom verb name object (if object (cdr others) others)))))))

(defun relation-form (relation) (cdr (assoc (relation-verb relation) *verb-forms*)))

(defun relation-arity (relation)
  (+ (if (relation-object relation) 2 1) (length (relation-prepositions relation))))

;;; Keys. A sentence is held as a subject and a key, which is nil, the one other argument, or a
;;; marked list of the others.

(definline several-arguments-p (key) (eq (car key) '|arguments|))

(defun arguments-key (arguments)
  (if (cdr arguments) (cons '|arguments| arguments) (car arguments)))

(defun key-arguments (key)
  (cond ((several-arguments-p key) (cdr key))
        (key (list key))))

;; Calls FUNCTION on LEADER and the arguments in KEY.
(definline call-with-key (function leader key)
  (if (several-arguments-p key)
      (apply function (cons leader (cdr key)))
      (funcall function leader key)))

;; Whether an argument or a key holds a class element.
(definline general-p (x)
  (and (listp x) (general-list-p x)))

(defun general-list-p (x)
  (or (class-p x)
      (and (several-arguments-p x) (for-any (argument (cdr x)) (class-p argument)))))
