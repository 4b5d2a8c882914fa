;;; Finding the filesegment that the user names.

(defun noticed-rulesets ()
  (append-map (program (reverse *programs*))
    (map-list (piece (program-rulesets program)) (make-segment program piece))))

;; Rulesets that are defined but are in no noticed file: sysloaded, or erased.
(defun unnoticed-rulesets ()
  (let ((segments (make-queue)))
    (do-table (key definer *definers*)
      (destructure (piece . program) definer
        (unless (and (memb program *programs*) (memb piece (program-pieces program)))
          (queue-add segments (make-segment program piece)))))
    (queue-items segments)))

(defun noticed-files ()
  (map-list (program (reverse *programs*)) (make-segment program)))

(defun segment-name (segment)
  (if (segment-ruleset segment)
      (text-of (unit-name (piece-unit (segment-ruleset segment))))
      (program-name (segment-program segment))))

(defun segments-named (word segments)
  (filter-list (segment segments) (string= (segment-name segment) word)))

(defun segments-partly-named (word segments)
  (filter-list (segment segments) (find-string word (segment-name segment))))

;; A whole name is preferred to a part of one, and a file to a ruleset.
(defun segments-for-word (word files rulesets)
  (or (segments-named word files)
      (segments-named word rulesets)
      (segments-partly-named word (append rulesets files))))

(defun segments-for-key (key rulesets)
  (filter-list (segment rulesets) (eq (piece-key (segment-ruleset segment)) key)))

(defun chosen-segment (candidates)
  (or (if (cdr candidates)
          (find-first (segment candidates)
            (confirm-p (format-string "Do you mean ~a?" (candidate-title segment))))
          (car candidates))
      (rosie-error "Can't find this file segment")))

(defun candidate-title (segment)
  (if (segment-ruleset segment)
      (format-string "\"~a\" in file ~a" (segment-title segment)
                     (program-name (segment-program segment)))
      (segment-title segment)))

;;; Descriptors: what the user wrote. KIND is FILE, WORD or HEADER, and NAME a string or a key.

(defrecord descriptor kind name range)

(defun illegal-descriptor (element)
  (rosie-error "Illegal FILESEGMENT descriptor:" element))

;; The one or two rule numbers in TEXT, as a range.
(defun written-range (text element)
  (let ((numbers (map-list (token (text-tokens text)) (token-value token))))
    (if (and numbers (null (cddr numbers)) (for-all (number numbers) (fixp number)))
        (list (first numbers) (car (last numbers)))
        (illegal-descriptor element))))

;; The long form: a ruleset's header or "file NAME", and then perhaps a comma and rule numbers.
(defun string-descriptor (string range)
  (let* ((comma (find-char #\, string))
         (head (string-upcase (string-trim (sub-string string 0 comma))))
         (range (if comma (written-range (sub-string string (1+ comma)) string) range)))
    (cond ((string-prefix-p "FILE " head)
           (make-descriptor 'file (string-trim (sub-string head 5)) range))
          ((and (> (string-length head) 0) (not (find-char #\space head)))
           (make-descriptor 'word head range))
          (t (make-descriptor 'header (or (header-key head) (illegal-descriptor string)) range)))))

;; `Edit prog 3` reads as the number 3 with the label PROG.
(defun element-descriptor (file element range)
  (cond ((litatom element) (make-descriptor (if file 'file 'word) (element-text element) range))
        ((string-p element)
         (string-descriptor (if file (string-append "file " element) element) range))
        ((eq (car element) '|filesegment|) (string-descriptor (second element) range))
        ((and (labelled-p element) (null (cdddr element)) (fixp (second element)) (not range))
         (element-descriptor file (third element) (list (second element) (second element))))
        (t (rosie-error "Not a FILESEGMENT element:" element))))

(defun descriptor-candidates (descriptor files rulesets)
  (let ((name (descriptor-name descriptor)))
    (case (descriptor-kind descriptor)
      (header (segments-for-key name rulesets))
      (file (segments-named (program-word name) files))
      (word (or (segments-for-word name files rulesets)
                (segments-named (program-word name) files))))))

;; NAME without the extension of a program's file.
(defun program-word (name)
  (string-upcase (file-base-name (text-file-name name))))

(defun unknown-segment-complaint (descriptor)
  (let ((defined (car (descriptor-candidates descriptor nil (unnoticed-rulesets)))))
    (cond ((eq (descriptor-kind descriptor) 'file) "Filename not known to file package:")
          ((and defined (memb (segment-program defined) *programs*))
           "Ruleset no longer known to file package:")
          ((or defined (eq (descriptor-kind descriptor) 'header))
           "Ruleset not known to file package:")
          (t "Does not describe a known file or ruleset:"))))

;; Takes in changes made on the host. A file that has gone is an error only once it is named.
(defun refresh-programs ()
  (dolist (program *programs*)
    (when (file-exists-p (program-file program)) (refresh-program program))))

;; The segment that ELEMENT and RANGE name. FILE says that the word "file" came first.
;; MORE-RULESETS are candidates beside the noticed ones.
(defun find-segment (file element range more-rulesets)
  (let* ((descriptor (element-descriptor file element range))
         (candidates (or (descriptor-candidates descriptor (noticed-files) (noticed-rulesets))
                         (descriptor-candidates descriptor nil more-rulesets)
                         (rosie-error (unknown-segment-complaint descriptor) element)))
         (segment (chosen-segment candidates)))
    (setf (segment-range segment) (descriptor-range descriptor))
    segment))

;; As FIND-SEGMENT, but the segment's text is there and current.
(defun current-segment (file element range)
  (refresh-programs)
  (let ((segment (find-segment file element range)))
    (unless (file-exists-p (program-file (segment-program segment)))
      (refresh-program (segment-program segment)))
    segment))

;; A filesegment element holds the long form, and so can be kept in the database.
(define-value (filesegment of name)
  (let ((segment (current-segment nil name nil)))
    (segment-spans segment)
    (list '|filesegment| (segment-title segment))))

(define-phrase <rule-range> "a rule number"
  (("," <integer> (maybe <integer>)) (low high) (list low (or high low))))
