/* Which of the user's factor tables have a row for a sealed balance, and whether it is in force. */
#include "balance/balance.h"
#include "lua/run/run.h"

/* Whether the row wins for what it is written for. A tie is another step's to report. */
static bool is_in_force(const rc_balance *balance, const rc_account *account, const rc_row *row)
{
    rc_balance quiet = *balance;
    rc_account same = *account;
    rc_term value = row->public.value;
    quiet.log = (rc_log){.arena = balance->log.arena};
    rc_query query = {
        .account = &same, .factor = row->public.factor, .flow = rc_flow_of_row(balance, row)};
    if (query.factor == RC_HEAT_CONTENT && !value->blank)
        query.per = RC_ENERGY - value->dimension;
    return rc_best_row(&quiet, &query) == row;
}

/* `last` is the latest table found in force, whose other rows need no look. */
static void append_tables(lua_State *L, const rc_balance *balance, const rc_account *account,
                          const rc_candidate *candidates, rc_origin *last)
{
    for (; candidates; candidates = candidates->next) {
        const rc_factor_row *row = &candidates->row->public;
        bool is_own = !row->optional && !row->step;
        if (!is_own || (row->origin.file == last->file && row->origin.sheet == last->sheet))
            continue;
        lua_createtable(L, 0, 3);
        set_string(L, "file", row->origin.file);
        set_string(L, "sheet", row->origin.sheet);
        if (is_in_force(balance, account, candidates->row)) {
            set_integer(L, "is_in_force", 1);
            *last = row->origin;
        }
        append_to_list(L);
    }
}

static bool has_source_for(const rc_balance *balance, const rc_row *row)
{
    const rc_category *own = row->category ? rc_find_category(balance, row->category) : NULL;
    for (const rc_record *record = balance->records; record && row->activity; record = record->next)
        if (rc_is_same_or_none(record->activity, row->activity) &&
            (!own || rc_is_within(record->category, own)) &&
            (!row->technology || rc_is_same_or_none(record->technology, row->technology)))
            return true;
    for (size_t i = 0; i < balance->fuel_count && !row->activity; i++)
        for (const rc_cell *cell = balance->accounts[i].cells; cell; cell = cell->next)
            for (const rc_item *item = cell->first; item; item = item->next)
                if (rc_is_same_or_none(item->branch->technology, row->technology))
                    return true;
    for (const rc_use *use = balance->activity_uses; use; use = use->next)
        if (use->row == &row->public)
            return true;
    return row->activity && row->public.of_activity == RC_DENSITY;
}

static void append_for_sources(lua_State *L, const rc_balance *balance,
                               const rc_candidate *candidates)
{
    for (; candidates; candidates = candidates->next) {
        const rc_factor_row *row = &candidates->row->public;
        if (row->optional || !rc_is_for_balance(balance, row) ||
            !has_source_for(balance, candidates->row))
            continue;
        lua_createtable(L, 0, 6);
        set_string(L, "file", row->origin.file);
        set_string(L, "sheet", row->origin.sheet);
        set_string(L, "activity", row->activity);
        set_string(L, "category", row->category);
        set_string(L, "technology", row->technology);
        set_integer(L, "is_in_force", 1);
        append_to_list(L);
    }
}

/*
 * balance:factor_tables() lists {file, sheet, is_in_force, activity, category, technology} for the
 * rows that fit one of its fuels or activities.
 */
static int factor_tables(lua_State *L)
{
    const rc_balance *balance = check_balance(L, 1)->balance;
    rc_origin last = {0};
    lua_newtable(L);
    append_for_sources(L, balance, balance->library->annex.activity_rows);
    append_for_sources(L, balance, balance->library->annex.technology_rows);
    for (size_t i = 0; i < balance->fuel_count; i++) {
        const rc_account *account = &balance->accounts[i];
        if (!account->cells && !account->uses)
            continue;
        append_tables(L, balance, account, account->rows, &last);
        for (rc_factor factor = 0; factor < RC_FACTORS; factor++) {
            append_tables(L, balance, account, account->fuel->rows[factor], &last);
            append_tables(L, balance, account,
                          balance->library->group_rows[account->fuel->public.group][factor], &last);
        }
    }
    return 1;
}

void open_factor_tables(lua_State *L)
{
    new_class(L, BALANCE_CLASS, (luaL_Reg[]){{"factor_tables", factor_tables}, {NULL, NULL}}, NULL);
}
