;;; ASKUSER, which asks until it is given one of the answers that it knows.

;; The entry of KEYS, each a key or a list that begins with one, that ANSWER is or alone begins.
(defun answered-key (answer keys)
  (let* ((names (map-list (key keys) (car (mklist key))))
         (begun (filter-list (name names) (string-prefix-p (u-case answer) (u-case name)))))
    (or (find-first (name names) (string-equal-ci name answer))
        (find-first (key keys) (and (string-p (cadr key))
                                    (string-equal-ci (string-trim (concat (car key) (cadr key)))
                                                     answer)))
        (and (null (cdr begun)) (car begun)))))

;; Asks until a line names a key, and returns it or its RETURN option. An empty line is DEFAULT.
(defun askuser (wait default message keys)
  (let ((keys (or keys '((y "es") (n "o"))))
        (prompt (cond ((listp message) (string-append (join-strings message " ") " ? "))
                      (message (text-of message)))))
    (loop (let* ((line (string-trim (or (read-terminal-line prompt) (exit-lisp 0))))
                 (found (answered-key (if (string= line "") (text-of (or default "?")) line) keys))
                 (key (car (mklist found)))
                 (option (memb 'return (assoc key keys))))
            (when found (return (if option (eval (cadr option)) key)))
            (write-format *terminal* "one of: ~a\n"
                          (join-strings (map-list (key keys) (car (mklist key))) ", "))))))
