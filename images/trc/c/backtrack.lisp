;;; backtrack.c. A change gives its object's place from the end of the list, which objects that
;;; init() or load_stm() put at the head leave as it was.

(defun c-undo-case ()
  (c-line "    case @$:
        if (_change->added) {
            struct @$_struct *_item = @$_list[0];

            for (int _ahead = @token[@$] - 1 - _change->behind; _ahead > 0 && _item; _ahead--)
                _item = _item->next;
            if (_item) {
                @unlink_$_struct(_item);
                @discard_$_struct(_item);
            }
        } else {
            @relink_$_struct(_change->item, _change->behind);
            _change->item = NULL;
        }
        break;"))

(defun c-undo ()
  (c-line "\nstatic void trc_undo(struct @trc_change *_change)\n{\n    switch (_change->kind) {")
  (do-kinds (listed-kinds) (c-undo-case))
  (c-line "    default:\n        @token[_change->kind] += _change->added ? -1 : 1;\n    }\n}"))

(defun c-forget-firing ()
  (c-line "
/* Drops the newest firing, and the objects that it still keeps. */
void @trc_forget_firing(void)
{
    struct @back_track_stack *_firing = @backtrack;

    while (_firing->changes) {
        struct @trc_change *_change = _firing->changes;

        _firing->changes = _change->next;")
  (do-kinds (listed-kinds)
    (c-line "        if (_change->item && _change->kind == @$)
            @discard_$_struct(_change->item);"))
  (c-line "        free(_change);\n    }\n    @backtrack = _firing->next;\n    free(_firing);\n}"))

(defun c-backtrack-file ()
  (c-line "
struct @back_track_stack *@backtrack;

void @trc_begin_firing(int _rule)
{
    struct @back_track_stack *_firing = @trc_allocate(sizeof *_firing);

    _firing->next_rule = _rule;
    _firing->next = @backtrack;
    @backtrack = _firing;
}

void @trc_note_change(int _kind, int _added, int _behind, void *_item)
{
    if (@backtrack) {
        struct @trc_change *_change = @trc_allocate(sizeof *_change);

        *_change = (struct @trc_change){ _kind, _added, _behind, _item, @backtrack->changes };
        @backtrack->changes = _change;
    }
}")
  (c-forget-firing)
  (c-undo)
  (c-line "
void @backup(void)
{
    if (@backtrack) {
        for (struct @trc_change *_change = @backtrack->changes; _change; _change = _change->next)
            trc_undo(_change);
        @trc_forget_firing();
    }
}"))
