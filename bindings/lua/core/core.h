/*
 * The engine as Lua values. The C files of the bindings fill one private table, `core`, on which
 * their Lua files build the public API. Whatever is allocated belongs to a userdata before any call
 * that can raise an error.
 */
#ifndef REFCARBON_CORE_H
#define REFCARBON_CORE_H

#include "files/files.h"

#include <lauxlib.h>
#include <lua.h>

/* ---- host.c: what one Lua state shares ------------------------------------------------------- */

/* Each adds its functions to the table on top of the stack. A list of them ends with NULL. */
typedef void core_part(lua_State *L);

typedef struct lua_host {
    lua_State *L;        /* the thread that last called in; running out of memory raises there */
    rc_memory counted;   /* from Lua's allocator, so under the scripts' limit */
    rc_memory uncounted; /* for the bytes of files, which have their own */
    rc_arena arena;
    rc_map names, units, base_units;
    const rc_vocabulary *vocabulary;
    core_part *const *parts;
    bool is_command;
} lua_host;

/* Call this first in any function that may allocate from an arena. */
lua_host *host_of(lua_State *L);
const char *host_intern(lua_host *host, const char *text, size_t length);

void new_class(lua_State *L, const char *name, const luaL_Reg *methods, lua_CFunction collect);
/* One whose `metamethods` do all, __index too. */
void new_value_class(lua_State *L, const char *name, const luaL_Reg *metamethods);
void *new_object(lua_State *L, const char *name, size_t size, int user_values);
void set_string(lua_State *L, const char *field, const char *value); /* NULL sets nothing */
void set_number(lua_State *L, const char *field, double value);      /* nor does NaN */
void set_integer(lua_State *L, const char *field, lua_Integer value);
void set_flag(lua_State *L, const char *field, bool value);
void append_to_list(lua_State *L); /* pops a value into the list below it */
/* A table's field, copied to the arena; NULL if it is nil. */
const char *get_string(lua_State *L, int table, const char *field, rc_arena *arena);
bool get_number(lua_State *L, int table, const char *field, double *value);
bool get_flag(lua_State *L, int table, const char *field);
int get_option(lua_State *L, int table, const char *field, const char *const *names);
extern const char *const tier_names[];   /* by the tier's number */
extern const char *const method_names[]; /* by a bit for each tier, or for none */

/* ---- modules.c ------------------------------------------------------------------------------- */

typedef struct embedded_module {
    const char *name;
    const unsigned char *code;
    size_t size;
} embedded_module;
extern const embedded_module embedded_modules[]; /* made by embed.lua; ends with NULL */

/* Makes `core` from its parts, and pushes the embedded Lua module of this name. */
void core_require(lua_State *L, core_part *const *parts, bool is_command, const char *module);

/* ---- script.c: the call into a script that is under way -------------------------------------- */

/* Pushes the context that it was given, or false if there is no such call. */
int push_caller(lua_State *L);
void set_caller(lua_State *L); /* pops it */
/* The script line that is running in `thread`; false if there is none. */
bool script_place(lua_State *thread, lua_Debug *place);
rc_origin script_origin(lua_State *L);
/* Raises an error at the script's line. */
_Noreturn void script_error(lua_State *L, const char *format, ...) RC_PRINTF(2, 3);
/* An error that ends more than one country and year, and whose kind tells how. */
void push_failure(lua_State *L, const char *kind, const char *text);
bool is_failure(lua_State *L, int index);

/* ---- origin.c, units.c ----------------------------------------------------------------------- */

/* Its file and sheet must be interned. */
void push_origin(lua_State *L, const rc_origin *origin);
const rc_origin *test_origin(lua_State *L, int index);
/* The origin in a table's `place`, or else the script's line. */
rc_origin get_origin(lua_State *L, int table);
void set_place(lua_State *L, const rc_origin *origin); /* place as text, file, sheet and line */
void push_message(lua_State *L, const rc_message *message);
/* Empties the log into a list of {kind, subject, text, place, file, line}. */
int push_messages(lua_State *L, rc_log *log);

/* What ambiguous spellings mean in one inventory. */
typedef struct lua_units lua_units;
lua_units *check_units(lua_State *L, int index); /* nil declares none */
const rc_unit *find_unit(lua_host *host, lua_units *units, const char *text, size_t length,
                         rc_text *problem);
const char *base_unit_name(lua_host *host, rc_dimension dimension);

/* ---- quantity.c, input.c --------------------------------------------------------------------- */

#define QUANTITY_CLASS "refcarbon.quantity"
/* Its user values keep alive what its node points at. */
typedef struct lua_quantity {
    const rc_quantity *node;
} lua_quantity;

const rc_quantity *check_quantity(lua_State *L, int index);
/* The value at `owner` keeps the node alive. NULL is pushed as nil. */
void push_quantity(lua_State *L, const rc_quantity *node, int owner);
void set_quantity(lua_State *L, const char *field, const rc_quantity *node, int owner);
rc_input *push_input(lua_State *L); /* zeroed, with one user value */
/* Fills an input from {value, unit, basis, uncertainty, lower, upper, place}. */
bool read_input(lua_State *L, int table, lua_units *units, rc_input *input, rc_text *problem);

/* ---- library.c, balance.c, book.c, csv.c ----------------------------------------------------- */

typedef struct lua_library {
    rc_arena arena;
    rc_library *library;
} lua_library;

/* It owns the nodes of a country's years. Its user value lists the Lua values that they point at.
 */
typedef struct lua_country {
    rc_arena arena;
    const struct data_store *store;
    const char *code;
    rc_match *matches;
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
/* The graph of the balance at index 1 will point at this quantity, so its country keeps it. */
const rc_quantity *kept_quantity(lua_State *L, int index);
rc_fuel read_fuel(lua_State *L, int table, rc_arena *arena);
rc_category read_category(lua_State *L, int table, rc_arena *arena);
/* What a factor is for, without its value. */
rc_factor_row read_factor_labels(lua_State *L, int table, rc_arena *arena);
/* From the arguments (self, row, units, set). False, with an error in the log, if it is not sound.
 */
bool read_factor(lua_State *L, rc_log *log, rc_factor_row *row);
/* A row of the balance at index 1. `fuel` is the id of the one that it was taken for, or NULL. */
void push_factor_row(lua_State *L, const char *fuel, const rc_factor_row *row);
file_sheet *check_sheet(lua_State *L, int index);
/* Lists {place, heading, advice} for the columns that a table has left unread. */
int push_spare_columns(lua_State *L, const file_table *table);
void check_book_sound(lua_State *L, const file_book *book);
/* Its names outlive the book. */
rc_origin kept_origin(lua_State *L, const rc_origin *origin);

/* Each adds a cell, and the character that follows it. */
void add_csv_text(luaL_Buffer *out, const char *text, char end);
void add_csv_number(luaL_Buffer *out, double value, char end);

core_part open_host, open_script, open_origin, open_units, open_quantity, open_input, open_describe,
    open_library, open_dataset, open_contents, open_country, open_balance, open_result,
    open_sectoral, open_comparison, open_book, open_table, open_text, open_csv, open_system,
    open_uncertainty, open_vocabulary, open_annex, open_categories, open_records, open_emissions;

#endif
