;;; Programs in forks: loading one, running it until it stops, and saying why it did.

(define-bits +rf-lng+ 0 +sf-con+ 0)
(define-constants +halted+ 2 +trapped+ 3 +jsys-opcode+ #o104 +illegal-instruction+ 15)

;; MODES are the terminal's as the program left them.
(defrecord program fork name modes started)

;; The program in memory, and the one that has the terminal now.
(defvar *program* nil)
(defvar *running* nil)

(defun current-program () (or *program* (complain "No program")))
(defun current-fork () (program-fork (current-program)))

;; A program with nothing in its fork.
(defun new-program (name)
  (make-program (right-half (jsys-value 1 +cfork+ +cr-cap+ 0)) name nil nil))

(defun kill-program (program) (jsys +kfork+ (program-fork program)))

;; Drops the program in memory, if there is one.
(defun reset-program ()
  (without-interrupts
   (when *program* (kill-program *program*))
   (setq *program* nil)))

;; Adds the pages of FILE to PROGRAM.
(defun merge-file (program file)
  (let ((jfn (right-half (or (specification-handle (disk-file-specification file) +gj-old+)
                             (complain-of-monitor)))))
    (unless (jsys +get+ (halves (program-fork program) jfn) 0)
      (let ((message (error-text (last-error-code))))
        (release-jfn jfn)
        (complain "~a - \"~a\"" message (disk-file-title file))))))

;; A file that cannot be loaded leaves no fork.
(defun load-program (file)
  (let ((program (new-program (without-quotes (disk-file-name file)))) (loaded nil))
    (unwind-protect (setq loaded (progn (merge-file program file) program))
      (unless loaded (kill-program program)))))

;; Makes FILE the program in memory.
(defun get-program (file)
  (reset-program)
  (without-interrupts (setq *program* (load-program file))))

;;; The terminal's modes, which each program has to itself.

(defvar *exec-modes* nil)

;; The mode word, and the two words for control characters.
(defun terminal-modes ()
  (when (jsys +rfmod+ +priin+)
    (let ((word (jsys-result 2)))
      (jsys +rfcoc+ +priin+)
      (list word (jsys-result 2) (jsys-result 3)))))

;; Restores what TERMINAL-MODES gave.
(defun set-terminal-modes (modes)
  (when modes
    (jsys +sfmod+ +priin+ (first modes))
    (jsys +sfcoc+ +priin+ (second modes) (third modes))))

;;; Running.

;; The name that the monitor shows for the job's program.
(defun announce-name (name)
  (let ((word 0))
    (dotimes (i 6 (jsys +setnm+ word))
      (setq word (logor (llsh word 6)
                        (logand (- (char-upcase (or (char-at name i) #\space)) #\space) #o77))))))

;; A frozen fork has no claim on the keys that it made interrupts.
(defun take-terminal-back ()
  (when *running*
    (jsys +ffork+ (program-fork *running*))
    (setf (program-modes *running*) (terminal-modes))
    (set-terminal-modes *exec-modes*)
    (announce-name "EXEC")
    (setq *running* nil)))

;; Calls START with PROGRAM's fork, and waits for it to stop. Control-C leaves by way of an error.
(defun run-until-stopped (program start)
  (let ((fork (program-fork program)))
    (flush-output *terminal*)
    (without-interrupts
     (setq *running* program)
     (set-terminal-modes (program-modes program))
     (announce-name (program-name program))
     (funcall start fork)
     (setf (program-started program) t)
     (jsys +rfork+ fork))
    (jsys +wfork+ fork)
    (without-interrupts (take-terminal-back))
    (when (eq (fork-state fork) +trapped+) (complain "~a" (trap-text fork)))))

;; Starts PROGRAM at a place in its entry vector.
(defun start-program (program entry)
  (setf (program-modes program) nil)
  (run-until-stopped program (lambda (fork) (checked-jsys +sfrkv+ fork entry))))

;; Starts PROGRAM at ADDRESS.
(defun start-program-at (program address)
  (run-until-stopped program (lambda (fork) (checked-jsys +xsfrk+ fork 0 address))))

;; Resumes PROGRAM, which may have halted or only been frozen.
(defun continue-program (program)
  (run-until-stopped program
                     (lambda (fork)
                       (when (memb (fork-state fork) (list +halted+ +trapped+))
                         (checked-jsys +sfork+ (logor +sf-con+ fork))))))

;;; Status.

;; RFSTS's block: its size, the status word, the flags and the PC.
(defun fork-status (fork)
  (let ((block (list-vector (list 4 0 0 0))))
    (checked-jsys +rfsts+ (logor +rf-lng+ fork) block)
    block))

(defun fork-state (fork) (word-field (vref (fork-status fork) 1) 17 17))
(defun fork-pc (fork) (vref (fork-status fork) 3))

;; By software interrupt channel.
(defconstant +trap-names+
  '((6 . "Overflow") (7 . "Floating overflow") (9 . "Pushdown overflow") (10 . "End-of-file")
    (11 . "IO data error") (12 . "Quota exceeded") (16 . "Illegal memory READ")
    (17 . "Illegal memory WRITE") (18 . "Illegal memory EXECUTE")
    (20 . "File or swapping space exceeded")))

;; The PC has passed the instruction.
(defun illegal-instruction-text (fork)
  (let* ((pc (fork-pc fork))
         (address (halves (left-half pc) (1- (right-half pc))))
         (instruction (fork-word fork address)))
    (format-string "Illegal instruction ~aat ~a~a\n?~a"
                   (if instruction (string-append (word-text instruction) " ") "")
                   (word-text address)
                   (if (and instruction (eq (word-field instruction 9 8) +jsys-opcode+))
                       " - JSYS error:"
                       "")
                   (error-text (last-error-code fork)))))

;; TOPS-20's message for the trap that stopped FORK.
(defun trap-text (fork)
  (let ((channel (right-half (vref (fork-status fork) 1))))
    (if (eq channel +illegal-instruction+)
        (illegal-instruction-text fork)
        (format-string "~a at ~a"
                       (or (cdr (assoc channel +trap-names+))
                           (format-string "Channel ~a interrupt" channel))
                       (word-text (fork-pc fork))))))

(defconstant +state-names+ '("^C from Running" "^C from IO wait" "HALT" nil "^C from Fork wait"
                             "^C from SLEEP"))

;; Why and where PROGRAM stopped.
(defun status-text (program)
  (let* ((fork (program-fork program)) (state (fork-state fork)))
    (cond ((not (program-started program)) "Never started")
          ((eq state +trapped+) (string-append "HALT: " (trap-text fork)))
          (t (format-string "~a at ~a" (or (car (nth +state-names+ (1+ state))) "Stopped")
                            (word-text (fork-pc fork)))))))
