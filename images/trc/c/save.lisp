;;; save.c. Each file is text that opens with its kind and version. A string is its length, a colon
;;; and its characters, and a float is in hexadecimal, so both come back exactly.

(defun saved-parts ()
  (cons "stm" (append-map (option '(backtrack profile trace))
                (and (option-p option) (list (string-downcase option))))))

(defun c-open-saver (part)
  (c-line "\nint @save_~(@trc_file *_file)\n{\n    fputs(\"TRC ~ 1\\n\", _file);" part part))

(defun c-close-saver () (c-line "    return fflush(_file) == 0 && !ferror(_file);\n}"))

(defun c-open-loader (part)
  (c-line "\nint @load_~(@trc_file *_file)\n{
    int _number = 0;

    if (fscanf(_file, \" TRC ~ %d\", &_number) != 1 || _number != 1)
        return 0;" part part))

(defun strings-saved-p ()
  (for-any (kind *kinds*)
    (for-any (element (kind-elements kind)) (eq (element-type element) 'string))))

(defun c-string-transfer ()
  (c-line "
static void trc_write_string(@trc_file *_file, const char *_text)
{
    fprintf(_file, \" %zu:%s\", _text ? strlen(_text) : 0, _text ? _text : \"\");
}

static int trc_read_string(@trc_file *_file, char **_text)
{
    int _length;

    if (fscanf(_file, \"%9d\", &_length) != 1 || _length < 0 || getc(_file) != ':')
        return 0;
    *_text = @trc_allocate((size_t)_length + 1);
    return fread(*_text, 1, (size_t)_length, _file) == (size_t)_length;
}"))

(defun c-object-transfer ()
  (c-line "\nstatic void trc_write_$(@trc_file *_file, const struct @$_struct *_item)\n{")
  (unless (data-elements *kind*) (c-line "    (void)_item;"))
  (dolist (element (data-elements *kind*))
    (c-line (case (element-type element)
              (int "    fprintf(_file, \" %d\", _item->~);")
              (float "    fprintf(_file, \" %a\", _item->~);")
              (t "    trc_write_string(_file, _item->~);"))
            (element-name element)))
  (c-line "    fputs(\"\\n\", _file);\n}

static struct @$_struct *trc_read_$(@trc_file *_file)
{
    struct @$_struct *_item = @trc_allocate(sizeof *_item);

    if (!ferror(_file)")
  (dolist (element (data-elements *kind*))
    (c-line (case (element-type element)
              (int "        && fscanf(_file, \"%d\", &_item->~) == 1")
              (float "        && fscanf(_file, \"%lf\", &_item->~) == 1")
              (t "        && trc_read_string(_file, &_item->~)"))
            (element-name element)))
  (c-line "    )\n        return _item;\n    @discard_$_struct(_item);\n    return NULL;\n}"))

;; A list is written from its end, so that adding each object at the head restores its order.
(defun c-memory-transfer ()
  (c-open-saver "stm")
  (do-kinds *kinds*
    (c-line "    fprintf(_file, \"$ %d\\n\", @token[@$]);")
    (when (listed-p)
      (c-line "    struct @$_struct *_last_$ = @$_list[0];
    while (_last_$ && _last_$->next)
        _last_$ = _last_$->next;
    for (; _last_$; _last_$ = _last_$->prev)
        trc_write_$(_file, _last_$);")))
  (c-close-saver)
  (c-open-loader "stm")
  (do-kinds *kinds*
    (c-line "    if (fscanf(_file, \" $ %d\", &_number) != 1)\n        return 0;")
    (c-line (if (listed-p)
                "    while (_number-- > 0) {
        struct @$_struct *_item = trc_read_$(_file);

        if (!_item)
            return 0;
        @relink_$_struct(_item, @token[@$]);
    }"
                "    @token[@$] += _number;")))
  (c-line "    return 1;\n}"))

(defun c-trace-transfer ()
  (c-open-saver "trace")
  (c-line "    for (struct @trace *_entry = @trace_front; _entry; _entry = _entry->next)
        fprintf(_file, \"%d\\n\", _entry->rule);")
  (c-close-saver)
  (c-open-loader "trace")
  (c-line "    while (fscanf(_file, \"%d\", &_number) == 1 && _number > 0 && _number <= ~)
        @trc_trace(_number);
    return feof(_file) != 0;\n}" (1+ (length *rules*))))

(defun c-profile-transfer ()
  (let ((tables (list (cons "test" (length (profiled-places)))
                      (cons "fire" (+ (length *rules*) 2)))))
    (c-open-saver "profile")
    (dolist (table tables)
      (c-line "    for (int _index = 0; _index < ~; _index++)
        fprintf(_file, \"%d\\n\", @~_profile[_index]);" (cdr table) (car table)))
    (c-close-saver)
    (c-open-loader "profile")
    (dolist (table tables)
      (c-line "    for (int _index = 0; _index < ~; _index++)
        if (fscanf(_file, \"%d\", &@~_profile[_index]) != 1)
            return 0;" (cdr table) (car table)))
    (c-line "    return 1;\n}")))

(defun c-backtrack-saver ()
  (c-open-saver "backtrack")
  (c-line "    for (struct @back_track_stack *_firing = @backtrack; _firing;
         _firing = _firing->next) {
        fprintf(_file, \"rule %d\\n\", _firing->next_rule);
        for (struct @trc_change *_change = _firing->changes; _change; _change = _change->next) {
            fprintf(_file, \"%d %d %d\\n\", _change->kind, _change->added, _change->behind);")
  (do-kinds (listed-kinds)
    (c-line "            if (_change->item && _change->kind == @$)
                trc_write_$(_file, _change->item);"))
  (c-line "        }\n    }")
  (c-close-saver))

;; Both lists are in the file newest first, and go above the firings that there are already.
(defun c-backtrack-loader ()
  (c-open-loader "backtrack")
  (c-line "    struct @back_track_stack **_below = &@backtrack;
    while (fscanf(_file, \" rule %d\", &_number) == 1 && _number > 0 && _number <= ~) {
        struct @back_track_stack *_firing = @trc_allocate(sizeof *_firing);
        struct @trc_change _read = { 0, 0, 0, NULL, NULL }, **_end = &_firing->changes;

        _firing->next_rule = _number;
        _firing->next = *_below;
        *_below = _firing;
        _below = &_firing->next;
        while (fscanf(_file, \"%d %d %d\", &_read.kind, &_read.added, &_read.behind) == 3) {
            _read.item = NULL;
            if (_read.kind < 0 || _read.kind >= @total_tokens)
                return 0;" (length *rules*))
  (do-kinds (listed-kinds)
    (c-line "            if (!_read.added && _read.kind == @$ && !(_read.item = trc_read_$(_file)))
                return 0;"))
  (c-line "            *_end = @trc_allocate(sizeof _read);
            **_end = _read;
            _end = &(*_end)->next;
        }
    }
    return feof(_file) != 0;\n}"))

(defun c-save-file ()
  (when (strings-saved-p) (c-string-transfer))
  (do-kinds (listed-kinds) (c-object-transfer))
  (c-memory-transfer)
  (when (option-p 'trace) (c-trace-transfer))
  (when (option-p 'profile) (c-profile-transfer))
  (when (option-p 'backtrack) (c-backtrack-saver) (c-backtrack-loader)))
