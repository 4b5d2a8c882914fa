;;; Saving the running program in a file, and giving way to a saved one.

(define-constants
  +splfk+ #o314
  +sf-ext+ #o400000000000               ; the argument is a block
  +sf-go+ #o200000000000                ; start the fork
  +sf-unsplice+ 1)

;; Is nil here, and T in the saved copy when that is started. The file is tried first, so that one
;; that cannot be made is not taken for a full disk.
(defun save-program (name)
  (abandon-output (open-output name))
  (flush-output *terminal*)
  (save-core (or (file-jfn name +gj-fou+) (lisp-error +file-wont-open+ name))))

;; A new fork that holds the save file NAME, or nil.
(defun fork-holding (name)
  (with-file-jfn (jfn name +gj-old+)
    (when (jsys +cfork+ +cr-cap+ 0)
      (let ((fork (right-half (jsys-result 1))))
        (cond ((jsys +get+ (halves fork jfn) 0) fork)
              (t (jsys +kfork+ fork) nil))))))

;; Starts FORK in the place of this one. The block is in the section that makes the call.
(defun give-way-to (fork)
  (let ((words (list 5 +sf-unsplice+ fork +sf-go+ 0)))
    (dotimes (i (length words))
      (%poke (+ +scratch+ i) (car (drop-first i words))))
    (jsys +splfk+ (logor +sf-ext+ (right-half +scratch+)))))

;; Closes this program's files and abandons it for the save file NAME. Returns only if that fails.
(defun replace-program (name)
  (let ((fork (fork-holding name)))
    (when fork
      (close-all-outputs)
      (while *open-ports* (close-port (car *open-ports*)))
      (give-way-to fork)
      nil)))
