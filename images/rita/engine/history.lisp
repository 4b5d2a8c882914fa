;;; The record of events that WHAT shows.

;; PARTS fill the decompiler's TEMPLATE. Values never change, so they are written only when asked.
(defrecord happening event template parts)

;; When the newer list has this many, the older is dropped.
(defconstant +happenings-kept+ 20000)

(defvar *newer-happenings* nil)
(defvar *older-happenings* nil)
(defvar *happening-count* 0)
(defvar *event-number* 0)
(defvar *last-run* nil)                 ; The happening of the last RUN.

;; NOFILES makes this nil.
(defvar *keeping-records* t)

(defun note-happening (template . parts)
  (when *keeping-records*
    (when (> (incf *happening-count*) +happenings-kept+)
      (setf *older-happenings* *newer-happenings* *newer-happenings* nil *happening-count* 0))
    (car (push (make-happening *event-number* template parts) *newer-happenings*))))

(defun note-run () (setq *last-run* (note-happening "Run")))

;; All that comes before the first RUN is event 0.
(defun note-firing (rule)
  (when *last-run* (incf *event-number*))
  (note-happening "~ fired" rule))

(defun kept-happenings () (reverse (append *newer-happenings* *older-happenings*)))

;; From event FROM, or else the last RUN, to event TO, or else the present.
(defun happenings-between (from to)
  (let ((all (kept-happenings)))
    (filter-list (happening (cond (from all) ((memb *last-run* all) (cdr (memb *last-run* all)))
                                  (t all)))
      (and (>= (happening-event happening) (or from 0))
           (<= (happening-event happening) (or to *event-number*))))))

(defun write-happenings (happenings out)
  (let ((event nil))
    (dolist (happening happenings)
      (poll-interrupt)
      (unless (eq event (happening-event happening))
        (write-format out "Event ~a:\n" (setq event (happening-event happening))))
      (write-spaces 2 out)
      (write-template (happening-template happening) (happening-parts happening) out)
      (write-newline out))))

(defun need-records (command)
  (unless *keeping-records* (refuse "~a is disabled after NOFILES" command)))

(define-form what (from to) nil
  (need-records 'what)
  (let ((oldest (car (last (or *older-happenings* *newer-happenings*)))))
    (when (or (> (imax (or from 0) (or to 0)) *event-number*) (and from to (> from to))
              (and to oldest (< to (happening-event oldest))))
      (refuse "Out of range: the events kept are ~a to ~a"
              (if oldest (happening-event oldest) 0) *event-number*)))
  (write-happenings (happenings-between from to) *terminal*))
