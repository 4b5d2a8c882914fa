;;; Space for code, and links. Compiled code calls a function through a link: a jump in the caller's
;;; own section, which is mended whenever the function is defined.

;; The words of a link.
(define-constants
  +link-jump+ 0
  +link-function+ 1                     ; this and the count are for %CALL-LINKED
  +link-count+ 2
  +link-target+ 3
  +link-next+ 4
  +link-caller+ 5                       ; the first, for reporting an undefined function
  +link-size+ 6)

;; Left halves of a link's jump.
(define-constants +jump-direct+ #o254000 +jump-indirect+ #o254020 +jump-to-adapter+ #o265420)

;; A section's first words would be taken for the accumulators.
(defconstant +section-margin+ #o20)

;; Functions named by #' before they had definitions, each with the function that named it.
(defvar *awaited-functions* nil)

(definline section-of (address) (%lsh address -18))

;; Makes sure that the next SIZE words of code lie in one section.
(defun reserve-code (size)
  (when (> size (- +section+ +section-margin+)) (error "Too large to compile:" size))
  (let ((end (+ *code-free* size)))
    (unless (eq (section-of end) (section-of *code-free*))
      (when (>= end +atom-table+) (lisp-error +storage-full+ nil))
      (%need-section end)
      (setq *code-free* (+ (* (section-of end) +section+) +section-margin+)))))

(defun allocate-code (size)
  (prog1 *code-free* (incf *code-free* size)))

;; Where a call with COUNT arguments can enter DEFINITION, if it is plain compiled code.
(defun direct-entry (definition count)
  (when (eq (%tag definition) +code-tag+)
    (let ((arity (%word definition +code-arity+))
          (entry (%word definition +code-entry+)))
      (cond ((< arity 0) nil)
            ((< count arity) (- entry (- arity count)))
            (t entry)))))

(defun mend-link (link name)
  (let* ((definition (%word name +definition+))
         (entry (direct-entry definition (%word link +link-count+)))
         (target (or entry (direct-entry (%word '%call-linked +definition+) 0))))
    (setf (%word link +link-function+) (if (movable-p definition) name (or definition name)))
    (setf (%word link +link-target+) target)
    (if (and entry (eq (section-of entry) (section-of link)))
        (%poke-halves link +jump-direct+ entry)
        (%poke-halves link (if entry +jump-indirect+ +jump-to-adapter+) (+ link +link-target+)))))

(defun new-link (name count caller)
  (let ((link (allocate-code +link-size+)))
    (setf (%word link +link-count+) count)
    (setf (%word link +link-next+) (%word name +links+))
    (setf (%word link +link-caller+) caller)
    (mend-link link name)
    (setf (%word name +links+) link)))

;; The link, in the section being filled, for calls of NAME with COUNT arguments.
(defun find-link (name count caller)
  (let ((link (%word name +links+)))
    (loop (cond ((neq (section-of link) (section-of *code-free*))
                 (return (new-link name count caller)))
                ((eq (%word link +link-count+) count) (return link)))
          (setq link (%word link +link-next+)))))

(defun set-definition (name definition)
  (setf (%word name +definition+) definition)
  (let ((link (%word name +links+)))
    (while (neq link 0)
      (mend-link link name)
      (setq link (%word link +link-next+))))
  definition)

;; The code of a compiled function or closure.
(defun function-code (function)
  (if (eq (%tag function) +closure-tag+) (%word function +closure-code+) function))

;; Whether DEFINITION takes its arguments unevaluated.
(defun quoting-p (definition)
  (if (compiled-p definition)
      (eq (%word (function-code definition) +code-quotes+) 1)
      (eq (car definition) 'nlambda)))
