/*
 * The engine as Lua sees it. The C files here fill one private table, `core`; the Lua
 * files beside them build the public API on it. Whatever is allocated belongs to a userdata before
 * any call that can raise an error.
 */
#ifndef REFCARBON_BINDING_H
#define REFCARBON_BINDING_H

#include "files.h"

#include <lauxlib.h>
#include <lua.h>

int luaopen_refcarbon(lua_State *L);
/* Registers the core and the embedded Lua modules, and pushes the one of this name. */
void binding_require(lua_State *L, const char *module, bool is_command);

typedef struct embedded_module {
    const char *name;
    const unsigned char *code;
    size_t size;
} embedded_module;
extern const embedded_module embedded_modules[]; /* made by embed.lua; ends with NULL */

/* ---- host.c: what one Lua state shares ------------------------------------------------------- */

typedef struct lua_host {
    lua_State *L;        /* the thread that last called in; running out of memory raises there */
    rc_memory counted;   /* from Lua's allocator, so under the scripts' limit */
    rc_memory uncounted; /* for the bytes of files, which have their own */
    rc_arena arena;
    rc_map names, units;
    const rc_reading *readings;
    bool is_command;
} lua_host;

/* Call this first in any function that may allocate from an arena. */
lua_host *host_of(lua_State *L);
const char *host_intern(lua_host *host, const char *text, size_t length);
const rc_unit *host_unit(lua_host *host, const char *text, size_t length, rc_text *problem);
/* The script line that is running in `thread`; false if there is none. */
bool script_place(lua_State *thread, lua_Debug *place);
rc_origin script_origin(lua_State *L);
/* The reverse of rc_place. */
rc_origin parse_place(lua_host *host, const char *place);
/* Raises an error at the script's line. */
_Noreturn void script_error(lua_State *L, const char *format, ...) RC_PRINTF(2, 3);

void new_class(lua_State *L, const char *name, const luaL_Reg *methods, lua_CFunction collect);
void *new_object(lua_State *L, const char *name, size_t size, int user_values);
void set_string(lua_State *L, const char *field, const char *value);
void set_number(lua_State *L, const char *field, double value);
void set_integer(lua_State *L, const char *field, lua_Integer value);
void set_origin(lua_State *L, const rc_origin *origin); /* place, file, sheet, line */
/* A table's field, copied to the arena; NULL if it is nil. */
const char *get_string(lua_State *L, int table, const char *field, rc_arena *arena);
bool get_number(lua_State *L, int table, const char *field, double *value);
int get_option(lua_State *L, int table, const char *field, const char *const *names);
/* Empties the log into a list of {kind, text, place, file, line}. */
int push_messages(lua_State *L, rc_log *log);

/* ---- quantity.c ------------------------------------------------------------------------------ */

const rc_quantity *check_quantity(lua_State *L, int index);
/* The value at `owner` keeps the node alive. NULL is pushed as nil. */
void push_quantity(lua_State *L, const rc_quantity *node, int owner);
void set_quantity(lua_State *L, const char *field, const rc_quantity *node, int owner);
/* Fills an input from {value, unit, basis, uncertainty, lower, upper, source, place}. */
bool read_input(lua_State *L, int table, rc_input *input, rc_arena *arena, rc_text *problem);

/* ---- library.c, balance.c, book.c ------------------------------------------------------------ */

typedef struct lua_library {
    rc_arena arena;
    rc_library *library;
} lua_library;

/* Its user value is a table of the Lua values that its nodes point at. */
typedef struct lua_country {
    rc_arena arena;
    rc_map inputs;
    bool has_shown_nodes, is_released;
} lua_country;

/* Its user value is its country. */
#define BALANCE_CLASS "refcarbon.balance"
typedef struct lua_balance {
    rc_balance *balance;
    rc_arena *arena;
    lua_country *country;
} lua_balance;

lua_library *check_library(lua_State *L, int index);
lua_balance *check_balance(lua_State *L, int index);
void check_country(lua_State *L, const lua_country *country);
rc_fuel read_fuel(lua_State *L, int table, rc_arena *arena);
file_sheet *check_sheet(lua_State *L, int index);
void check_book_sound(lua_State *L, const file_book *book);

/* ---- guard.c --------------------------------------------------------------------------------- */

void *guard_allocate(void *unused, void *block, size_t old_size, size_t size);

/* Each adds its functions to the table on top of the stack. */
void open_host(lua_State *L);
void open_quantity(lua_State *L);
void open_library(lua_State *L);
void open_dataset(lua_State *L);
void open_country(lua_State *L);
void open_balance(lua_State *L);
void open_result(lua_State *L);
void open_book(lua_State *L);
void open_table(lua_State *L);
void open_text(lua_State *L);
void open_guard(lua_State *L);
void open_system(lua_State *L);
void open_workbook(lua_State *L);
void open_uncertainty(lua_State *L);

#endif
