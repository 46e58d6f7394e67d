/* What a dataset holds. Nothing here changes it. */
#include "lua/core/dataset.h"

static const data_store *store_of(lua_State *L)
{
    return check_dataset(L, 1)->store;
}

/* dataset:countries() gives the count of rows by country, and the set of all years. */
static int countries(lua_State *L)
{
    const data_country *country = store_of(L)->countries;
    lua_newtable(L);
    for (lua_newtable(L); country; country = country->next) {
        lua_Integer rows = 0;
        for (const data_year *year = country->years; year; year = year->next) {
            rows += (lua_Integer)year->count;
            lua_pushboolean(L, true);
            lua_rawseti(L, -2, year->year);
        }
        lua_pushinteger(L, rows);
        lua_setfield(L, -3, country->code);
    }
    return 2;
}

/* dataset:years(country) gives {rows, basis, failed, has_categories, has_technologies} by year. */
static int years(lua_State *L)
{
    const char *code = luaL_checkstring(L, 2);
    const data_country *country = rc_map_get(&store_of(L)->by_code, code, strlen(code));
    lua_newtable(L);
    for (const data_year *year = country ? country->years : NULL; year; year = year->next) {
        lua_createtable(L, 0, 1);
        set_integer(L, "rows", (lua_Integer)year->count);
        set_string(L, "basis", year->basis ? rc_basis_names[year->basis] : NULL);
        if (year->failed)
            set_integer(L, "failed", 1);
        if (year->has_categories)
            set_integer(L, "has_categories", 1);
        if (year->has_technologies)
            set_integer(L, "has_technologies", 1);
        lua_rawseti(L, -2, year->year);
    }
    return 1;
}

static void push_row(lua_State *L, const data_row *row)
{
    const data_labels *labels = row->labels;
    lua_createtable(L, 0, 10);
    set_string(L, "fuel", labels->fuel_text);
    set_string(L, "flow", labels->flow_text);
    set_string(L, "file", labels->file);
    set_string(L, "role", data_role_names[labels->role]);
    if (row->keys)
        set_string(L, "value", rc_show_keys(row->keys).text);
    else
        set_number(L, "value", row->value);
    set_string(L, "unit", labels->unit ? labels->unit->name : NULL);
    set_string(L, "basis", labels->basis ? rc_basis_names[labels->basis] : NULL);
    set_string(L, "place",
               rc_place(&(rc_origin){labels->file, labels->sheet, row->line, row->column}).text);
    if (!row->extras)
        return;
    set_string(L, "detail", row->extras->detail);
    set_string(L, "source", row->extras->source);
    set_string(L, "category", row->extras->category);
    set_string(L, "technology", row->extras->technology);
    if (row->extras->has_uncertainty)
        set_number(L, "uncertainty", row->extras->uncertainty);
}

/* dataset:rows(country, year) lists those that count, as they were read, each with its index. */
static int rows(lua_State *L)
{
    lua_Integer index = 0;
    const data_year *year =
        dataset_find(store_of(L), luaL_checkstring(L, 2), (int)luaL_checkinteger(L, 3));
    const data_chunk *chunk = year ? year->first : NULL;
    for (lua_newtable(L); chunk; chunk = chunk->next)
        for (size_t i = 0; i < chunk->count; i++, index++) {
            if (chunk->dropped >> i & 1)
                continue;
            data_row row = dataset_row(store_of(L), chunk, i);
            push_row(L, &row);
            set_integer(L, "index", index);
            append_to_list(L);
        }
    return 1;
}

/* dataset:fuel(name) gives the id and the group of a fuel of the library, or nothing. */
static int fuel(lua_State *L)
{
    const rc_library *library = store_of(L)->library;
    const char *text = luaL_checkstring(L, 2);
    rc_text normal;
    library->normalise(&normal, text, false);
    const rc_key *key = rc_map_get(&library->keys, normal.text, strlen(normal.text));
    if (!key || !key->fuel) {
        library->normalise(&normal, rc_in_english(library->vocabulary, "fuel", text), false);
        key = rc_map_get(&library->keys, normal.text, strlen(normal.text));
    }
    if (!key || !key->fuel)
        return 0;
    lua_pushstring(L, key->fuel->public.id);
    lua_pushstring(L, rc_group_names[key->fuel->public.group]);
    return 2;
}

/* dataset:flow(name) gives the id of one of the fixed flows, or nothing. */
static int flow(lua_State *L)
{
    const rc_flow *found =
        rc_library_flow(rc_name_of(store_of(L)->library, luaL_checkstring(L, 2)));
    lua_pushstring(L, found ? found->id : NULL);
    return 1;
}

/* dataset:category(name) gives the code, flow and parent's code of one of the library's; or
 * nothing. */
static int category(lua_State *L)
{
    const rc_library *library = store_of(L)->library;
    const rc_name *name = rc_look_up(library, &host_of(L)->arena, luaL_checkstring(L, 2));
    const rc_category *found = rc_category_named(library, NULL, name);
    if (!found)
        return 0;
    lua_pushstring(L, found->code);
    lua_pushstring(L, found->flow.id);
    lua_pushstring(L, found->parent ? found->parent->code : NULL);
    return 3;
}

/* dataset:mixed_years() lists {country, year} where a row may meet another file's figure. */
static int mixed_years(lua_State *L)
{
    const data_country *country = store_of(L)->countries;
    for (lua_newtable(L); country; country = country->next)
        for (const data_year *year = country->years; year; year = year->next)
            if (year->roles > 1U << ROLE_OWN ||
                (year->roles == 1U << ROLE_OWN && year->has_other_files && year->has_details)) {
                lua_createtable(L, 0, 2);
                set_string(L, "country", country->code);
                set_integer(L, "year", year->year);
                append_to_list(L);
            }
    return 1;
}

void open_contents(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"category", category},       {"countries", countries}, {"flow", flow},   {"fuel", fuel},
        {"mixed_years", mixed_years}, {"rows", rows},           {"years", years}, {NULL, NULL}};
    new_class(L, DATASET_CLASS, methods, NULL);
}
