;;; Devices: opening and closing files and ports, and sending to them and to the terminal.

;; KIND is READ, WRITE or PORT. CHANNEL is a FILE-READER, an output or a port.
(defrecord device name kind channel)

;; The text not yet read. UNENDED says that the file's last line had no end of its own.
(defrecord file-reader unread unended)

(defvar *devices* nil)

(defun element-device-name (element complaint)
  (string-upcase (element-file-name element complaint)))

(defun terminal-device-p (element)
  (and (string-p element) (string-equal-ci element "TTY:")))

;; The devices named ELEMENT. A file may be open both ways.
(defun devices-named (element)
  (let ((name (element-device-name element "Device not OPEN:")))
    (filter-list (device *devices*) (string= (device-name device) name))))

(defun open-devices-named (element)
  (or (devices-named element) (rosie-error "Device not OPEN:" element)))

;; The port named ELEMENT, or the file open as KIND.
(defun device-for (element kind complaint)
  (or (find-first (device (open-devices-named element))
        (memb (device-kind device) (list kind 'port)))
      (rosie-error complaint element)))

(defun add-device (element kind channel)
  (push (make-device (element-device-name element "Bad file name:") kind channel) *devices*))

(defun close-device (device)
  (setq *devices* (remove-eq device *devices*))
  (case (device-kind device)
    (port (close-port (device-channel device)))
    (write (with-file-complaint ("Can't create file:" (device-name device))
             (close-output (device-channel device))))))

;; Of a file that is open both ways, the writing is closed first.
(defun close-named-device (element)
  (unless (terminal-device-p element)
    (let ((devices (open-devices-named element)))
      (close-device (or (find-first (device devices) (eq (device-kind device) 'write))
                        (car devices))))))

(defun close-everything ()
  (while *devices* (close-device (car *devices*))))

;; Leaves each file that is being written as it was before it was opened.
(defun abandon-open-files ()
  (dolist (device *devices*)
    (when (eq (device-kind device) 'write) (abandon-output (device-channel device)))))

;; Whether the bytes of a file, in any encoding, stop in the middle of a line.
(defun unended-bytes-p (bytes)
  (let ((index (1- (string-length bytes))))
    (while (and (>= index 0) (eq (char-at bytes index) #\null)) (decf index))
    (and (>= index 0) (not (memb (char-at bytes index) '(#\newline #\return))))))

(defun open-file-reader (name)
  (let ((bytes (existing-file-bytes name)))
    (make-file-reader (string-append (decode-text bytes t) (char-string #\null))
                      (unended-bytes-p bytes))))

(defun open-file-channel (name access)
  (when (and (eq access 'append) (not (file-exists-p name)))
    (file-error "Can't find file:" name))
  (if (eq access 'read)
      (open-file-reader name)
      (with-file-complaint ("Can't create file:" name) (open-output name (eq access 'append)))))

;; Opening a file that is already open the same way starts it afresh.
(defun open-file-device (access element)
  (let ((name (element-file-name element "Bad file name:"))
        (kind (if (eq access 'read) 'read 'write)))
    (unless (terminal-device-p element)
      (dolist (device (devices-named element))
        (case (device-kind device)
          (port (rosie-error "PORT already open:" element))
          (t (when (eq (device-kind device) kind) (close-device device)))))
      (add-device element kind (open-file-channel name access)))))

(defun open-port-device (element)
  (element-file-name element "Illegal PORT name:")
  (cond ((terminal-device-p element) (rosie-error "Illegal PORT name:" element))
        ((devices-named element) (rosie-error "PORT already open:" element)))
  (add-device element 'port (or (open-job-port) (rosie-error "Can't open another PORT:" element))))

;; The last text sent to the terminal.
(defvar *last-sent* "")

(defun send-to-terminal (parts)
  (write-string (setq *last-sent* (pattern-text parts)) *terminal*)
  (flush-output *terminal*))

;; What a program has sent on the present line as its question, for when that is drawn again.
(defun sent-prompt ()
  (and (> (output-column *terminal*) 0)
       (line-at *last-sent* (string-length *last-sent*))))

(defun send-to-device (element parts)
  (if (terminal-device-p element)
      (send-to-terminal parts)
      (let ((device (device-for element 'write "Device not OPEN for output:"))
            (text (pattern-text parts)))
        (if (eq (device-kind device) 'port)
            (or (port-send (device-channel device) text)
                (rosie-error "The job has ended on PORT:" element))
            (with-file-complaint ("Can't create file:" (device-name device))
              (write-bytes text (device-channel device)))))))

(defun display-element (element)
  (write-line (element-text element) *terminal*))

;; The file opens with the banner.
(defun dribble-to (element)
  (let ((name (word-file-name element "Illegal DRIBBLE file:")))
    (with-file-complaint ("Illegal DRIBBLE file:" name)
      (stop-dribble)
      (write-text-file name (format-string "~a\n\n" (banner-text)))
      (start-dribble name t))))

(defun stop-dribbling ()
  (let ((name (or (dribble-name) (rosie-error "No DRIBBLE file currently active"))))
    (with-file-complaint ("Illegal DRIBBLE file:" name) (stop-dribble))))

(define-action (display <term>) (display-element))
(define-action (send <pattern>) (send-to-terminal))
(define-action (send to tty ":" <pattern>) (send-to-terminal))
(define-action (send to <term> <pattern>) (send-to-device))
(define-action (open <term> to read) (open-file-device 'read))
(define-action (open <term> to write) (open-file-device 'write))
(define-action (open <term> to append) (open-file-device 'append))
(define-action (open port to <term>) (open-port-device))
(define-action (close everything) (close-everything))
(define-action (close <term>) (close-named-device))
(define-action (dribble to <term>) (dribble-to))
(define-action (stop dribbling) (stop-dribbling))
