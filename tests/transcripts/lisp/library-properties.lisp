;;; Seeded property tests of what the library gives system Lisp. Each prints its name if it holds.

(defmacro check (name count . body)
  `(funcall (lambda ()
              (seed-random ',name)
              (dotimes (trial ,count (write-line ',name))
                (unless (progn ,@body) (error "fails on trial" (list ',name trial)))))))

(defun any-of (list) (car (drop-first (random-below (length list)) list)))

(defun any-text ()
  (with-output-to-string (out)
    (dotimes (i (1+ (random-below 5)))
      (write-string (any-of '("a" "Z" "(" "]" "%" "\"" " " "." "é" "-" "'")) out))))

(defun any-float ()
  (let ((size (bits-float (+ (lsh (+ 2 (random-below 252)) 27) (lsh 1 26)
                             (random-below (lsh 1 26))))))
    (if (eq (random-below 2) 0) size (- size))))

(defun any-datum (depth)
  (case (random-below (if (eq depth 0) 4 7))
    (0 (- (random-below 34359738367) (random-below 34359738367)))
    (1 (any-text))
    (2 (intern-string (string-append "x" (any-text))))
    (3 (any-of '(nil t 0 -1 1.5 |.|)))
    (t (cons (any-datum (1- depth)) (any-datum (1- depth))))))

(check printed-forms-read-back 300
  (let ((x (any-datum 4)))
    (equal (read-all (format-string "~s" x)) (list x))))

(check ten-digits-name-a-float 200
  (let ((x (any-float)))
    (destructure (digits . exponent) (float-digits x 10)
      (= (abs x) (parse-number (format-string ".~aE~a" digits exponent))))))

(check sorting-is-stable 50
  (let ((pairs nil))
    (dotimes (i (random-below 40)) (push (cons (random-below 5) i) pairs))
    (equal (sort-list pairs (lambda (a b) (< (car a) (car b))))
           (append-map (key '(0 1 2 3 4)) (filter-list (pair pairs) (eq (car pair) key))))))

;; Whether TABLE agrees with an association list through changes and collections.
(defun table-agrees-p (table keys find)
  (let ((pairs nil))
    (dotimes (step 400 (equal (table-keys table) (reverse (map-list (pair pairs) (car pair)))))
      (let* ((key (any-of keys)) (pair (funcall find key pairs)))
        (unless (eq (table-get table key) (cdr pair)) (return nil))
        (when (eq (random-below 100) 0) (reclaim))
        (cond ((eq (random-below 3) 0) (table-remove table key) (setq pairs (remove-eq pair pairs)))
              (pair (setf (cdr pair) (table-put table key step)))
              (t (push (cons key (table-put table key step)) pairs)))))))

(defun any-keys ()
  (let ((keys nil))
    (dotimes (i 40 keys) (push (any-datum 2) keys))))

(check eq-tables-agree 4
  (table-agrees-p (make-eq-table) (any-keys)
                  (lambda (key pairs) (find-first (pair pairs) (eqp (car pair) key)))))

(check equal-tables-agree 4 (table-agrees-p (make-equal-table) (any-keys) #'sassoc))

(check data-files-read-back 20
  (let ((x (list (any-datum 6) (any-float))))
    (write-data-file "trial.data" "TRIAL" 1 x)
    (and (equal (read-data-file "trial.data" "TRIAL" 1) (list x))
         (eq (read-data-file "trial.data" "TRIAL" 2) 'stale))))

(check damage-is-noticed 40
  (write-data-file "trial.data" "TRIAL" 1 (any-datum 5))
  (let* ((text (string-append (read-file-bytes "trial.data")))
         (index (random-below (string-length text))))
    (setf (byte-ref (string-bytes text) index)
          (logxor (char-at text index) (1+ (random-below 255))))
    (write-text-file "trial.data" (if (oddp trial) text (sub-string text 0 index)))
    (memb (read-data-file "trial.data" "TRIAL" 1) '(damaged stale))))

(check a-failed-rewrite-leaves-the-file 1
  (write-text-file "kept.text" "old")
  (catch-error (number culprit)
      (with-output-file (out "kept.text")
        (dotimes (i 5000) (write-line "new" out))
        (error "interrupted")))
  (equal (read-file-bytes "kept.text") "old"))

(check decoding-twice-changes-nothing 200
  (let ((text (with-output-to-string (out)
                (dotimes (i (random-below 12)) (write-byte (random-below 256) out)))))
    (equal (decode-text text) (decode-text (decode-text text)))))

(defun any-clisp (depth)
  (let ((words nil))
    (dotimes (i (1+ (random-below 6)) words)
      (push (if (and (> depth 0) (eq (random-below 6) 0))
                (any-clisp (1- depth))
                (any-of '(t nil 1 2.5 "s" list foo + - * _ = ~ < > ! |:| |'| t+1 t_ |t:1| <t gt and
                          for in to by do as old bind if then else push pop create with match)))
            words))))

;; Nonsense may be refused, but only with an error of the translator's or of a function's.
(check clisp-is-translated-or-refused 3000
  (catch-error (number culprit) (progn (translate-clisp (any-clisp 2)) t)
    (memb number (list +called-error+ +non-numeric-arg+))))

(check text-is-read-or-refused 1000
  (catch-error (number culprit) (progn (read-all (string-append (any-text) (any-text))) t)
    (eq number +end-of-file+)))

(write-format nil "~6a|~4d|~3z|~s|~c~~\n" 'ab 12 7 "q" #\x)
(write-line (join-strings (list (fixed-string 2.345 1) (fixed-string -0.004 2) (fixed-string 9.99 0)
                                (fixed-string 12 2) (integer-string #o400000000000))
                          " "))
(write-location "a.text" "one\ntwo three\n" 8 "not a number")
