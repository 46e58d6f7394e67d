/*
 * Turns one product of the open year into data rows. A source's flows nest: if Industry is 100 and
 * a row below it that goes elsewhere is 90, then Industry gives a row of 10.
 */
#include "lua/api/cells.h"

#include <math.h>
#include <string.h>

/* Of the route on top of the stack. */
static route_row *read_rows(lua_State *L, lua_cells *self, const char *field)
{
    route_row *first = NULL;
    size_t count = lua_getfield(L, -1, field) == LUA_TTABLE ? (size_t)lua_rawlen(L, -1) : 0;
    for (; count > 0; count--) {
        if (lua_rawgeti(L, -1, (lua_Integer)count) != LUA_TTABLE)
            script_error(L, "the rows of a route must be tables");
        route_row read = {.next = first, .times = cells_number(L, -1, "times")};
        read.fuel = cells_text(L, -1, "fuel");
        read.flow = cells_text(L, -1, "flow");
        read.basis = cells_text(L, -1, "basis");
        data_extras extras = {.detail = cells_text(L, -1, "detail"),
                              .category = cells_text(L, -1, "category")};
        host_of(L);
        read.extras = dataset_extras(self->dataset, &extras);
        first = memcpy(rc_alloc(&self->arena, sizeof read), &read, sizeof read);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return first;
}

cell_route *cells_route(lua_State *L, lua_cells *self, size_t product, size_t flow, bool variant)
{
    cell_route **slot = &self->routes[2 * (product * (self->flows + 1) + flow) + variant];
    if (*slot)
        return *slot;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    push_plan_call(L, "route");
    lua_pushinteger(L, (lua_Integer)product);
    lua_pushinteger(L, (lua_Integer)flow);
    lua_pushboolean(L, variant);
    lua_call(L, 3, 1);
    if (!lua_istable(L, -1))
        script_error(L, "a route must be a table");
    cell_route route = {.target = cells_text(L, -1, "target"),
                        .category = cells_text(L, -1, "category"),
                        .label = cells_text(L, -1, "label")};
    if (lua_getfield(L, -1, "kind") != LUA_TNIL)
        route.kind = check_item(L, -1, MOST_KINDS);
    lua_pop(L, 1);
    route.sign = cells_number(L, -1, "sign");
    route.in_total = cells_number(L, -1, "in_total");
    route.in_apparent = cells_number(L, -1, "in_apparent");
    route.is_total = get_flag(L, -1, "is_total");
    route.is_sum = get_flag(L, -1, "is_sum");
    route.is_use = get_flag(L, -1, "is_use");
    route.is_burnt = get_flag(L, -1, "is_burnt");
    route.keeps_key = get_flag(L, -1, "keeps_key");
    route.is_watched = get_flag(L, -1, "is_watched");
    route.is_watched_if_negative = get_flag(L, -1, "is_watched_if_negative");
    route.rows = read_rows(L, self, "rows");
    route.negative_rows = read_rows(L, self, "negative_rows");
    lua_pop(L, 1);
    host_of(L);
    return *slot = memcpy(rc_alloc(&self->arena, sizeof route), &route, sizeof route);
}

enum { EVENTS = 4, MOST_BRANCHES = 64 };

typedef struct booking {
    lua_State *L;
    lua_cells *store;
    size_t product;
    const cell_account *account;
    bool variant, is_watching;
    data_year *year;
    const cell_route *whole; /* of the row that is being shared among its branches */
} booking;

static const packed_cell *cell_at(const booking *b, size_t flow)
{
    return &b->account->cells[flow].cell;
}

static cell_route *route_at(const booking *b, size_t flow)
{
    return cells_route(b->L, b->store, b->product, flow, b->variant);
}

#define EACH_CHILD(b, flow)                                                                        \
    for (size_t child = (b)->store->tree[flow].first_child; child;                                 \
         child = (b)->store->tree[child].next)

/* Leaves word for the script, which has the messages. */
static void add_event(const booking *b, size_t flow, const char *kind, double below,
                      const char *text)
{
    lua_State *L = b->L;
    if (lua_isnil(L, EVENTS)) {
        lua_newtable(L);
        lua_replace(L, EVENTS);
    }
    lua_pushvalue(L, EVENTS);
    lua_createtable(L, 0, 2);
    set_string(L, "kind", kind);
    set_integer(L, "flow", (lua_Integer)flow);
    set_number(L, "below", below);
    set_string(L, "text", text);
    append_to_list(L);
    lua_pop(L, 1);
}

static file_cell as_cell(const char *text)
{
    return text ? (file_cell){.text = text, .length = (uint32_t)strlen(text)} : empty_cell;
}

/* (dataset, cells): the dataset's record of the open year. */
static int find_year(lua_State *L)
{
    const lua_cells *self = lua_touserdata(L, 2);
    file_cell country = as_cell(self->open->country);
    lua_pushlightuserdata(L, dataset_year(L, check_dataset(L, 1), &country, self->open->year));
    return 1;
}

static data_year *year_of(booking *b)
{
    if (!b->year) {
        lua_pushcfunction(b->L, find_year);
        lua_getiuservalue(b->L, 1, CELLS_DATASET);
        lua_pushvalue(b->L, 1);
        lua_call(b->L, 2, 1);
        b->year = lua_touserdata(b->L, -1);
        lua_pop(b->L, 1);
    }
    return b->year;
}

/* A branch keeps the detail of the row that it is split off, so a correction can still name that.
 */
static const data_extras *extras_of(const booking *b, size_t flow, route_row *to,
                                    const route_row *above)
{
    const char *label = route_at(b, flow)->label;
    if (!above || !above->extras || !above->extras->detail || !to->extras || !label)
        return to->extras;
    if (to->above != above) {
        data_extras extras = *to->extras;
        rc_text detail = rc_say("%s > %s", above->extras->detail, label);
        extras.detail = detail.text;
        to->as_branch = dataset_extras(b->store->dataset, &extras);
        to->above = above;
    }
    return to->as_branch;
}

static void add_row(booking *b, size_t flow, route_row *to, const route_row *above, double value,
                    const char *note)
{
    const packed_cell *cell = cell_at(b, flow);
    lua_dataset *dataset = b->store->dataset;
    if (!to->labels || to->source != cell->source || to->unit != b->account->unit) {
        const file_cell texts[] = {as_cell(to->fuel), as_cell(to->flow),
                                   as_cell(unit_at(b->store, b->account->unit)->text),
                                   as_cell(to->basis)};
        rc_origin origin = cell_origin(b->store, cell);
        rc_text problem;
        to->source = cell->source;
        to->unit = b->account->unit;
        to->labels =
            dataset_labels(dataset, &(data_texts){&texts[0], &texts[1], &texts[2], &texts[3]},
                           &origin, value != 0, &problem);
        if (!to->labels) {
            add_event(b, flow, "problem", NAN, problem.text);
            return;
        }
    }
    data_row row = {.value = value * to->times + 0.0,
                    .labels = to->labels,
                    .extras = extras_of(b, flow, to, above),
                    .line = cell->line,
                    .column = cell->column,
                    .keys = cell->keys};
    if (note) {
        data_extras noted = row.extras ? *row.extras : (data_extras){0};
        noted.source = note;
        row.extras = dataset_extras(dataset, &noted);
    }
    const char *problem = dataset_append(dataset, year_of(b), &row);
    if (problem)
        add_event(b, flow, "problem", NAN, problem);
}

/* The value is as the source signs it. */
static void add(booking *b, size_t flow, double value, const char *note)
{
    const cell_route *route = route_at(b, flow);
    value *= route->sign;
    bool is_turned = value < 0 && route->negative_rows;
    if (is_turned && route->is_watched_if_negative)
        add_event(b, flow, "negative", NAN, NULL);
    if (route->is_watched && b->is_watching)
        add_event(b, flow, "watched", NAN, NULL);
    note = note ? note : b->account->cells[flow].note;
    const route_row *above = b->whole && b->whole != route ? b->whole->rows : NULL;
    for (route_row *to = is_turned ? route->negative_rows : route->rows; to; to = to->next) {
        add_row(b, flow, to, above, is_turned ? -value : value, note);
        above = above ? above->next : NULL;
    }
}

/* NOLINTBEGIN(misc-no-recursion): a mapping's flows are few, and so is their depth. */

/* A row's rest may belong to a confidential row below it, whose key must then reach the results. */
static void add_hidden(booking *b, size_t flow, const char *outer)
{
    EACH_CHILD (b, flow) {
        const packed_cell *cell = cell_at(b, child);
        if (cell->keys == RC_KEY_C && route_at(b, child)->target != outer)
            add(b, child, 0, NULL);
        if (!is_amount(cell))
            add_hidden(b, child, outer);
    }
}

typedef struct precision {
    double step, largest; /* the last decimal that any figure uses */
    int count;
} precision;

static void measure(const booking *b, size_t flow, precision *p)
{
    const double figure = cell_at(b, flow)->value;
    p->count += is_number(cell_at(b, flow));
    p->largest = fmax(p->largest, fabs(figure));
    while (p->step > 1e-9 && fabs(figure / p->step - floor(figure / p->step + 0.5)) > 1e-4)
        p->step /= 10;
    EACH_CHILD (b, flow)
        measure(b, child, p);
}

static rc_text less_its_parts(const booking *b, size_t flow, double rest)
{
    const double value = cell_at(b, flow)->value;
    return rc_say("%.12g less %.12g in its parts", value, value - rest);
}

/* How far the parts of a row may be from it by rounding alone. */
static double rounding_of(const booking *b, size_t flow)
{
    precision p = {.step = 1};
    measure(b, flow, &p);
    return fmax(p.step * p.count / 2, p.largest * 1e-6);
}

/* The highest rows below a row that have its target, and a category of their own. */
typedef struct branches {
    size_t flows[MOST_BRANCHES], count, largest;
    double sum;
    bool are_odd; /* so the row stays whole */
} branches;

static double kept_by(const booking *b, size_t flow)
{
    return cell_at(b, flow)->value - b->account->cells[flow].elsewhere;
}

static void find_branches(const booking *b, size_t flow, const cell_route *whole, branches *found)
{
    EACH_CHILD (b, flow) {
        const cell_route *route = is_amount(cell_at(b, child)) ? route_at(b, child) : NULL;
        if (route && (route->target != whole->target || route->is_sum))
            continue;
        if (!route || !route->category || route->category == whole->category) {
            find_branches(b, child, whole, found);
            continue;
        }
        double kept = kept_by(b, child) * whole->sign;
        found->are_odd |= kept < 0 || route->sign != whole->sign || found->count == MOST_BRANCHES;
        if (found->are_odd || kept == 0)
            continue;
        if (found->count == 0 || kept > kept_by(b, found->largest) * whole->sign)
            found->largest = child;
        found->flows[found->count++] = child;
        found->sum += kept_by(b, child);
    }
}

/* Shares an amount among a row's branches. They never change it: the largest takes the rounding. */
static void add_by_branch(booking *b, size_t flow, double value, const char *note)
{
    const cell_route *route = route_at(b, flow);
    branches found = {.count = 0};
    if (route->is_burnt)
        find_branches(b, flow, route, &found);
    double rest = value - found.sum;
    bool is_exact = fabs(rest) <= 1e-12 * fabs(value);
    bool is_rounding =
        found.count > 0 && (is_exact || (fabs(rest) <= rounding_of(b, flow) &&
                                         fabs(rest) < 1e-3 * fabs(kept_by(b, found.largest))));
    if (found.count == 0 || found.are_odd || (rest * route->sign < 0 && !is_rounding)) {
        add(b, flow, value, note);
        return;
    }
    if (!is_rounding)
        add(b, flow, rest, less_its_parts(b, flow, rest).text);
    for (const size_t *each = found.flows; each < found.flows + found.count; each++) {
        double kept = kept_by(b, *each);
        if (*each == found.largest && is_rounding && !is_exact)
            add_by_branch(b, *each, kept + rest,
                          rc_say("%.12g, and %.3g of rounding in the row above", kept, rest).text);
        else
            add_by_branch(b, *each, kept,
                          kept == cell_at(b, *each)->value ? NULL
                                                           : less_its_parts(b, *each, kept).text);
    }
}

static void add_whole(booking *b, size_t flow, double value, const char *note)
{
    b->whole = route_at(b, flow);
    add_by_branch(b, flow, value, note);
    b->whole = NULL;
}

static void add_rest(booking *b, size_t flow, double below)
{
    const cell_route *route = route_at(b, flow);
    const double value = cell_at(b, flow)->value, rest = value - below;
    if (fabs(rest) <= 1e-9 * fabs(value))
        return;
    bool is_rounding = fabs(rest) <= rounding_of(b, flow);
    bool fits =
        !route->is_sum && (rest * route->sign > 0 || (route->sign < 0 && route->negative_rows));
    if (!is_rounding)
        add_hidden(b, flow, route->target);
    if (fits && !(is_rounding && fabs(rest) < 1e-3 * fabs(value)))
        add_whole(b, flow, rest, rc_say("%.12g less %.12g in its parts", value, below).text);
    else if (!fits && !is_rounding)
        add_event(b, flow, "parts_differ", below, NULL);
}

/*
 * Gives what is booked at or below this row, as the source signs it. `outer` is where the nearest
 * row above it with an amount goes. Below a row with a number, a missing one loses nothing.
 */
static double book_flow(booking *b, size_t flow, const char *outer, bool is_covered)
{
    const packed_cell *cell = cell_at(b, flow);
    const cell_route *route = is_amount(cell) || cell->keys ? route_at(b, flow) : NULL;
    bool is_own = route && !cell->keys && (route->target != outer || route->is_sum);
    double below = 0;
    EACH_CHILD (b, flow)
        if (cell_at(b, child)->is_there || b->store->tree[child].first_child)
            below +=
                book_flow(b, child, is_own ? route->target : outer, is_covered || is_number(cell));
    b->account->cells[flow].elsewhere = below;
    if (!route || route->is_total)
        return below;
    if (cell->keys && below == 0 && !is_covered) {
        add(b, flow, 0, NULL);
    } else if (is_own && below == 0 && !route->is_sum) {
        add_whole(b, flow, cell->value, NULL);
        add_hidden(b, flow, route->target);
    } else if (is_own) {
        add_rest(b, flow, below);
    }
    return is_own ? cell->value : below;
}

/* NOLINTEND(misc-no-recursion) */

/* cells:book(product, variant, is_watching) gives a list of events, or nil for none. */
static int book(lua_State *L)
{
    booking b = {.L = L, .store = check_cells(L), .variant = lua_toboolean(L, 3)};
    b.is_watching = lua_toboolean(L, 4);
    b.product = check_item(L, 2, b.store->products);
    b.account = &b.store->accounts[b.product];
    luaL_argcheck(L, b.account->is_open, 2, "the year has no such product");
    lua_settop(L, 3);
    lua_pushnil(L);
    EACH_CHILD (&b, 0)
        if (b.account->has_amount || (cell_at(&b, child)->keys && route_at(&b, child)->keeps_key))
            book_flow(&b, child, NULL, false);
    return 1;
}

void open_cells_book(lua_State *L)
{
    new_class(L, CELLS_CLASS, (luaL_Reg[]){{"book", book}, {NULL, NULL}}, NULL);
}
