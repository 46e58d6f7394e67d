/* The raw methods of a sealed balance: the lines of the Reference Approach. */
#include "lua/core/core.h"

#include <string.h>

static const rc_result *result_of(lua_State *L)
{
    return rc_reference_approach(check_balance(L, 1)->balance);
}

static int seal(lua_State *L)
{
    lua_pushboolean(L, result_of(L) != NULL);
    return 1;
}

static void set_figure(lua_State *L, const char *field, const char *column, const rc_quantity *node)
{
    set_quantity(L, field, node, 1);
    if (node)
        set_number(L, column, node->value);
}

static int lines(lua_State *L)
{
    const rc_line *line = result_of(L)->lines;
    for (lua_newtable(L); line; line = line->next) {
        lua_createtable(L, 0, 18);
        set_string(L, "level", rc_level_names[line->level]);
        set_string(L, "id", line->id);
        if (line->fuel) {
            set_string(L, "name", line->fuel->name);
            set_string(L, "group", rc_group_names[line->fuel->group]);
            set_string(L, "kind", rc_kind_names[line->fuel->kind]);
        }
        set_figure(L, "energy", "energy_tj", line->energy);
        set_figure(L, "carbon", "carbon_kt", line->carbon);
        set_figure(L, "excluded_carbon", "excluded_carbon_kt", line->excluded);
        set_figure(L, "net_carbon", "net_carbon_kt", line->net);
        set_figure(L, "oxidised", "fraction_oxidised", line->oxidised);
        set_figure(L, "co2", "co2_kt", line->co2);
        set_string(L, "notation", line->co2->keys ? rc_show_keys(line->co2->keys).text : NULL);
        append_to_list(L);
    }
    return 1;
}

static char *add_text(char *out, const char *text)
{
    size_t length = strlen(text);
    return (char *)memcpy(out, text, length + 1) + length;
}

static char *add_line(char *out, const char *prefix, const rc_line *line)
{
    const rc_quantity *cells[] = {line->energy, line->carbon,   line->excluded,
                                  line->net,    line->oxidised, line->co2};
    out = add_text(add_text(out, prefix), rc_level_names[line->level]);
    *out++ = ',';
    out = add_text(out, line->id);
    for (size_t i = 0; i < COUNT(cells); i++) {
        *out++ = ',';
        out += cells[i] ? rc_write_number(out, cells[i]->value) : 0;
    }
    *out++ = ',';
    if (line->co2->keys)
        out += csv_write_text(out, rc_show_keys(line->co2->keys).text);
    *out++ = '\n';
    return out;
}

/* balance:csv(prefix) gives the rows of `run --format csv`. Ids need no quotes. */
static int csv(lua_State *L)
{
    const rc_line *line = result_of(L)->lines;
    size_t prefix_length = 0;
    const char *prefix = luaL_checklstring(L, 2, &prefix_length);
    luaL_Buffer out;
    for (luaL_buffinitsize(L, &out, 4096); line; line = line->next) {
        char *start =
            luaL_prepbuffsize(&out, prefix_length + strlen(line->id) + 8 * RC_NUMBER_SIZE);
        luaL_addsize(&out, (size_t)(add_line(start, prefix, line) - start));
    }
    luaL_pushresult(&out);
    return 1;
}

static int totals_after(lua_State *L)
{
    rc_totals totals = rc_totals_after(check_balance(L, 1)->balance, (int)luaL_checkinteger(L, 2));
    lua_pushnumber(L, totals.fossil);
    lua_pushnumber(L, totals.biomass);
    lua_pushnumber(L, totals.bunkers);
    return 3;
}

void open_result(lua_State *L)
{
    static const luaL_Reg methods[] = {{"csv", csv},
                                       {"lines", lines},
                                       {"seal", seal},
                                       {"totals_after", totals_after},
                                       {NULL, NULL}};
    new_class(L, BALANCE_CLASS, methods, NULL);
}
