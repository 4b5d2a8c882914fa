;;; The C for DUMP, TRACE, PROFILE and ZERO.

(defun c-dump-element (element)
  (let ((name (element-name element)))
    (case (element-type element)
      (int (c-line "        printf(\"\\t%d\", _item->~);" name))
      (float (c-line "        printf(\"\\t%f\", _item->~);" name))
      (t (c-line "        printf(\"\\t%s\", _item->~ ? _item->~ : \"\");" name name)))))

(defun c-dumper ()
  (c-line "\nvoid @dump_$_struct(void)\n{\n    printf(\"\\nDumping $ list (%d)\\n\", @token[@$]);")
  (when (listed-p)
    (c-line "    int _place = 0;
    for (struct @$_struct *_item = @$_list[0]; _item; _item = _item->next) {
        printf(\"%d.\", ++_place);")
    (dolist (element (data-elements *kind*))
      (c-dump-element element))
    (c-line "        printf(\"\\n\");\n    }"))
  (c-line "}"))

(defun c-dump-file ()
  (do-kinds *kinds* (c-dumper))
  (c-line "\nvoid @dump_stm(void)\n{")
  (do-kinds *kinds* (c-line "    @dump_$_struct();"))
  (c-line "}"))

(defun c-trace-definitions ()
  (c-line "
struct @trace *@trace_front, *@trace_back;

void @trc_trace(int _rule)
{
    struct @trace *_entry = @trc_allocate(sizeof *_entry);

    _entry->rule = _rule;
    *(@trace_front ? &@trace_back->next : &@trace_front) = _entry;
    @trace_back = _entry;
}"))

(defun place-names ()
  (let ((rule nil))
    (map-list (place (profiled-places))
      (cond ((rule-p place) (rule-name (setq rule place)))
            ((holding-p place)
             (c-string "~_~_~" (rule-name rule) (kind-name (holding-kind place))
                       (1+ (holding-index place))))
            (t place)))))

(defun c-profile-file ()
  (let ((places (length (profiled-places))) (rules (length *rules*)))
    (c-line "\nint @test_profile[~];\nint @fire_profile[~];" places (+ rules 2))
    (c-name-table "static char *trc_place_names[]" (place-names))
    (c-line "
static void trc_print_counts(const char *_heading, const int *_counts, char **_names, int _length)
{
    long _total = 0;

    printf(\"\\n%s\\n\", _heading);
    for (int _index = 0; _index < _length; _index++) {
        printf(\"%d\\t%s\\n\", _counts[_index], _names[_index]);
        _total += _counts[_index];
    }
    printf(\"%ld\\n\", _total);
}

void @print_profile(void)
{
    trc_print_counts(\"Rules Tested\", @test_profile, trc_place_names, ~);
    trc_print_counts(\"Rules Fired\", @fire_profile + 1, @rule_names + 1, ~);
}" places rules)))

(defun c-zero-file ()
  (c-line "\nvoid @zero(void)\n{")
  (when (option-p 'backtrack) (c-line "    while (@backtrack)\n        @trc_forget_firing();"))
  (do-kinds *kinds*
    (when (listed-p) (c-line "    while (@$_list[0])\n        @free_$_struct(@$_list[0]);"))
    (c-line "    @token[@$] = 0;"))
  (when (option-p 'trace)
    (c-line "    while (@trace_front) {
        @trace_back = @trace_front->next;
        free(@trace_front);
        @trace_front = @trace_back;
    }"))
  (when (option-p 'profile)
    (c-line "    memset(@test_profile, 0, ~ * sizeof(int));" (length (profiled-places)))
    (c-line "    memset(@fire_profile, 0, ~ * sizeof(int));" (+ (length *rules*) 2)))
  (c-line "}"))
