/* Lays out the cells of one country and year by product and flow, and sums them for the script. */
#include "lua/api/cells.h"

#include <math.h>
#include <string.h>

enum { ACCOUNTS = 4, SIZES, CONFLICTS };

/* A product takes the unit of its first cell, or the finest if they are ranked. */
static void open_accounts(lua_cells *self, const cell_year *year)
{
    const size_t size = (self->flows + 1) * sizeof(open_cell);
    for (size_t i = 1; i <= self->products; i++)
        self->accounts[i].is_open = false;
    for (const cell_chunk *chunk = year->first; chunk; chunk = chunk->next)
        for (const packed_cell *cell = chunk->cells; cell < chunk->cells + chunk->count; cell++) {
            cell_account *account = &self->accounts[cell->product];
            int rank = unit_at(self, cell->unit)->rank;
            if (!account->is_open) {
                account->cells = account->cells ? account->cells : rc_alloc(&self->arena, size);
                memset(account->cells, 0, size);
                account->is_open = true;
                account->has_amount = false;
                account->unit = cell->unit;
            } else if (rank && rank < unit_at(self, account->unit)->rank) {
                account->unit = cell->unit;
            }
        }
}

static void convert(lua_State *L, const lua_cells *self, packed_cell *cell, uint16_t unit)
{
    push_plan_call(L, "convert");
    lua_pushnumber(L, cell->value);
    lua_pushstring(L, unit_at(self, cell->unit)->text);
    lua_pushstring(L, unit_at(self, unit)->text);
    lua_call(L, 3, 1);
    pop_cell_value(L, cell);
}

static void add_conflict(lua_State *L, const lua_cells *self, const packed_cell *cell,
                         const packed_cell *before)
{
    lua_pushvalue(L, CONFLICTS);
    lua_newtable(L);
    set_integer(L, "product", cell->product);
    set_integer(L, "flow", cell->flow);
    push_cell_value(L, cell);
    lua_setfield(L, -2, "value");
    push_cell_origin(L, self, cell);
    lua_setfield(L, -2, "place");
    push_cell_value(L, before);
    lua_setfield(L, -2, "earlier_value");
    push_cell_origin(L, self, before);
    lua_setfield(L, -2, "earlier_place");
    append_to_list(L);
    lua_pop(L, 1);
}

/* The same figure twice is one figure, so downloads may overlap. */
static void place_cell(lua_State *L, lua_cells *self, packed_cell cell)
{
    cell_account *account = &self->accounts[cell.product];
    packed_cell *before = &account->cells[cell.flow].cell;
    bool is_repeated = before->is_there && is_in_two_units(self, before, &cell);
    if (is_repeated && unit_at(self, before->unit)->rank < unit_at(self, cell.unit)->rank)
        return;
    if (is_amount(&cell) && cell.unit != account->unit)
        convert(L, self, &cell, account->unit);
    if (!before->is_there || is_repeated) {
        *before = cell;
        account->has_amount |= is_amount(&cell);
    } else if (before->keys != cell.keys ||
               fabs(before->value - cell.value) > 1e-6 * fabs(cell.value)) {
        add_conflict(L, self, &cell, before);
    }
}

static void set_if_true(lua_State *L, const char *field, bool flag)
{
    if (!flag)
        return;
    lua_pushboolean(L, true);
    lua_setfield(L, -2, field);
}

static bool is_in_burnt_row(lua_State *L, lua_cells *self, size_t product, size_t flow)
{
    for (size_t left = self->flows; left > 0 && (flow = self->tree[flow].parent); left--)
        if (is_amount(&self->accounts[product].cells[flow].cell))
            return cells_route(L, self, product, flow, false)->is_burnt;
    return false;
}

static void push_account(lua_State *L, lua_cells *self, size_t product, double *sizes)
{
    const cell_account *account = &self->accounts[product];
    const cell_unit unit = *unit_at(self, account->unit);
    double supplied = 0, apparent = 0, burnt = 0, largest = 0, total = NAN;
    bool has_use = false, has_number = false, has_key = false;
    for (size_t flow = 1; flow <= self->flows; flow++) {
        const packed_cell *cell = &account->cells[flow].cell;
        if (!cell->is_there)
            continue;
        const cell_route *route = cells_route(L, self, product, flow, false);
        has_use |= route->is_use;
        has_number |= is_number(cell) && route->in_apparent != 0;
        has_key |= cell->keys && route->in_total != 0;
        supplied += route->in_total * cell->value;
        apparent += route->in_apparent * cell->value;
        if (route->is_burnt && !is_in_burnt_row(L, self, product, flow))
            burnt += cell->value * route->sign;
        largest = fmax(largest, fabs(route->in_total * cell->value));
        if (route->is_total && is_number(cell))
            total = route->sign * cell->value;
        sizes[route->kind] += fabs(cell->value) * unit.size;
    }
    lua_createtable(L, 0, 8);
    set_string(L, "unit", unit.text);
    set_number(L, "supplied", supplied);
    set_number(L, "apparent", apparent * unit.size);
    set_number(L, "burnt", burnt * unit.size);
    set_if_true(L, "has_amount", account->has_amount);
    set_if_true(L, "has_supply", has_number);
    set_if_true(L, "has_use", has_use);
    set_if_true(L, "has_supply_key", has_key);
    if (!isnan(total)) {
        lua_pushboolean(L, fabs(supplied - total) <= 1e-6 * largest);
        lua_setfield(L, -2, "closes");
    }
}

/* cells:open(country, year) gives the accounts by product, the sizes by kind, and the conflicts. */
static int open_year(lua_State *L)
{
    lua_cells *self = check_cells(L);
    const char *country = luaL_checkstring(L, 2);
    country = host_intern(host_of(L), country, strlen(country));
    int number = (int)luaL_checkinteger(L, 3);
    lua_settop(L, 3);
    lua_getiuservalue(L, 1, CELLS_RENEW);
    lua_call(L, 0, 0);
    host_of(L);
    cell_year *year = self->open = cells_year(self, country, number);
    for (int i = ACCOUNTS; i <= CONFLICTS; i++)
        lua_newtable(L);
    open_accounts(self, year);
    for (const cell_chunk *chunk = year->first; chunk; chunk = chunk->next)
        for (size_t i = 0; i < chunk->count && self->accounts[chunk->cells[i].product].is_open; i++)
            place_cell(L, self, chunk->cells[i]);
    double sizes[MOST_KINDS + 1] = {0};
    for (size_t product = 1; product <= self->products; product++)
        if (self->accounts[product].is_open) {
            push_account(L, self, product, sizes);
            lua_rawseti(L, ACCOUNTS, (lua_Integer)product);
        }
    for (int kind = 1; kind <= MOST_KINDS; kind++)
        if (sizes[kind] > 0) {
            lua_pushnumber(L, sizes[kind]);
            lua_rawseti(L, SIZES, kind);
        }
    return 3;
}

/* Of the arguments (cells, product, flow); NULL if the open year lacks the product. */
static open_cell *check_open_cell(lua_State *L, const lua_cells *self)
{
    const cell_account *account = &self->accounts[check_item(L, 2, self->products)];
    size_t flow = check_item(L, 3, self->flows);
    return account->is_open ? &account->cells[flow] : NULL;
}

/* cells:get(product, flow) gives a number, notation keys or nil. */
static int get(lua_State *L)
{
    const open_cell *open = check_open_cell(L, check_cells(L));
    push_cell_value(L, open ? &open->cell : &(packed_cell){0});
    return 1;
}

/* cells:place(product, flow) */
static int place(lua_State *L)
{
    const lua_cells *self = check_cells(L);
    const open_cell *open = check_open_cell(L, self);
    if (open && open->cell.is_there)
        push_cell_origin(L, self, &open->cell);
    else
        lua_pushnil(L);
    return 1;
}

/* cells:amounts(product) lists the flows in which it has one. */
static int amounts(lua_State *L)
{
    const lua_cells *self = check_cells(L);
    const cell_account *account = &self->accounts[check_item(L, 2, self->products)];
    lua_newtable(L);
    for (size_t flow = 1; account->is_open && flow <= self->flows; flow++)
        if (is_amount(&account->cells[flow].cell)) {
            lua_pushinteger(L, (lua_Integer)flow);
            append_to_list(L);
        }
    return 1;
}

/* cells:set(product, flow, value, note, origin): the origin serves a cell that has no amount yet.
 */
static int set(lua_State *L)
{
    enum { VALUE = 4, NOTE, ORIGIN };
    lua_cells *self = check_cells(L);
    open_cell *open = check_open_cell(L, self);
    luaL_argcheck(L, open, 2, "the year has no such product");
    const char *note = luaL_optstring(L, NOTE, NULL);
    const rc_origin *origin = test_origin(L, ORIGIN);
    luaL_argexpected(L, origin || open->cell.is_there, ORIGIN, "origin");
    if (origin && !is_amount(&open->cell))
        open->cell = (packed_cell){.line = origin->line,
                                   .column = (uint16_t)origin->column,
                                   .source = cells_source(L, self, origin)};
    open->note = note ? rc_copy(&self->arena, note, strlen(note)) : NULL;
    lua_pushvalue(L, VALUE);
    pop_cell_value(L, &open->cell);
    return 0;
}

/* cells:has(flow) gives whether the open year has a row for it, and whether that has a number. */
static int has(lua_State *L)
{
    const lua_cells *self = check_cells(L);
    size_t flow = check_item(L, 2, self->flows);
    int found = self->open ? self->open->flows[flow] : FLOW_ABSENT;
    lua_pushboolean(L, found != FLOW_ABSENT);
    lua_pushboolean(L, found == FLOW_HAS_NUMBER);
    return 2;
}

void open_cells_year(lua_State *L)
{
    static const luaL_Reg methods[] = {{"amounts", amounts}, {"get", get},     {"has", has},
                                       {"open", open_year},  {"place", place}, {"set", set},
                                       {NULL, NULL}};
    new_class(L, CELLS_CLASS, methods, NULL);
}
