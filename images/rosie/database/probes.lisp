;;; Class elements at work. A probe is a description ready to test and to generate. "Any student" in
;;; a condition is translated to one, and a class element is turned into one whenever it is used.

;; ARGUMENTS may be probes themselves. FILTER is nil, or a function that tests the restrictions.
(defrecord probe place arguments filter)

;; The uses of class elements that are under way, as (class . element), or (class) for generating.
;; A use that comes round again finds nothing, so classes may be defined by one another.
(defvar *open-classes* nil)

(definline open-argument-p (x) (or (class-p x) (probe-p x)))

(defun as-probe (x) (if (class-p x) (class-probe x) x))

(defun probe-passes-p (probe element)
  (or (null (probe-filter probe)) (funcall (probe-filter probe) element)))

(defun probe-accepts-p (probe element)
  (and (holds-fitting (probe-place probe) (cons element (probe-arguments probe)) 'true)
       (probe-passes-p probe element)))

(defun each-probe-member (probe consumer)
  (each-member-fitting (probe-place probe) (probe-arguments probe)
                       (lambda (element)
                         (and (probe-passes-p probe element) (funcall consumer element)))))

(defun probes-overlap-p (a b)
  (each-probe-member a (lambda (element) (probe-accepts-p b element))))

;; Whether X is a member of PROBE, or a class that shares one. A class that only a predicate defines
;; cannot be generated, so both ways are tried.
(defun probe-meets-p (probe x)
  (if (open-argument-p x)
      (or (probes-overlap-p probe (as-probe x)) (probes-overlap-p (as-probe x) probe))
      (probe-accepts-p probe x)))

(defun class-open-p (class element)
  (for-any (use *open-classes*)
    (and (eq (car use) class) (same-element-p (cdr use) element))))

;; Whether the argument STORED in a sentence covers the one ASKED about.
(defun argument-covers-p (stored asked)
  (if (class-p stored)
      (unless (class-open-p stored asked)
        (let ((*open-classes* (cons (cons stored asked) *open-classes*)))
          (probe-meets-p (class-probe stored) asked)))
      (elements-equal-p asked stored)))

;; Whether each pair of arguments agrees, among those that have a class or else among the others.
(defun pairs-agree-p (stored asked classes)
  (for-all (argument stored)
    (let ((other (pop asked)))
      (or (neq classes (or (open-argument-p argument) (open-argument-p other)))
          (argument-covers-p argument other)))))

;; Plain arguments are compared first, since that is cheap and calls no ruleset.
(defun arguments-cover-p (stored asked)
  (and (pairs-agree-p stored asked nil) (pairs-agree-p stored asked t)))

(defun each-class-member (class consumer)
  (unless (class-open-p class nil)
    (let* ((outer *open-classes*)
           (*open-classes* (cons (list class) outer)))
      (each-probe-member (class-probe class)
                         (lambda (element)
                           (let ((*open-classes* outer)) (funcall consumer element)))))))

;; The first non-nil value of FUNCTION on a list like ARGUMENTS, with members in place of probes.
(defun each-instance (arguments function)
  (let ((probe (find-first (argument arguments) (probe-p argument))))
    (if probe
        (each-probe-member probe
                           (lambda (element)
                             (each-instance (map-list (argument arguments)
                                              (if (eq argument probe) element argument))
                                            function)))
        (funcall function arguments))))
