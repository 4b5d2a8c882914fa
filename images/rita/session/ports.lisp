;;; SEND and RECEIVE: the user, self, files, and shells on the host.

;; An external system, or the user if PORT is nil. UNREAD has arrived and has not been taken.
;; CLOSED says that its shell has been sent an end of file.
(defrecord link word port unread closed)

(define-constants +most-links+ 3 +most-unread+ 4000000 +closing-milliseconds+ 5000)

(defvar *links* nil)
(defvar *user-link* (make-link nil nil ""))
(defvar *sent-to-self* (make-string-output))

(defun port-role (title) (find-first (role '(user self)) (eq role (word-atom (title-word title)))))
(defun link-named (title) (find-first (link *links*) (eq (link-word link) (title-word title))))

;;; Shells.

;; A port to the host's program WORDS.
(defun need-host-port (words)
  (or (open-host-port words)
      (if (host-commands-refused-p)
          (refuse "A shell on the host can be started only with --allow-host-commands")
          (mishap 'nores "a shell could not be started"))))

;; As at a terminal, a signal ends the shell's command but not the shell.
(defun start-shell ()
  (let ((port (need-host-port nil)))
    (port-send port "trap : INT QUIT\n")
    port))

(defun need-link (title)
  (cond ((link-named title))
        ((>= (length *links*) +most-links+) (mishap 'ports "~a" (title-name title)))
        (t (car (push (make-link (title-word title) (start-shell) "") *links*)))))

(defun kill-link (link)
  (close-port (link-port link))
  (setq *links* (remove-eq link *links*)))

(push (lambda () (while *links* (kill-link (car *links*)))) *exit-hooks*)

(defun without-nuls (text)
  (if (find-char #\null text) (join-strings (split-string text #\null) "~0") text))

;; Takes in what has arrived from LINK's shell, without waiting.
(defun gather-output (link)
  (let ((texts (list (link-unread link))) (size (string-length (link-unread link))))
    (while (and (< size +most-unread+) (eq (port-receive (link-port link) 0) 'arrived))
      (push (without-nuls (port-take (link-port link))) texts)
      (incf size (string-length (car texts))))
    (when (cdr texts) (setf (link-unread link) (join-strings (dreverse texts))))))

;; The milliseconds until the time DEADLINE, or nil if that is nil.
(defun time-left (deadline) (and deadline (imax 0 (- deadline (elapsed-milliseconds)))))

;; Waits until DEADLINE for more from LINK, and is true if it came.
(defun await-link (link deadline)
  (flush-output *terminal*)
  (when (>= (string-length (link-unread link)) +most-unread+)
    (mishap 'nores "~a bytes have arrived and not been received" +most-unread+))
  (cond ((eq (time-left deadline) 0) nil)
        ((link-port link)
         (when (fixp (interruptibly (await-input (port-jfn (link-port link)) (time-left deadline))))
           (gather-output link)
           t))
        ((and deadline (eq (interruptibly (await-input +priin+ (time-left deadline))) 'timeout))
         nil)
        (t (let ((line (answer-line nil)))
             (and line (setf (link-unread link) (string-append (link-unread link) line "\n")))))))

;; An end of file ends the shell too, unlike one typed at a terminal. So another takes its place.
(defun reopen-link (link)
  (let ((deadline (+ (elapsed-milliseconds) +closing-milliseconds+)))
    (while (await-link link deadline)))
  (close-port (link-port link))
  (setf (link-port link) (start-shell) (link-closed link) nil))

;;; Sending.

(defconstant +signal-codes+ '((#\i . interrupt) (#\q . quit) (#\e . end-of-file) (#\k . kill)))

;; (bytes . signals) after the ~-conversions of TEXT. Only with SIGNALLING are signals among them.
(defun convert-tildes (text signalling)
  (let ((out (make-string-output)) (index 0) (signals nil) (suppressed nil)
        (plain (eq (string-length text) 0)))
    (while (< index (string-length text))
      (let* ((code (and (eq (char-at text index) #\~) (char-at text (1+ index))))
             (signal (and signalling code (cdr (assoc (char-downcase code) +signal-codes+)))))
        (cond (signal (push signal signals))
              ((eq code #\$) (setq suppressed t))
              ((eq code #\~) (write-byte #\~ out))
              ((eq code #\0) (write-byte #\null out))
              (t (write-byte (char-at text index) out) (setf code nil plain t)))
        (incf index (if code 2 1))))
    (when (and plain (not suppressed)) (write-byte #\newline out))
    (cons (output-contents out) (dreverse signals))))

;; The strings that sending VALUE sends: for a list, each of its members in turn.
(defun sent-texts (value)
  (poll-interrupt)
  (if (series-p value)
      (append-map (member (series-members value)) (sent-texts member))
      (list (scalar-text value))))

(defun plain-message (form)
  (join-strings (map-list (text (sent-texts (known-value form))) (car (convert-tildes text nil)))))

(defun signal-link (link signal)
  (port-signal (link-port link) signal)
  (when (eq signal 'end-of-file) (setf (link-closed link) t)))

;; The signals go first, and nothing follows a kill.
(defun send-to-shell (title text)
  (destructure (bytes . signals) (convert-tildes text t)
    (cond ((memb 'kill signals) (when (link-named title) (kill-link (link-named title))))
          (t (let ((link (need-link title)))
               (dolist (signal signals) (signal-link link signal))
               (when (> (string-length bytes) 0)
                 (when (link-closed link) (reopen-link link))
                 (interruptibly (port-send (link-port link) bytes))))))))

(defun send-to-self (text)
  (when (> (+ (output-length *sent-to-self*) (string-length text)) +longest-value+)
    (mishap 'nores "only ~a bytes may wait for self" +longest-value+))
  (write-bytes text *sent-to-self*))

(define-form send-to-port (value title) "SEND ~ TO ~"
  (case (port-role title)
    (user (write-string (plain-message value) *terminal*))
    (self (send-to-self (plain-message value)))
    (t (dolist (text (sent-texts (known-value value))) (send-to-shell title text))))
  (note-happening "Sent to ~" title))

(defun append-to-file (title text)
  (catch-error (number culprit)
      (let ((out (open-output (title-text title) t)))
        (write-bytes text out)
        (close-output out))
    (mishap 'badfile "~a" (title-name title)))
  (note-happening "Sent to file ~" title))

(define-form send-to-file (value title) "SEND ~ TO FILE ~"
  (append-to-file title (plain-message value)))

;;; Receiving.

(defun take-unread (link count)
  (let ((unread (link-unread link)))
    (setf (link-unread link) (sub-string unread count))
    (sub-string unread 0 count)))

;; All that has arrived after SECONDS. From the user that is at least a line.
(defun receive-all (link seconds)
  (when seconds (delay-seconds seconds))
  (when (link-port link) (gather-output link))
  (and (or (link-port link) (> (string-length (link-unread link)) 0) (await-link link nil))
       (take-unread link (string-length (link-unread link)))))

;; The input up to the end of a match, or nil.
(defun receive-match (link specification seconds)
  (let ((parts (form-value specification))
        (deadline (and seconds (+ (elapsed-milliseconds) (* 1000 seconds)))))
    (clear-labels specification)
    (when (link-port link) (gather-output link))
    (loop (let ((end (seek-pattern parts (link-unread link))))
            (cond ((fixp end) (return (take-unread link end)))
                  ((not (and end (await-link link deadline))) (return nil)))))))

(define-phrase next-match " NEXT ~")
(define-phrase time-limit " FOR ~ SECONDS")
(define-phrase stored-as " AS ~")

(define-form receive ((nil specification) (nil limit) title (nil place)) "RECEIVE~~ FROM ~~"
  (when place (need-living-thing (place-reference place)))
  (let* ((seconds (and limit (need-seconds (known-value limit))))
         (link (case (port-role title)
                 (user *user-link*)
                 (self (refuse "Nothing can be received from self"))
                 (t (need-link title))))
         (text (if specification
                   (receive-match link specification seconds)
                   (receive-all link seconds))))
    (note-happening (if text "Received from ~" "Received nothing from ~") title)
    (when place (assign-place place text))))
