;;; Ports: two-way connections to another job at an EXEC, or to a command on the host.

(define-constants
  +geter+ #o12 +hport+ #o672 +host-commands-refused+ #o607001
  +port-open+ 0 +port-wait+ 1 +port-signal+ 2 +port-end-input+ 3
  +port-interrupt+ 0 +port-quit+ 1
  +port-ended+ -1 +port-hungry+ -2)

;; JFN is nil once the port is closed. UNREAD is what has arrived and has not been taken.
(defrecord port jfn unread)

(defvar *open-ports* nil)

(defun note-port (jfn)
  (car (push (make-port jfn "") *open-ports*)))

;; A port to a new job at an EXEC, or nil.
(defun open-job-port ()
  (catch-error (number culprit)
      (note-port (open-file-jfn "PTY:" 0 (logor +of-rd+ +of-wr+)))
    (if (eq number +file-wont-open+) nil (lisp-error number culprit))))

;; A port to the host's program that WORDS name, or to `sh`; nil if that is refused.
(defun open-host-port (words)
  (let ((strings (join-strings words (char-string #\null))))
    (and (jsys +hport+ +port-open+ (asciz-bytes strings) (length words))
         (note-port (right-half (jsys-result 1))))))

;; Whether the last port was refused for want of --allow-host-commands.
(defun host-commands-refused-p ()
  (jsys +geter+ +fhslf+)
  (eq (right-half (jsys-result 2)) +host-commands-refused+))

;; Ends PORT's program.
(defun close-port (port)
  (when (port-jfn port)
    (jsys +closf+ (port-jfn port))
    (setf (port-jfn port) nil)
    (setq *open-ports* (remove-eq port *open-ports*))))

;; Sends TEXT, and is nil if the program is no longer there to take it.
(defun port-send (port text)
  (let ((copy (string-append text)))
    (and (port-jfn port)
         (or (eq (string-length copy) 0)
             (jsys +sout+ (port-jfn port) (string-bytes copy) (- (string-length copy)))))))

;; SIGNAL is INTERRUPT, QUIT or END-OF-FILE.
(defun port-signal (port signal)
  (and (port-jfn port)
       (case signal
         (interrupt (jsys +hport+ +port-signal+ (port-jfn port) +port-interrupt+))
         (quit (jsys +hport+ +port-signal+ (port-jfn port) +port-quit+))
         (end-of-file (jsys +hport+ +port-end-input+ (port-jfn port)))
         (t (lisp-error +illegal-arg+ signal)))))

;; Waits up to MILLISECONDS, or without limit, for input from a port's JFN or a terminal.
;; Gives the number of bytes that are ready, or else TIMEOUT, HUNGRY or ENDED.
(defun await-input (designator milliseconds)
  (let ((answer (if (and designator (jsys +hport+ +port-wait+ designator (or milliseconds -1)))
                    (jsys-result 1)
                    +port-ended+)))
    (case answer
      (0 'timeout)
      (+port-hungry+ 'hungry)
      (+port-ended+ 'ended)
      (t answer))))

;; Waits as AWAIT-INPUT does, and adds what arrives to the unread text. Gives ARRIVED if any did.
(defun port-receive (port milliseconds)
  (let ((ready (await-input (port-jfn port) milliseconds)))
    (if (numberp ready)
        (let ((bytes (make-bytes ready)))
          (jsys +sin+ (port-jfn port) bytes (- ready))
          (setf (port-unread port)
                (string-append (port-unread port) (make-string bytes 0 (+ ready (jsys-result 3)))))
          'arrived)
        ready)))

;; Removes the first COUNT bytes of the unread text, or all of it, and returns them.
(defun port-take (port count)
  (let* ((unread (port-unread port))
         (count (imin (or count (string-length unread)) (string-length unread))))
    (setf (port-unread port) (sub-string unread count))
    (sub-string unread 0 count)))

;; A saved image has none of the ports that were open when it was saved.
(defun forget-ports ()
  (while *open-ports* (setf (port-jfn (pop *open-ports*)) nil)))

(push #'forget-ports *start-up-hooks*)
