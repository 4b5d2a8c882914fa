;;; Tracing: a line when a ruleset is invoked, one for each element produced, and one at its end.

(defvar *trace-depth* 0)

(defconstant +deepest-trace-indent+ 20)

(defun trace-ruleset (key on)
  (let ((ruleset (ruleset-named key)))
    (when ruleset
      (setf (ruleset-traced ruleset) on)
      (publish-ruleset ruleset))))

(defun write-trace (depth ruleset event)
  (fresh-line)
  (write-spaces (* 2 (min depth +deepest-trace-indent+)))
  (write-format nil "[ ~a: ~a ]\n" (ruleset-title ruleset) event))

;; The invocation as a rule would have it, with its arguments.
(defun invocation-text (key arguments)
  (let ((relation (key-relation key)))
    (if (memb (key-role key) '(|predicate| |contrary|))
        (sentence-text (make-proposition (relation-atom relation) arguments
                                         (eq (key-role key) '|contrary|)))
        (with-output-to-string (out)
          (write-string (string-downcase (relation-name relation)) out)
          (write-complements relation arguments out)))))

(defun traced-consumer (ruleset depth consumer)
  (lambda (element)
    (write-trace depth ruleset (string-append "produces " (element-text element)))
    (let ((*trace-depth* depth)) (funcall consumer element))))

(defun outcome-text (role result)
  (cond ((not (memb role '(|predicate| |contrary|))) "finished")
        ((memb result '(true false)) (string-append "concludes " result))
        (t "undecided")))

(defun call-traced (ruleset arguments)
  (let* ((depth *trace-depth*)
         (*trace-depth* (1+ depth))
         (role (key-role (ruleset-key ruleset)))
         (consumer (when (eq role '|generator|) (traced-consumer ruleset depth (pop arguments)))))
    (write-trace depth ruleset
                 (string-append "invoked as " (invocation-text (ruleset-key ruleset) arguments)))
    (let ((result (apply (ruleset-function ruleset)
                         (if consumer (cons consumer arguments) arguments))))
      (write-trace depth ruleset (outcome-text role result))
      result)))

(defun traced-function (ruleset)
  (lambda arguments (call-traced ruleset arguments)))
