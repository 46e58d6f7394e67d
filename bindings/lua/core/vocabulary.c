/* Words of other languages, read from a table with the columns kind,meaning,LANGUAGE...,source. */
#include "lua/core/core.h"

#define VOCABULARY "refcarbon.vocabulary"

typedef struct lua_vocabulary {
    rc_arena arena;
    rc_vocabulary vocabulary;
} lua_vocabulary;

enum { KIND, MEANING, FIRST_LANGUAGE, MOST_LANGUAGES = 32 };

static void add_row(lua_vocabulary *self, file_sheet *sheet, const file_row *row, size_t languages)
{
    const file_cell *meaning = row_cell(row, MEANING);
    const char *kept = rc_copy(&self->arena, meaning->text, meaning->length);
    for (unsigned i = 0; i < languages && i < MOST_LANGUAGES; i++) {
        rc_origin origin = sheet_origin(sheet, row->line, FIRST_LANGUAGE + i);
        rc_text word;
        for (const char *list = row_cell(row, FIRST_LANGUAGE + i)->text;
             rc_next_alias(&list, &word);)
            if (!rc_vocabulary_add(&self->vocabulary, &self->arena, row_cell(row, KIND)->text, kept,
                                   i, word.text))
                book_fail(sheet->book, &origin,
                          "\"%s\" has no letter, or has another meaning above; remove it",
                          word.text);
    }
}

/* core.vocabulary(sheet) */
static int new_vocabulary(lua_State *L)
{
    file_sheet *sheet = check_sheet(L, 1);
    lua_vocabulary *self = new_object(L, VOCABULARY, sizeof *self, 0);
    self->arena.memory = &host_of(L)->uncounted;
    self->vocabulary.normalise = normalise_name;
    file_position position = {0};
    file_row row;
    if (sheet_next(sheet, &position, &sheet->book->scratch, &row) && row.count > FIRST_LANGUAGE)
        for (size_t languages = row.count - FIRST_LANGUAGE - 1;
             sheet_next(sheet, &position, &sheet->book->scratch, &row);)
            add_row(self, sheet, &row, languages);
    check_book_sound(L, sheet->book);
    return 1;
}

static int collect(lua_State *L)
{
    rc_arena_free(&((lua_vocabulary *)lua_touserdata(L, 1))->arena);
    return 0;
}

static const rc_vocabulary *check_vocabulary(lua_State *L, int index)
{
    return &((lua_vocabulary *)luaL_checkudata(L, index, VOCABULARY))->vocabulary;
}

/* core.use_vocabulary(vocabulary) gives it to every later book, library and unit of this state. */
static int use_vocabulary(lua_State *L)
{
    const rc_vocabulary *vocabulary = check_vocabulary(L, 1);
    lua_settop(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, vocabulary);
    host_of(L)->vocabulary = vocabulary;
    return 0;
}

/* core.translate(kind, text, vocabulary) gives the English, or nil. The last may be left out. */
static int translate(lua_State *L)
{
    const char *kind = luaL_checkstring(L, 1), *text = luaL_checkstring(L, 2);
    const rc_vocabulary *vocabulary =
        lua_isnoneornil(L, 3) ? host_of(L)->vocabulary : check_vocabulary(L, 3);
    rc_text unit;
    if (strcmp(kind, "unit") == 0)
        lua_pushstring(L, rc_unit_in_english(vocabulary, text, &unit) ? unit.text : NULL);
    else
        lua_pushstring(L, rc_translate(vocabulary, kind, text));
    return 1;
}

void open_vocabulary(lua_State *L)
{
    static const luaL_Reg functions[] = {{"translate", translate},
                                         {"use_vocabulary", use_vocabulary},
                                         {"vocabulary", new_vocabulary},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    new_class(L, VOCABULARY, (luaL_Reg[]){{NULL, NULL}}, collect);
}
