;;; The READ action: taking just enough from the terminal, a file or a port to fit a pattern.
;;; The end of a file is a NUL, which only the subpattern END matches, and which is never used up.

;; What READ has left of the last line typed. The top level drops it.
(defvar *typed-ahead* "")

(defconstant +hungry-port-pause+ 50)    ; milliseconds

(defun with-end-of-file (text)
  (string-append text (char-string #\null)))

(defun match-before-end (pattern text)
  (let ((match (match-beginning pattern (with-end-of-file text))))
    (and (pattern-match-p match) match)))

;; What MATCH leaves of TEXT.
(defun text-after-match (text match)
  (sub-string text (imin (pattern-match-end match) (string-length text))))

;; Without a DEADLINE the terminal has no end of file, and the end of input matches nothing.
(defun match-typed-text (pattern deadline)
  (loop (let ((match (match-beginning pattern *typed-ahead*)))
          (unless (eq match 'more) (return match)))
        (let ((line (await-line (sent-prompt) deadline)))
          (unless line (return (and deadline (match-before-end pattern *typed-ahead*))))
          (setq *typed-ahead* (string-append *typed-ahead* line)))))

(defun read-from-terminal (pattern deadline)
  (let ((match (match-typed-text pattern deadline)))
    (setq *typed-ahead* (if match (text-after-match *typed-ahead* match) ""))
    (or match (rosie-error (string-append "Input from terminal won't match pattern"
                                          (if *input-ended* ": the input has ended" ""))))))

;; Waits for more from PORT, and is nil at what counts as its end of file.
(defun more-from-port-p (port deadline)
  (loop (case (wait-informing (lambda () (await-input (port-jfn port) (time-left deadline))))
          ((timeout ended) (return nil))
          (hungry (unless (and deadline (> (time-left deadline) 0)) (return nil))
                  (sleep-milliseconds (imin +hungry-port-pause+ (time-left deadline))))
          (t (port-receive port 0)
             (return t)))))

(defun read-from-port (port pattern deadline)
  (let ((match (match-beginning pattern (port-unread port)))
        (late nil))
    (while (and (eq match 'more) (not late) (more-from-port-p port deadline))
      (setq late (eq (time-left deadline) 0))
      (setq match (match-beginning pattern (port-unread port))))
    (when (eq match 'more) (setq match (match-before-end pattern (port-unread port))))
    (when match (port-take port (pattern-match-end match)))
    match))

;; The line end that decoding adds to an unended file serves a pattern that wants one, but is
;; hidden from a pattern that can do without. Gives MATCH, or the match made without it.
(defun match-without-added-newline (pattern unread match)
  (let ((added (- (string-length unread) 2)))
    (or (and (>= added 0)
             (or (not (pattern-match-p match)) (> (pattern-match-end match) added))
             (let ((exact (match-before-end pattern (sub-string unread 0 added))))
               (and exact (make-pattern-match (1+ added) (pattern-match-bindings exact)))))
        match)))

(defun read-from-file (reader pattern)
  (let* ((unread (file-reader-unread reader))
         (match (match-beginning pattern unread)))
    (when (file-reader-unended reader)
      (setq match (match-without-added-newline pattern unread match)))
    (when (pattern-match-p match)
      (setf (file-reader-unread reader)
            (sub-string unread (imin (pattern-match-end match) (1- (string-length unread)))))
      match)))

(defun read-from-device (element pattern deadline)
  (let ((device (device-for element 'read "Device not open for input:")))
    (or (if (eq (device-kind device) 'port)
            (read-from-port (device-channel device) pattern deadline)
            (read-from-file (device-channel device) pattern))
        (rosie-error "Input from device won't match pattern:" element))))

;; SECONDS and the device's name ELEMENT may each be nil.
(defun read-pattern (seconds element parts)
  (let ((pattern (engine-parts parts))
        (deadline (deadline-after seconds)))
    (bound-elements (if (or (null element) (terminal-device-p element))
                        (read-from-terminal pattern deadline)
                        (read-from-device element pattern deadline))
                    parts)))

(defun read-typed-pattern (seconds parts)
  (read-pattern seconds nil parts))

(define-phrase <time-limit>
  ((for <number> seconds) (seconds) seconds)
  ((for <number> second) (seconds) seconds))

(define-action (read (maybe <time-limit>) (maybe from <term>) <binding-pattern>) (read-pattern))
(define-action (read (maybe <time-limit>) from tty ":" <binding-pattern>) (read-typed-pattern))
