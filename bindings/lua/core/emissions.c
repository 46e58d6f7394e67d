/* The emissions of a sealed balance, as rows: one for each source or sum, and gas. */
#include "method/emissions.h"
#include "lua/core/core.h"

#include <string.h>

enum { BALANCE = 1, POTENTIALS, CATEGORY, DEPTH, LEVEL, PREFIX };

static const char *const factor_kinds[] = {NULL, "D",    "CS",    "D,CS",
                                           "PS", "D,PS", "CS,PS", "D,CS,PS"};

typedef struct selection {
    const rc_emission_row *rows;
    const rc_category *outer; /* NULL for all */
    lua_Integer depth;
    unsigned levels; /* a bit for each */
} selection;

static const rc_quantity *potential(lua_State *L, const char *name)
{
    const rc_quantity *node = NULL;
    if (lua_getfield(L, POTENTIALS, name) != LUA_TNIL)
        node = kept_quantity(L, lua_gettop(L));
    lua_pop(L, 1);
    return node;
}

static bool select_rows(lua_State *L, selection *s)
{
    rc_balance *balance = check_balance(L, BALANCE)->balance;
    const char *name = luaL_optstring(L, CATEGORY, NULL);
    rc_potentials potentials = {.fugitive_ch4 = potential(L, "fugitive CH4")};
    for (rc_gas gas = 0; gas < RC_GASES; gas++)
        potentials.of[gas] = potential(L, rc_gas_names[gas]);
    s->outer = name ? rc_balance_category(balance, name) : NULL;
    s->depth = luaL_optinteger(L, DEPTH, LUA_MAXINTEGER);
    const char *levels = luaL_optstring(L, LEVEL, NULL); /* one name or several */
    s->levels = 0;
    for (unsigned i = 0; rc_row_level_names[i]; i++)
        if (!levels || strstr(levels, rc_row_level_names[i]))
            s->levels |= 1U << i;
    return (!name || s->outer) && rc_emission_tree(balance, &potentials, &s->rows);
}

static bool is_selected(const selection *s, const rc_emission_row *row)
{
    return (s->levels & 1U << row->level) &&
           (row->category->depth <= s->depth || row->category == s->outer) &&
           (!s->outer || rc_is_within(row->category, s->outer));
}

static const char *gas_name(size_t gas)
{
    return gas == RC_CO2E ? "CO2e" : rc_gas_names[gas];
}

static const char *technology_of(const rc_emission_row *row)
{
    const rc_source *source = row->source;
    if (source && source->kind == RC_FROM_RECOVERY && source->fuel)
        return source->fuel->id;
    return source && source->technology ? source->technology->text : NULL;
}

static bool has_number(const rc_quantity *figure)
{
    return figure && !(figure->blank && figure->keys);
}

/* Beside a number, only the keys that say that it is incomplete. */
static unsigned keys_of(const rc_quantity *figure)
{
    return has_number(figure) ? figure->keys & RC_KEYS_INCOMPLETE : figure->keys;
}

static double activity_of(const rc_quantity *amount)
{
    return amount->unit ? rc_value_in(amount, amount->unit) : amount->value;
}

static const char *activity_unit(lua_State *L, const rc_quantity *amount)
{
    if (amount->unit)
        return amount->unit->name;
    return amount->dimension == RC_ENERGY ? "TJ" : base_unit_name(host_of(L), amount->dimension);
}

static void set_source(lua_State *L, const rc_source *source, size_t gas)
{
    set_string(L, "kind", rc_source_kind_names[source->kind]);
    set_string(L, "fuel", source->fuel ? source->fuel->id : NULL);
    set_string(L, "group", source->fuel ? rc_group_names[source->fuel->group] : NULL);
    set_flag(L, "biomass", source->is_biomass);
    set_quantity(L, "factor", gas < RC_GASES ? source->factors[gas] : NULL, BALANCE);
}

static void push_row(lua_State *L, const rc_emission_row *row, size_t gas)
{
    const rc_figure *figure = &row->figures[gas];
    lua_createtable(L, 0, row->source ? 32 : 16);
    set_string(L, "category", row->category->code);
    set_string(L, "level", rc_row_level_names[row->level]);
    set_string(L, "id", row->id);
    set_string(L, "technology", technology_of(row));
    set_string(L, "gas", gas_name(gas));
    set_quantity(L, "amount", row->amount, BALANCE);
    if (has_number(row->amount)) {
        set_number(L, "activity", activity_of(row->amount));
        set_string(L, "activity_unit", activity_unit(L, row->amount));
    }
    set_quantity(L, "emissions", figure->emissions, BALANCE);
    if (has_number(figure->emissions)) {
        set_number(L, "emissions_kt", figure->emissions->value);
        set_number(L, "co2e_kt", figure->co2e);
    }
    set_quantity(L, "co2e", gas < RC_GASES ? row->equivalents[gas] : NULL, BALANCE);
    if (keys_of(figure->emissions))
        set_string(L, "notation", rc_show_keys(keys_of(figure->emissions)).text);
    set_string(L, "method", figure->tiers ? method_names[figure->tiers >> 1] : NULL);
    set_string(L, "factor_kind", factor_kinds[figure->kinds]);
    if (row->source)
        set_source(L, row->source, gas);
}

/* balance:emissions(potentials, category, depth, level) */
static int rows(lua_State *L)
{
    selection s;
    if (!select_rows(L, &s))
        return 0;
    lua_newtable(L);
    for (const rc_emission_row *row = s.rows; row; row = row->next)
        for (size_t gas = 0; gas < RC_FIGURES && is_selected(&s, row); gas++)
            if (row->figures[gas].emissions) {
                push_row(L, row, gas);
                append_to_list(L);
            }
    return 1;
}

static void add_text(luaL_Buffer *out, const char *text, char end)
{
    if (text)
        add_csv_text(out, text, end);
    else
        luaL_addchar(out, end);
}

/* Cells that an earlier line has too. */
typedef struct span {
    size_t start, end;
} span;

static void repeat_span(luaL_Buffer *out, span cells)
{
    char *room = luaL_prepbuffsize(out, cells.end - cells.start);
    memcpy(room, luaL_buffaddr(out) + cells.start, cells.end - cells.start);
    luaL_addsize(out, cells.end - cells.start);
}

static span add_labels(luaL_Buffer *out, const rc_emission_row *row, const char *prefix)
{
    size_t start = luaL_bufflen(out);
    luaL_addstring(out, prefix);
    add_csv_text(out, row->category->code, ',');
    add_csv_text(out, rc_row_level_names[row->level], ',');
    add_csv_text(out, row->id, ',');
    add_text(out, technology_of(row), ',');
    return (span){start, luaL_bufflen(out)};
}

static span add_activity(lua_State *L, luaL_Buffer *out, const rc_quantity *amount)
{
    size_t start = luaL_bufflen(out);
    luaL_addchar(out, ',');
    if (has_number(amount))
        add_csv_number(out, activity_of(amount), ',');
    else
        luaL_addchar(out, ',');
    add_text(out, has_number(amount) ? activity_unit(L, amount) : NULL, ',');
    return (span){start, luaL_bufflen(out)};
}

static void add_lines(lua_State *L, luaL_Buffer *out, const rc_emission_row *row,
                      const char *prefix)
{
    span labels = {0, 0}, activity = {0, 0};
    for (size_t gas = 0; gas < RC_FIGURES; gas++) {
        const rc_figure *figure = &row->figures[gas];
        if (!figure->emissions)
            continue;
        if (labels.end)
            repeat_span(out, labels);
        else
            labels = add_labels(out, row, prefix);
        luaL_addstring(out, gas_name(gas));
        if (activity.end)
            repeat_span(out, activity);
        else
            activity = add_activity(L, out, row->amount);
        if (has_number(figure->emissions))
            add_csv_number(out, figure->emissions->value, ',');
        else
            luaL_addchar(out, ',');
        unsigned keys = keys_of(figure->emissions);
        add_text(out, keys ? rc_show_keys(keys).text : NULL, ',');
        add_text(out, method_names[figure->tiers >> 1], '\n');
    }
}

/* balance:emissions_csv(potentials, category, depth, level, prefix) gives the lines of the command.
 */
static int csv(lua_State *L)
{
    const char *prefix = luaL_checkstring(L, PREFIX);
    selection s;
    if (!select_rows(L, &s))
        return 0;
    luaL_Buffer out;
    luaL_buffinitsize(L, &out, 1 << 16);
    for (const rc_emission_row *row = s.rows; row; row = row->next)
        if (is_selected(&s, row))
            add_lines(L, &out, row, prefix);
    luaL_pushresult(&out);
    return 1;
}

/*
 * balance:judge_sources() logs what makes 1.A doubtful. It gives {count, id, category, gas,
 * is_fuel} of the figures that lack a factor, with the first; or nothing.
 */
static int judge_sources(lua_State *L)
{
    rc_balance *balance = check_balance(L, BALANCE)->balance;
    const rc_source *source = NULL;
    double burnt = 0;
    lua_Integer count = 0;
    lua_newtable(L);
    for (rc_sources(balance, &source); source; source = source->next) {
        if (source->category->sector == RC_COMBUSTION && source->kind == RC_FROM_FUEL &&
            !source->is_biomass)
            burnt += rc_value(source->gases[RC_GAS_CO2].emissions);
        for (rc_gas gas = 0; gas < RC_GASES && rc_value(source->amount) != 0; gas++) {
            const rc_quantity *figure = source->gases[gas].emissions;
            if (!figure || !rc_lacks_factor(figure) || count++ > 0)
                continue;
            set_string(L, "id", source->id);
            set_string(L, "category", source->category->code);
            set_string(L, "gas", rc_gas_names[gas]);
            set_flag(L, "is_fuel", source->fuel);
        }
    }
    if (burnt != 0)
        rc_judge_unrecorded(balance, burnt);
    set_integer(L, "count", count);
    return count > 0;
}

static int has_only_supply(lua_State *L)
{
    lua_pushboolean(L, rc_has_only_supply(check_balance(L, BALANCE)->balance));
    return 1;
}

static int needs_sources(lua_State *L)
{
    lua_pushboolean(L, check_balance(L, BALANCE)->balance->needs_sources);
    return 1;
}

void open_emissions(lua_State *L)
{
    static const luaL_Reg list[] = {{"emissions", rows},
                                    {"emissions_csv", csv},
                                    {"has_only_supply", has_only_supply},
                                    {"judge_sources", judge_sources},
                                    {"needs_sources", needs_sources},
                                    {NULL, NULL}};
    new_class(L, BALANCE_CLASS, list, NULL);
}
