;;; loop.c: the inference engine, with a label and a block for each rule.

(defvar *place-number* 0)               ; of the next place that PROFILE counts

(defconstant +in-rule+ "        ")

(defun c-count-arrival (indentation)
  (when (option-p 'profile) (c-line "~@test_profile[~]++;" indentation *place-number*))
  (incf *place-number*))

;;; Values

(defun c-pointer (holding)
  (c-string "_found_~[~]" (kind-name (holding-kind holding)) (holding-index holding)))

;; HOLDING, ready for an element's name.
(defun c-holder (holding)
  (if (holding-index holding)
      (c-string "~->" (c-pointer holding))
      (c-string "_empty_~." (holding-name holding))))

;; SELF is the object being tested, if any.
(defun c-value (value self)
  (cond ((reference-p value)
         (string-append (c-holder (or (reference-holding value) self))
                        (element-name (reference-element value))))
        ((eq (literal-type value) 'string) (c-quoted (literal-text value)))
        (t (literal-text value))))

(defun c-comparison (test self)
  (let ((left (c-value (make-reference self (comparison-element test))))
        (right (c-value (comparison-value test) self)))
    (if (eq (element-type (comparison-element test)) 'string)
        (c-string "@trc_compare(~, ~) ~ 0" left right (comparison-operator test))
        (c-string "~ ~ ~" left (comparison-operator test) right))))

(defun c-argument (element addition)
  (let ((pair (assoc element (addition-values addition))))
    (if pair
        (c-value (cdr pair))
        (case (element-type element) (int "0") (float "0.0") (t "\"\"")))))

(defun c-addition (addition indentation)
  (let ((*kind* (addition-kind addition)))
    (c-repeated (addition-count addition) indentation
                (c-string "@add_$_struct(~);"
                          (join-strings (map-list (element (data-elements *kind*))
                                          (c-argument element addition))
                                        ", ")))))

;;; The situation

;; FAILURE is the statement that $FAIL. stands for.
(defun c-fragment (fragment failure)
  (c-user-text (fragment-line fragment)
               (join-strings (cons +in-rule+
                                   (map-list (part (fragment-parts fragment))
                                     (cond ((eq part 'fail) failure)
                                           ((holding-p part) (c-holder part))
                                           (t part)))))))

(defun c-declarations (rule)
  (dolist (need (rule-needs rule))
    (let ((*kind* (car need)))
      (when (and (listed-p) (> (cdr need) 0))
        (c-line "        struct @$_struct *_found_$[~] = { NULL };" (cdr need)))))
  (dolist (holding (reverse (rule-named rule)))
    (let ((*kind* (holding-kind holding)) (name (holding-name holding)))
      (when (and (listed-p) (null (holding-index holding)))
        (c-line "        static struct @$_struct _empty_~;\n        (void)&_empty_~;" name name)))))

(defun c-count-checks (rule failure)
  (when (rule-needs rule)
    (c-line "        if (~)\n            ~"
            (join-strings (map-list (need (rule-needs rule))
                            (let ((*kind* (car need)))
                              (c-string (if (eq (cdr need) 0) "@token[@$] > ~" "@token[@$] < ~")
                                        (cdr need))))
                          " || ")
            failure)))

;; RETRY is a label for resuming the search, or NIL.
(defun c-search (holding retry failure)
  (let ((*kind* (holding-kind holding))
        (found (c-pointer holding))
        (tests (map-list (test (holding-tests holding)) (c-comparison test holding))))
    (c-line "        ~ = @$_list[0];" found)
    (when retry (c-line "    ~:" retry))
    (c-count-arrival +in-rule+)
    (let ((next (c-string "~ = @search_$_struct(~, _found_$, ~)"
                          found found (holding-index holding))))
      (if tests
          (c-line "        while ((~) != NULL\n               && !(~))\n            ~ = ~->next;"
                  next (join-strings tests " && ") found found)
          (c-line "        ~;" next)))
    (c-line "        if (!~)\n            ~" found failure)))

;; Whether one of STEPS can fail back to the search before them.
(defun may-fail-p (steps)
  (for-any (step steps) (or (holding-p step) (fragment-fails-p step))))

(defun c-steps (rule steps failure)
  (while steps
    (let* ((step (pop steps))
           (retry (and (holding-p step) (rule-recursive rule) (may-fail-p steps)
                       (c-string "_retry_~" *place-number*))))
      (if (holding-p step) (c-search step retry failure) (c-fragment step failure))
      (when retry
        (setq failure (c-string "{ ~ = ~->next; goto ~; }"
                                (c-pointer step) (c-pointer step) retry))))))

;;; The action

(defun c-marks (rule)
  (dolist (holding (rule-removed rule))
    (let ((*kind* (holding-kind holding)))
      (when (listed-p) (c-line "        @free_$_struct(~);" (c-pointer holding)))))
  (dolist (mark (rule-marks rule))
    (let ((*kind* (car mark)))
      (unless (listed-p) (c-repeated (cdr mark) +in-rule+ (c-string "@free_$_struct();"))))))

(defun c-action (rule failure)
  (let ((number (rule-number rule)))
    (when (option-p 'profile) (c-line "        @fire_profile[~]++;" number))
    (when (option-p 'trace) (c-line "        @trc_trace(~);" number))
    (when (option-p 'backtrack) (c-line "        @trc_begin_firing(~);" number)))
  (dolist (addition (rule-additions rule))
    (c-addition addition +in-rule+))
  (c-marks rule)
  (when (rule-closing rule) (c-fragment (rule-closing rule) failure))
  (c-line "        goto @~;" (or (rule-successor rule) '|Start|)))

;;; The whole

(defun c-rule (rule next-label)
  (let ((failure (c-string "{ goto @~; }" next-label)))
    (c-line "\n@~:" (rule-name rule))
    (c-count-arrival "    ")
    (c-line "    {")
    (c-declarations rule)
    (c-steps rule (take-first (rule-leading rule) (rule-steps rule)) failure)
    (c-count-checks rule failure)
    (c-steps rule (drop-first (rule-leading rule) (rule-steps rule)) failure)
    (c-action rule failure)
    (c-line "    }")))

;; This also keeps a label that nothing else names from being called unused.
(defun c-dispatch ()
  (c-line "    int _rule = 0;\n")
  (when (option-p 'backtrack) (c-line "_resume:"))
  (c-line "    switch (_rule) {\n    case 0: goto @Start;")
  (dolist (rule *rules*)
    (c-line "    case ~: goto @~;" (rule-number rule) (rule-name rule)))
  (c-line "    default: goto @End;\n    }"))

(defun c-end ()
  (c-line "\n@End:")
  (c-count-arrival "    ")
  (when (option-p 'trace) (c-line "    @trc_trace(~);" (1+ (length *rules*))))
  (when (option-p 'backtrack)
    (c-line "    if (@backtrack) {
        _rule = @backtrack->next_rule + 1;
        @backup();
        goto _resume;
    }"))
  (c-line "    return 1;"))

(defun c-loop-file ()
  (c-line "\nint @loop(void)\n{")
  (c-dispatch)
  (c-line "\n@Start:")
  (c-count-arrival "    ")
  (let ((rules *rules*))
    (while rules
      (c-rule (pop rules) (if rules (rule-name (car rules)) '|End|))))
  (c-end)
  (c-line "}")
  (c-outer-code *trailer*))
