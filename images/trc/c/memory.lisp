;;; The C that keeps the lists of objects: add.c, free.c, search.c and relink.c.

(defun c-adder ()
  (c-line "\n~\n{" (c-adder-heading))
  (when (listed-p)
    (c-line "    struct @$_struct *_item = @trc_allocate(sizeof *_item);\n")
    (dolist (element (data-elements *kind*))
      (c-line (if (eq (element-type element) 'string)
                  "    _item->~ = @trc_copy(~);"
                  "    _item->~ = ~;")
              (element-name element) (c-parameter-name element))))
  (when (option-p 'backtrack) (c-line "    @trc_note_change(@$, 1, @token[@$], NULL);"))
  (c-line (if (listed-p) "    @relink_$_struct(_item, @token[@$]);\n}" "    @token[@$]++;\n}")))

;; What init() adds belongs to no firing.
(defun c-add-file ()
  (do-kinds *kinds* (c-adder))
  (c-line "\nvoid @init(void)\n{")
  (when (option-p 'backtrack)
    (c-line "    struct @back_track_stack *_firings = @backtrack;\n\n    @backtrack = NULL;"))
  (dolist (addition (reverse *memory*))
    (c-addition addition "    "))
  (when (option-p 'backtrack) (c-line "    @backtrack = _firings;"))
  (c-line "}"))

(defun c-discarder ()
  (c-line "\nvoid @discard_$_struct(struct @$_struct *_item)\n{")
  (dolist (element (kind-elements *kind*))
    (when (eq (element-type element) 'string)
      (c-line "    free(_item->~);" (element-name element))))
  (c-line "    free(_item);\n}"))

(defun c-listed-remover ()
  (c-line "\nvoid @free_$_struct(struct @$_struct *_item)\n{\n    @unlink_$_struct(_item);")
  (when (option-p 'backtrack)
    (c-line "    if (@backtrack) {
        int _behind = @token[@$];

        for (struct @$_struct *_ahead = _item->prev; _ahead; _ahead = _ahead->prev)
            _behind--;
        @trc_note_change(@$, 0, _behind, _item);
        return;
    }"))
  (c-line "    @discard_$_struct(_item);\n}"))

(defun c-counted-remover ()
  (c-line "\nvoid @free_$_struct(void)\n{")
  (when (option-p 'backtrack) (c-line "    @trc_note_change(@$, 0, 0, NULL);"))
  (c-line "    @token[@$]--;\n}"))

(defun c-free-file ()
  (do-kinds *kinds*
    (cond ((listed-p) (c-discarder) (c-listed-remover))
          (t (c-counted-remover)))))

(defun c-search-file ()
  (do-kinds (listed-kinds)
    (c-line "
/* The first $ from _item on that is not one of the _count in _held. */
struct @$_struct *@search_$_struct(struct @$_struct *_item, struct @$_struct **_held, int _count)
{
    for (; _item; _item = _item->next) {
        int _index = 0;

        while (_index < _count && _held[_index] != _item)
            _index++;
        if (_index == _count)
            break;
    }
    return _item;
}")))

(defun c-relink-file ()
  (do-kinds (listed-kinds)
    (c-line "
/* Puts _item in the $ list, with _behind others after it. */
void @relink_$_struct(struct @$_struct *_item, int _behind)
{
    _item->prev = NULL;
    _item->next = @$_list[0];
    for (int _ahead = @token[@$] - _behind; _ahead > 0 && _item->next; _ahead--) {
        _item->prev = _item->next;
        _item->next = _item->next->next;
    }
    *(_item->prev ? &_item->prev->next : &@$_list[0]) = _item;
    if (_item->next)
        _item->next->prev = _item;
    @token[@$]++;
}

void @unlink_$_struct(struct @$_struct *_item)
{
    *(_item->prev ? &_item->prev->next : &@$_list[0]) = _item->next;
    if (_item->next)
        _item->next->prev = _item->prev;
    @token[@$]--;
}")))
