;;; System Lisp's loops, all of them in line.

(defmacro loop body
  `(%block nil (%tagbody %again (progn ,@body) (go %again))))

(defmacro while (test . body)
  `(loop (unless ,test (return nil)) ,@body))

(defmacro dolist ((variable list result) . body)
  `(let ((%tail ,list))
     (loop (unless (listp %tail) (return ,result))
           (let ((,variable (car %tail))) ,@body)
           (setq %tail (cdr %tail)))))

(defmacro dotimes ((variable count result) . body)
  `(let ((%count ,count) (,variable 0))
     (loop (unless (< ,variable %count) (return ,result))
           ,@body
           (setq ,variable (1+ ,variable)))))

;; Runs BODY for each element, and returns the list of what it gave to COLLECT-ELEMENT.
(defmacro collecting ((variable list) . body)
  `(let* ((%elements ,list) (%head (cons nil nil)) (%last %head))
     (dolist (,variable %elements (cdr %head)) ,@body)))

(defmacro collect-element (form)
  `(let ((%cell (cons ,form nil)))
     (setq %last (%set-word %last +cdr+ %cell))))

(defmacro map-list (iteration . body)
  `(collecting ,iteration (collect-element (progn ,@body))))

(defmacro filter-list (iteration . test)
  `(collecting ,iteration (when (progn ,@test) (collect-element ,(car iteration)))))

(defmacro append-map (iteration . body)
  `(collecting ,iteration (dolist (%element (progn ,@body)) (collect-element %element))))

(defmacro find-first ((variable list) . test)
  `(dolist (,variable ,list) (when (progn ,@test) (return ,variable))))

(defmacro for-any ((variable list) . test)
  `(dolist (,variable ,list) (let ((%found (progn ,@test))) (when %found (return %found)))))

(defmacro for-all ((variable list) . test)
  `(dolist (,variable ,list t) (unless (progn ,@test) (return nil))))
