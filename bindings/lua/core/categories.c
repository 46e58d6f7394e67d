/* A balance's raw methods for its categories. */
#include "balance/balance.h"
#include "lua/core/core.h"

static void push_category(lua_State *L, const rc_category *category)
{
    lua_createtable(L, 0, 9);
    set_string(L, "code", category->code);
    set_string(L, "title", category->title);
    set_string(L, "parent", category->parent ? category->parent->code : NULL);
    set_integer(L, "depth", category->depth);
    set_string(L, "flow", category->flow.whole ? category->flow.id : NULL);
    set_string(L, "place", rc_place(&category->origin).text);
    set_flag(L, "memo", category->sector == RC_MEMO);
    set_flag(L, "fugitive", category->sector == RC_FUGITIVE);
    set_flag(L, "is_own", category->is_own);
}

static int category(lua_State *L)
{
    const rc_category *found =
        rc_balance_category(check_balance(L, 1)->balance, luaL_checkstring(L, 2));
    if (found)
        push_category(L, found);
    return found != NULL;
}

/* balance:categories(only_own) lists them in the order of their definition. */
static int categories(lua_State *L)
{
    bool only_own = lua_toboolean(L, 2);
    const rc_balance *balance = check_balance(L, 1)->balance;
    const rc_category *lists[] = {balance->library->categories, balance->own_categories};
    lua_newtable(L);
    for (size_t i = 0; i < COUNT(lists); i++)
        for (const rc_category *each = lists[i]; each; each = each->next)
            if (each->is_own || !only_own) {
                push_category(L, each);
                append_to_list(L);
            }
    return 1;
}

/* balance:is_fugitive(name) gives nothing for a name that is no category, and logs nothing. */
static int is_fugitive(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    const rc_category *found =
        rc_find_category(balance, rc_balance_name(balance, luaL_checkstring(L, 2)));
    lua_pushboolean(L, found && found->sector == RC_FUGITIVE);
    return found != NULL;
}

/* balance:define_category{category, title, parent} */
static int define_category(lua_State *L)
{
    const lua_balance *self = check_balance(L, 1);
    rc_category given = read_category(L, 2, self->arena);
    lua_pushboolean(
        L, rc_define_category(self->balance, &given, get_string(L, 2, "parent", self->arena)));
    return 1;
}

void open_categories(lua_State *L)
{
    static const luaL_Reg methods[] = {{"categories", categories},
                                       {"category", category},
                                       {"define_category", define_category},
                                       {"is_fugitive", is_fugitive},
                                       {NULL, NULL}};
    new_class(L, BALANCE_CLASS, methods, NULL);
}
