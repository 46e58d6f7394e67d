/* Files in Lua: books, their sheets, and rows of cells. */
#include "lua/core/core.h"
#include "os/os.h"

#include <errno.h>
#include <sha2.h>
#include <string.h>

#define BOOK "refcarbon.book"
#define SHEET "refcarbon.sheet"
#define ROW "refcarbon.row"

typedef struct lua_book {
    file_book book;
    int file; /* while it is being read, else -1 */
    bool closed;
} lua_book;

/* Its user value is the book. */
typedef struct lua_sheet {
    const lua_book *owner;
    file_sheet *sheet;
} lua_sheet;

/* A copy of a row, with the text of its cells after them. Its user value is the sheet. */
typedef struct lua_row {
    file_row row;
    const char *file, *sheet;
    file_cell cells[];
} lua_row;

static int close_book(lua_State *L)
{
    lua_book *self = luaL_checkudata(L, 1, BOOK);
    if (self->file >= 0)
        os_close(self->file);
    book_close(&self->book);
    self->file = -1;
    self->closed = true;
    return 0;
}

/* book:asks(): the option that would settle its failure, if one would. */
static int asks(lua_State *L)
{
    const lua_book *self = luaL_checkudata(L, 1, BOOK);
    lua_pushstring(L, self->closed ? NULL : self->book.asks);
    return 1;
}

static int fail(lua_State *L, const file_book *book)
{
    lua_pushstring(L, book->problem.text);
    return lua_error(L);
}

void check_book_sound(lua_State *L, const file_book *book)
{
    if (book->failed)
        fail(L, book);
}

static bool read_bytes(lua_book *self, const char *path, bool may_map)
{
    enum { STEP = 1 << 16, SMALLEST_MAPPED = 8 << 20 };
    file_book *book = &self->book;
    size_t expected = 0;
    ptrdiff_t got = self->file = os_open(path, &expected);
    if (got >= 0 && may_map && path && expected >= SMALLEST_MAPPED && expected <= FILE_MOST_BYTES) {
        char *view = os_map(self->file, expected);
        if (view) {
            book->bytes = (file_bytes){view, expected, expected + 1, true};
            return true;
        }
    }
    while (got >= 0 && expected <= FILE_MOST_BYTES && book->bytes.size <= FILE_MOST_BYTES) {
        size_t room = book->bytes.capacity - book->bytes.size;
        room = room > 0 ? room : book->bytes.size < expected ? expected + 1 : STEP;
        char *end = bytes_reserve(&book->bytes, book->arena.memory, room);
        os_will_fill(end, room);
        got = os_read(self->file, end, room);
        if (got == 0) {
            os_close(self->file);
            self->file = -1;
            return true;
        }
        book->bytes.size += got > 0 ? (size_t)got : 0;
    }
    if (got < 0)
        return book_fail(book, NULL, "cannot read the file: %s; check its name and rights",
                         strerror(errno));
    return book_fail(book, NULL, "the file is larger than the limit of %zu MB; split it",
                     FILE_MOST_BYTES >> 20);
}

/*
 * core.read(path, name, decimal mark, content) takes the bytes of a file, of standard input if the
 * path is nil, or the content if there is one. book:open() makes sheets of them.
 */
static int read_book(lua_State *L)
{
    lua_host *host = host_of(L);
    const char *path = luaL_optstring(L, 1, NULL), *name = luaL_checkstring(L, 2);
    char decimal = *luaL_optstring(L, 3, "");
    size_t size = 0;
    const char *content = luaL_optlstring(L, 4, NULL, &size);
    lua_book *self = new_object(L, BOOK, sizeof *self, 0);
    self->file = -1;
    self->book.arena.memory = &host->uncounted;
    self->book.name = host_intern(host, name, strlen(name));
    self->book.decimal = decimal;
    self->book.vocabulary = host->vocabulary;
    if (content)
        bytes_add(&self->book.bytes, &host->uncounted, content, size);
    return content || read_bytes(self, path, host->is_command) ? 1 : fail(L, &self->book);
}

static file_book *check_book(lua_State *L)
{
    host_of(L);
    return &((lua_book *)luaL_checkudata(L, 1, BOOK))->book;
}

static int sha256(lua_State *L)
{
    const file_bytes *bytes = &check_book(L)->bytes;
    char digest[SHA256_DIGEST_STRING_LENGTH];
    SHA2_CTX hash;
    SHA256Init(&hash);
    for (size_t at = 0, end; at < (end = bytes_window_end(bytes, at)); at = end)
        SHA256Update(&hash, (const uint8_t *)bytes->data + at, end - at);
    lua_pushstring(L, SHA256End(&hash, digest));
    return 1;
}

/* book:text() gives the bytes as UTF-8, for a script. */
static int text(lua_State *L)
{
    file_book *book = check_book(L);
    if (book->bytes.size > 0 && *book->bytes.data == *LUA_SIGNATURE)
        book_fail(book, NULL, "this is compiled Lua, which is never run; give the script's text");
    if (book->failed || !text_decode(book))
        return fail(L, book);
    lua_pushlstring(L, book->bytes.data, book->bytes.size);
    return 1;
}

/* book:keep_words() leaves its words of other languages as they are. */
static int keep_words(lua_State *L)
{
    check_book(L)->vocabulary = NULL;
    return 0;
}

/* book:open() lists the sheets. */
static int open_sheets(lua_State *L)
{
    file_book *book = check_book(L);
    if (!book_open(book))
        return fail(L, book);
    lua_newtable(L);
    for (file_sheet *sheet = book->sheets; sheet; sheet = sheet->next) {
        lua_sheet *self = new_object(L, SHEET, sizeof *self, 1);
        *self = (lua_sheet){lua_touserdata(L, 1), sheet};
        lua_pushvalue(L, 1);
        lua_setiuservalue(L, -2, 1);
        append_to_list(L);
    }
    return 1;
}

file_sheet *check_sheet(lua_State *L, int index)
{
    const lua_sheet *self = luaL_checkudata(L, index, SHEET);
    host_of(L);
    if (self->owner->closed)
        script_error(L, "%s is closed; take the sheet from the file again", self->owner->book.name);
    return self->sheet;
}

static int is_hidden(lua_State *L)
{
    lua_pushboolean(L, check_sheet(L, 1)->is_hidden);
    return 1;
}

static int sheet_name(lua_State *L)
{
    lua_pushstring(L, check_sheet(L, 1)->name);
    return 1;
}

static size_t text_size(const file_cell *cell)
{
    return cell->length + 1 + (cell->type == CELL_DATE ? strlen(cell_as_stored(cell)) + 1 : 0);
}

static void push_row(lua_State *L, const file_sheet *sheet, const file_row *row)
{
    size_t size = sizeof(lua_row) + row->count * sizeof(file_cell);
    for (size_t i = 0; i < row->count; i++)
        size += text_size(&row->cells[i]);
    lua_row *self = new_object(L, ROW, size, 1);
    self->row = *row;
    self->row.cells = self->cells;
    self->file = sheet->book->name;
    self->sheet = sheet->name ? host_intern(host_of(L), sheet->name, strlen(sheet->name)) : NULL;
    char *copy = (char *)&self->cells[row->count];
    for (size_t i = 0; i < row->count; copy += text_size(&row->cells[i++])) {
        self->cells[i] = row->cells[i];
        self->cells[i].text = memcpy(copy, row->cells[i].text, text_size(&row->cells[i]));
    }
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
}

/* sheet:next(offset, line) gives the next row that is not empty, and the position after it. */
static int next_row(lua_State *L)
{
    file_sheet *sheet = check_sheet(L, 1);
    file_position position = {(size_t)luaL_optinteger(L, 2, 0), (uint32_t)luaL_optinteger(L, 3, 0)};
    file_row row;
    if (!sheet_next(sheet, &position, &sheet->book->scratch, &row))
        return sheet->book->failed ? fail(L, sheet->book) : 0;
    push_row(L, sheet, &row);
    lua_pushinteger(L, (lua_Integer)position.offset);
    lua_pushinteger(L, position.line);
    return 3;
}

static int empty_row(lua_State *L)
{
    push_row(L, check_sheet(L, 1), &(file_row){.line = (uint32_t)luaL_checkinteger(L, 2)});
    return 1;
}

static const lua_row *check_row(lua_State *L)
{
    return luaL_checkudata(L, 1, ROW);
}

static size_t check_column(lua_State *L, int index)
{
    lua_Integer column = luaL_checkinteger(L, index);
    luaL_argcheck(L, column >= 1 && column <= FILE_MOST_COLUMNS, index, "columns count from 1");
    return (size_t)column - 1;
}

static rc_origin origin_in_row(lua_State *L)
{
    const lua_row *self = check_row(L);
    uint32_t column = lua_isnoneornil(L, 2) ? 0 : (uint32_t)check_column(L, 2) + 1;
    return (rc_origin){self->file, self->sheet, self->row.line, column};
}

static int row_origin(lua_State *L)
{
    rc_origin origin = origin_in_row(L);
    push_origin(L, &origin);
    return 1;
}

static int row_place(lua_State *L)
{
    rc_origin origin = origin_in_row(L);
    lua_pushstring(L, rc_place(&origin).text);
    return 1;
}

/* row:value(column, usual mark) gives a number, notation keys, or nil for an empty cell. */
static int row_value(lua_State *L)
{
    const lua_row *self = check_row(L);
    size_t column = check_column(L, 2);
    char usual = *luaL_optstring(L, 3, "");
    lua_getiuservalue(L, 1, 1);
    file_sheet *sheet = check_sheet(L, -1);
    rc_log log = {.arena = &sheet->book->arena};
    file_number number;
    if (!sheet_number(sheet, &self->row, column, usual, &number, &log)) {
        if (sheet->book->failed)
            return fail(L, sheet->book);
        rc_origin origin = sheet_origin(sheet, self->row.line, column);
        lua_pushfstring(L, "%s: %s", rc_place(&origin).text, log.first->text);
        return lua_error(L);
    }
    if (number.kind == NUMBER_VALUE)
        lua_pushnumber(L, number.percent ? number.value / 100 : number.value);
    else
        lua_pushstring(L, number.keys ? rc_show_keys(number.keys).text : NULL);
    return 1;
}

static const file_cell *shown_cell(lua_State *L)
{
    const lua_row *self = check_row(L);
    size_t column = check_column(L, 2);
    lua_getiuservalue(L, 1, 1);
    file_sheet *sheet = check_sheet(L, -1);
    lua_pop(L, 1);
    const file_cell *merged = sheet_shown(sheet, self->row.line, column);
    check_book_sound(L, sheet->book);
    return merged ? merged : row_cell(&self->row, column);
}

/* row:shown(column) gives a merged cell's text in each of its cells, and a date as 2019-01-01. */
static int row_shown(lua_State *L)
{
    lua_pushstring(L, shown_cell(L)->text);
    return 1;
}

/* row:year(column) gives a year or nil; for a fiscal year or another date, nil and what is wrong.
 */
static int row_year(lua_State *L)
{
    const char *text = shown_cell(L)->text;
    rc_origin origin = origin_in_row(L);
    int first = 0, last = 0;
    if (years_parse(text, &first, &last) && first == last) {
        lua_pushinteger(L, first);
        return 1;
    }
    lua_pushnil(L);
    if (!is_other_period(text))
        return 1;
    lua_pushfstring(L, "%s: %s", rc_place(&origin).text, why_no_year(text).text);
    return 2;
}

static int row_index(lua_State *L)
{
    const lua_row *self = check_row(L);
    if (lua_type(L, 2) == LUA_TNUMBER) {
        const file_cell *cell = row_cell(&self->row, check_column(L, 2));
        lua_pushstring(L, cell_as_stored(cell));
        return 1;
    }
    static const char *const fields[] = {"line", "value", "place", "origin", "shown", "year", NULL};
    static const lua_CFunction methods[] = {NULL,       row_value, row_place,
                                            row_origin, row_shown, row_year};
    int field = luaL_checkoption(L, 2, NULL, fields);
    if (field == 0)
        lua_pushinteger(L, self->row.line);
    else
        lua_pushcfunction(L, methods[field]);
    return 1;
}

static int row_length(lua_State *L)
{
    lua_pushinteger(L, check_row(L)->row.count);
    return 1;
}

void open_book(lua_State *L)
{
    static const luaL_Reg book[] = {{"close", close_book}, {"keep_words", keep_words},
                                    {"open", open_sheets}, {"sha256", sha256},
                                    {"text", text},        {"asks", asks},
                                    {NULL, NULL}};
    static const luaL_Reg sheet[] = {{"empty_row", empty_row},
                                     {"is_hidden", is_hidden},
                                     {"name", sheet_name},
                                     {"next", next_row},
                                     {NULL, NULL}};
    static const luaL_Reg row[] = {
        {"__index", row_index}, {"__len", row_length}, {"__tostring", row_place}, {NULL, NULL}};
    new_class(L, BOOK, book, close_book);
    new_class(L, SHEET, sheet, NULL);
    new_value_class(L, ROW, row);
    lua_pushcfunction(L, read_book);
    lua_setfield(L, -2, "read");
}
