/* Keeps the cells of balances, by country and year. */
#include "lua/api/cells.h"

#include <string.h>

lua_cells *check_cells(lua_State *L)
{
    host_of(L);
    return luaL_checkudata(L, 1, CELLS_CLASS);
}

uint16_t check_item(lua_State *L, int index, size_t count)
{
    lua_Integer number = luaL_checkinteger(L, index);
    luaL_argcheck(L, number >= 1 && number <= (lua_Integer)count, index, "no row of the mapping");
    return (uint16_t)number;
}

void push_plan_call(lua_State *L, const char *name)
{
    lua_getiuservalue(L, 1, CELLS_PLAN);
    lua_getfield(L, -1, name);
    lua_remove(L, -2);
}

const char *cells_text(lua_State *L, int table, const char *field)
{
    const char *text = NULL;
    if (lua_getfield(L, table, field) == LUA_TSTRING)
        text = host_intern(host_of(L), lua_tostring(L, -1), (size_t)lua_rawlen(L, -1));
    lua_pop(L, 1);
    return text;
}

double cells_number(lua_State *L, int table, const char *field)
{
    lua_getfield(L, table, field);
    double number = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return number;
}

bool pop_cell_value(lua_State *L, packed_cell *cell)
{
    cell->value = 0;
    cell->keys = 0;
    if (lua_type(L, -1) == LUA_TSTRING) {
        file_cell text = {.text = lua_tostring(L, -1), .length = (uint32_t)lua_rawlen(L, -1)};
        cell->keys = (uint8_t)number_parse(&text).keys;
        if (!cell->keys)
            script_error(L, "\"%s\" is no number or notation key", text.text);
    } else {
        cell->value = lua_tonumber(L, -1);
    }
    cell->is_there = cell->keys || lua_type(L, -1) == LUA_TNUMBER;
    lua_pop(L, 1);
    return cell->is_there;
}

void push_cell_value(lua_State *L, const packed_cell *cell)
{
    if (is_number(cell))
        lua_pushnumber(L, cell->value);
    else
        lua_pushstring(L, cell->keys ? rc_show_keys(cell->keys).text : NULL);
}

static const rc_origin *source_at(const lua_cells *self, size_t index)
{
    return (const rc_origin *)(const void *)self->sources.data + index;
}

rc_origin cell_origin(const lua_cells *self, const packed_cell *cell)
{
    const rc_origin *source = source_at(self, cell->source);
    return (rc_origin){source->file, source->sheet, cell->line, cell->column};
}

void push_cell_origin(lua_State *L, const lua_cells *self, const packed_cell *cell)
{
    rc_origin origin = cell_origin(self, cell);
    push_origin(L, &origin);
}

static uint16_t add_entry(lua_State *L, lua_cells *self, file_bytes *list, const void *entry,
                          size_t size)
{
    size_t count = list->size / size;
    if (count == UINT16_MAX)
        script_error(L, "the files have more than %d sheets or units; split the run", UINT16_MAX);
    host_of(L);
    bytes_add(list, self->arena.memory, entry, size);
    return (uint16_t)count;
}

uint16_t cells_unit(lua_State *L, lua_cells *self, const char *interned)
{
    for (size_t i = 0; i < self->units.size / sizeof(cell_unit); i++)
        if (unit_at(self, i)->text == interned)
            return (uint16_t)i;
    push_plan_call(L, "measure");
    lua_pushstring(L, interned);
    lua_call(L, 1, 2);
    cell_unit unit = {interned, lua_tonumber(L, -2), (int)lua_tointeger(L, -1)};
    lua_pop(L, 2);
    return add_entry(L, self, &self->units, &unit, sizeof unit);
}

uint16_t cells_source(lua_State *L, lua_cells *self, const rc_origin *kept)
{
    for (size_t i = self->sources.size / sizeof *kept; i-- > 0;)
        if (source_at(self, i)->file == kept->file && source_at(self, i)->sheet == kept->sheet)
            return (uint16_t)i;
    return add_entry(L, self, &self->sources, kept, sizeof *kept);
}

cell_year *cells_year(lua_cells *self, const char *interned, int year)
{
    cell_year *last = self->last_year, *found = last ? last->follower : NULL;
    if (!found || found->year != year || found->country != interned) {
        const uintptr_t key[] = {(uintptr_t)interned, (uintptr_t)year};
        void **slot = rc_map_at(&self->by_year, &self->arena, key, sizeof key);
        if (!*slot) {
            cell_year *added = rc_alloc(&self->arena, sizeof *added);
            *added = (cell_year){.next = self->years, .country = interned, .year = year};
            added->flows = rc_alloc(&self->arena, self->flows + 1);
            *slot = self->years = added;
        }
        found = *slot;
    }
    if (last)
        last->follower = found;
    return self->last_year = found;
}

bool is_in_two_units(const lua_cells *self, const packed_cell *a, const packed_cell *b)
{
    return a->unit != b->unit && a->flow == b->flow && a->product == b->product &&
           unit_at(self, a->unit)->rank && unit_at(self, b->unit)->rank &&
           source_at(self, a->source)->file == source_at(self, b->source)->file;
}

void cells_keep(lua_cells *self, cell_year *year, const packed_cell *cell, bool drops_zeros)
{
    const cell_flow *flow = &self->tree[cell->flow];
    if (self->accounts[cell->product].needs_only_supply && !flow->is_of_supply)
        return;
    uint8_t has = is_number(cell) ? FLOW_HAS_NUMBER : FLOW_HAS_ROW;
    if (year->flows[cell->flow] < has)
        year->flows[cell->flow] = has;
    bool is_lowest = flow->parent && !flow->first_child;
    if (!cell->is_there || (drops_zeros && is_lowest && is_number(cell) && !is_amount(cell)))
        return;
    packed_cell *last = year->last ? &year->last->cells[year->last->count - 1] : NULL;
    if (last && is_in_two_units(self, last, cell)) {
        if (unit_at(self, cell->unit)->rank < unit_at(self, last->unit)->rank)
            *last = *cell;
        return;
    }
    if (!year->last || year->last->count == COUNT(year->last->cells)) {
        cell_chunk *chunk = rc_alloc(&self->arena, sizeof *chunk);
        *(year->last ? &year->last->next : &year->first) = chunk;
        year->last = chunk;
    }
    year->last->cells[year->last->count++] = *cell;
}

static const char *check_interned(lua_State *L, int index)
{
    const char *text = luaL_checkstring(L, index);
    return host_intern(host_of(L), text, strlen(text));
}

/* cells:put(country, year, product, flow, unit, origin, value) */
static int put(lua_State *L)
{
    enum { COUNTRY = 2, YEAR, PRODUCT, FLOW, UNIT, ORIGIN, VALUE };
    lua_cells *self = check_cells(L);
    const rc_origin *origin = test_origin(L, ORIGIN);
    luaL_argexpected(L, origin, ORIGIN, "origin");
    packed_cell cell = {.line = origin->line, .column = (uint16_t)origin->column};
    cell.product = check_item(L, PRODUCT, self->products);
    cell.flow = check_item(L, FLOW, self->flows);
    cell.unit = cells_unit(L, self, check_interned(L, UNIT));
    cell.source = cells_source(L, self, origin);
    lua_settop(L, VALUE);
    pop_cell_value(L, &cell);
    const char *country = check_interned(L, COUNTRY);
    cells_keep(self, cells_year(self, country, (int)luaL_checkinteger(L, YEAR)), &cell, false);
    return 0;
}

/* cells:years() gives the list of each country's years that have cells, in no order. */
static int years(lua_State *L)
{
    const lua_cells *self = check_cells(L);
    lua_newtable(L);
    for (const cell_year *year = self->years; year; year = year->next) {
        if (!year->first)
            continue;
        luaL_getsubtable(L, -1, year->country);
        lua_pushinteger(L, year->year);
        append_to_list(L);
        lua_pop(L, 1);
    }
    return 1;
}

/* Pushes one of the plan's lists, and gives its length. */
static size_t push_items(lua_State *L, int plan, const char *name)
{
    enum { MOST_ITEMS = 2000 };
    luaL_argexpected(L, lua_getfield(L, plan, name) == LUA_TTABLE, plan, "plan");
    if (lua_rawlen(L, -1) > MOST_ITEMS)
        script_error(L, "a mapping has more than the limit of %d %s; skip fewer by name",
                     MOST_ITEMS, name);
    return (size_t)lua_rawlen(L, -1);
}

static void push_item(lua_State *L, int plan, size_t number)
{
    luaL_argexpected(L, lua_rawgeti(L, -1, (lua_Integer)number) == LUA_TTABLE, plan, "plan");
}

/* core.cells(dataset, plan, renew) */
static int new_cells(lua_State *L)
{
    lua_dataset *dataset = check_dataset(L, CELLS_DATASET);
    luaL_checktype(L, CELLS_PLAN, LUA_TTABLE);
    lua_cells *self = new_object(L, CELLS_CLASS, sizeof *self, CELLS_RENEW);
    self->arena.memory = &host_of(L)->counted;
    self->dataset = dataset;
    for (int i = CELLS_DATASET; i <= CELLS_RENEW; i++) {
        lua_pushvalue(L, i);
        lua_setiuservalue(L, -2, i);
    }
    self->products = push_items(L, CELLS_PLAN, "products");
    self->accounts = rc_alloc(&self->arena, (self->products + 1) * sizeof *self->accounts);
    for (size_t i = 1; i <= self->products; i++) {
        push_item(L, CELLS_PLAN, i);
        self->accounts[i].needs_only_supply = get_flag(L, -1, "needs_only_supply");
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    self->flows = push_items(L, CELLS_PLAN, "flows");
    host_of(L);
    self->tree = rc_alloc(&self->arena, (self->flows + 1) * sizeof *self->tree);
    size_t routes = 2 * (self->products + 1) * (self->flows + 1);
    self->routes = rc_alloc(&self->arena, routes * sizeof(cell_route *));
    for (size_t i = self->flows; i >= 1; i--) {
        cell_flow *flow = &self->tree[i];
        push_item(L, CELLS_PLAN, i);
        flow->is_of_supply = get_flag(L, -1, "is_of_supply");
        if (lua_getfield(L, -1, "parent") != LUA_TNIL)
            flow->parent = check_item(L, -1, self->flows);
        flow->next = self->tree[flow->parent].first_child;
        self->tree[flow->parent].first_child = (uint16_t)i;
        lua_pop(L, 2);
    }
    lua_pop(L, 1);
    return 1;
}

static int collect_cells(lua_State *L)
{
    lua_cells *self = lua_touserdata(L, 1);
    bytes_free(&self->units, self->arena.memory);
    bytes_free(&self->sources, self->arena.memory);
    rc_arena_free(&self->arena);
    return 0;
}

void open_cells(lua_State *L)
{
    static const luaL_Reg methods[] = {{"put", put}, {"years", years}, {NULL, NULL}};
    new_class(L, CELLS_CLASS, methods, collect_cells);
    lua_pushcfunction(L, new_cells);
    lua_setfield(L, -2, "cells");
}
