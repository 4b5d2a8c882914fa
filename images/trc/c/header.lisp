;;; loop.h, which declares everything, and misc.c, which defines the data.

(defconstant +member-names+
  '(|prev| |next| |rule| |next_rule| |changes| |kind| |added| |behind| |item|))

;; Whether a macro for the kind in hand would spoil a member's name.
(defun names-member-p ()
  (let ((name (intern-string (c-string "@$"))))
    (or (memb name +member-names+) (for-any (kind *kinds*) (find-element kind name)))))

(defun c-kind-numbers ()
  (let ((number -1))
    (c-line "\n/* Each object's place in @token[] and @token_name[]. */")
    (do-kinds *kinds*
      (c-line (if (names-member-p) "enum { @$ = ~ };\n#define @$ @$" "#define @$ ~")
              (incf number)))))

(defun c-structure ()
  (c-line "\nstruct @$_struct {")
  (dolist (element (kind-elements *kind*))
    (c-line "    ~;" (c-declaration element (element-name element))))
  (c-line "    int MARK;
    struct @$_struct *prev;
    struct @$_struct *next;
};
extern struct @$_struct *@$_list[];
struct @$_struct *@search_$_struct(struct @$_struct *, struct @$_struct **, int);
void @relink_$_struct(struct @$_struct *, int);
void @unlink_$_struct(struct @$_struct *);
void @discard_$_struct(struct @$_struct *);
void @free_$_struct(struct @$_struct *);"))

(defun c-kind-declarations ()
  (if (listed-p) (c-structure) (c-line "\nvoid @free_$_struct(void);"))
  (c-line "~;" (c-adder-heading))
  (when (option-p 'dump) (c-line "void @dump_$_struct(void);")))

(defconstant +option-declarations+
  '((dump . "void @dump_stm(void);")
    (zero . "void @zero(void);")
    (profile . "extern int @test_profile[], @fire_profile[];
void @print_profile(void);")
    (trace . "struct @trace {
    int rule;
    struct @trace *next;
};
extern struct @trace *@trace_front, *@trace_back;
void @trc_trace(int);")
    (backtrack . "/* An object that a firing added or removed, and how many stood behind it. */
struct @trc_change {
    int kind, added, behind;
    void *item;
    struct @trc_change *next;
};
struct @back_track_stack {
    int next_rule;
    struct @trc_change *changes;
    struct @back_track_stack *next;
};
extern struct @back_track_stack *@backtrack;
void @trc_begin_firing(int);
void @trc_note_change(int, int, int, void *);
void @trc_forget_firing(void);
void @backup(void);")))

(defun c-option-declarations ()
  (dolist (pair +option-declarations+)
    (when (option-p (car pair)) (c-line "") (c-line (cdr pair))))
  (when (option-p 'save)
    (c-line "\n/* Each of these returns 0 if it fails. */\ntypedef FILE @trc_file;")
    (dolist (part (saved-parts))
      (c-line "int @save_~(FILE *);\nint @load_~(FILE *);" part part))))

(defun c-header-file ()
  (c-line "#ifndef @TRC_LOOP_H\n#define @TRC_LOOP_H\n\n#include <stdio.h>")
  (c-outer-code *header*)
  (c-line "
extern int @token[], @total_tokens;
extern char *@token_name[];

void @init(void);
int @loop(void);
void *@trc_allocate(size_t);
char *@trc_copy(const char *);
int @trc_compare(const char *, const char *);")
  (when (rules-named-p) (c-line "extern char *@rule_names[];"))
  (do-kinds *kinds* (c-kind-declarations))
  (c-option-declarations)
  (c-kind-numbers)
  (c-line "\n#endif"))

(defun rules-named-p () (or (option-p 'trace) (option-p 'profile) (option-p 'backtrack)))

(defun c-name-table (heading names)
  (c-line "\n~ = {" heading)
  (dolist (name names)
    (c-line "    \"@~\"," name))
  (c-line "    NULL\n};"))

(defun c-misc-file ()
  (c-line "\nint @total_tokens = ~;\nint @token[~];" (length *kinds*) (max 1 (length *kinds*)))
  (do-kinds (listed-kinds) (c-line "struct @$_struct *@$_list[1];"))
  (c-name-table (c-string "char *@token_name[]") (map-list (kind *kinds*) (kind-name kind)))
  (when (rules-named-p)
    (c-name-table (c-string "char *@rule_names[]")
                  `(|Start| ,@(map-list (rule *rules*) (rule-name rule)) |End|)))
  (c-line "
void *@trc_allocate(size_t _size)
{
    void *_block = calloc(1, _size);

    if (!_block) {
        fputs(\"out of memory\\n\", stderr);
        exit(EXIT_FAILURE);
    }
    return _block;
}

/* A string that has never been set counts as empty, here and below. */
char *@trc_copy(const char *_text)
{
    size_t _length = _text ? strlen(_text) : 0;

    return memcpy(@trc_allocate(_length + 1), _text ? _text : \"\", _length);
}

int @trc_compare(const char *_left, const char *_right)
{
    return strcmp(_left ? _left : \"\", _right ? _right : \"\");
}")
  (when (option-p 'trace) (c-trace-definitions)))
