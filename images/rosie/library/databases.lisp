;;; The library's rulesets about alternate databases.

(define-value (database) (active-database-name))
(define-value (databases) (make-tuple (database-names)))

(define-predicate (proposition is true in world)
  (with-database world (proposition-holds-p proposition)))

(define-procedure (add proposition to world)
  (with-database world (assert-proposition proposition)))

(define-procedure (remove proposition from world)
  (with-database world (deny-proposition proposition)))

(define-procedure (show world)
  (with-database world (show-database)))
