/* One country and year: its entries, their energy, and the factors that they use. */
#ifndef REFCARBON_BALANCE_H
#define REFCARBON_BALANCE_H

#include "catalogue/catalogue.h"

typedef struct rc_item {
    rc_entry public;
    struct rc_item *next;
    struct rc_cell *cell;
} rc_item;

/* A sum that goes on where it stopped, so that a script may ask for it after every entry. */
typedef struct rc_running_sum {
    rc_term sum;
    const rc_item *last;
} rc_running_sum;

/* The entries of one fuel and flow. */
typedef struct rc_cell {
    struct rc_cell *next; /* in the order of the flows */
    const rc_flow *flow;
    rc_item *first, *last;
    bool is_unsorted;
    rc_running_sum amounts, energies;
    rc_term energy; /* once the balance is sealed */
} rc_cell;

/* All that a balance holds for one fuel. */
typedef struct rc_account {
    const rc_known_fuel *fuel;
    rc_cell *cells;
    const rc_candidate *rows; /* for this country or year alone, and those that scripts set */
    rc_use *uses;
    unsigned missed; /* a bit for each factor that has been reported missing or tied */
    struct rc_mean_heat *mean_heat; /* the last that was worked out */
} rc_account;

typedef struct rc_own_fuel {
    rc_known_fuel known;
    const rc_name *id, *name;
} rc_own_fuel;

typedef struct rc_own_flow {
    rc_flow public;
    struct rc_own_flow *next;
    const rc_name *name;
} rc_own_flow;

/* A word of another language that an adjustment takes for a fuel or flow of its own. */
typedef struct rc_own_word {
    const struct rc_own_word *next;
    const rc_name *name;
} rc_own_word;

struct rc_balance {
    rc_log log;
    const rc_library *library;
    rc_match *matches; /* for the library's unmatched rows; balances may share them */
    const char *country;
    int year;
    rc_basis basis;
    rc_account *accounts; /* by the fuel's index */
    size_t fuel_count, capacity;
    rc_known_fuel *own_fuels;
    rc_own_flow *own_flows;
    const rc_own_word *own_words;
    bool is_misread; /* rows may have counted by the English of one of those: open it again */
    rc_map names;    /* the spellings that scripts have asked for, and the library lacks */
    struct rc_waiting *waiting, **waiting_end;
    const rc_candidate *locals; /* every library row that depends on this country or year */
    int step, serial;
    bool is_sealed, has_number;
    unsigned keys;
    const rc_result *result;
};

static inline rc_account *rc_account_of(const rc_balance *balance, const rc_fuel *fuel)
{
    return &balance->accounts[((const rc_known_fuel *)fuel)->index];
}

static inline rc_cell *rc_cell_of(const rc_account *account, const rc_flow *flow)
{
    rc_cell *cell = account->cells;
    while (cell && cell->flow != flow)
        cell = cell->next;
    return cell;
}

/* Equation 6.3: the carbon of a secondary fuel's production is in the fuel it was made from. */
static inline int rc_supply_sign(const rc_account *account, const rc_flow *flow)
{
    bool is_made = flow->order == RC_PRODUCTION && account->fuel->public.kind == RC_SECONDARY;
    return is_made ? 0 : flow->sign;
}

static inline bool rc_takes_mean_heat(const rc_flow *flow)
{
    return flow->order == RC_STOCK_CHANGE || flow->role == RC_BUNKER;
}

static inline bool rc_is_excluded_amount(rc_term amount)
{
    return amount->dimension == RC_CARBON || amount->dimension == RC_CO2;
}

/* ---- balance.c, look_up.c, cells.c, entries.c ------------------------------------------------ */

/* As rc_balance_new, of a finished library, which it never changes. */
rc_balance *rc_balance_open(rc_arena *arena, const rc_library *library, rc_match *matches,
                            const char *country, int year, rc_basis basis,
                            const rc_own_word *own_words);
void rc_balance_seal(rc_balance *balance);
/* A copy with one fuel as it was after some adjustments. Work on it leaves no trace in the first.
 */
rc_account *rc_account_after(rc_balance *copy, rc_balance *balance, const rc_account *account,
                             int steps);

const rc_name *rc_balance_name(rc_balance *balance, const char *text);
/* The name's English, unless the library or an adjustment has a use for the name itself. */
const rc_name *rc_meaning(const rc_balance *balance, const rc_name *name);
void rc_claim_word(rc_balance *balance, const rc_name *name);
const rc_known_fuel *rc_find_fuel(const rc_balance *balance, const rc_name *name);
const rc_flow *rc_find_flow(const rc_balance *balance, const rc_name *name);
void rc_unknown_fuel(rc_balance *balance, const rc_origin *origin, const char *name,
                     bool near_only);
void rc_unknown_flow(rc_balance *balance, const rc_origin *origin, const char *name,
                     bool near_only);

void rc_sort_cell(rc_balance *balance, rc_cell *cell);
/* A cell's entries in an order that does not depend on the order of the rows. */
static inline const rc_item *rc_items(rc_balance *balance, rc_cell *cell)
{
    if (cell && cell->is_unsorted)
        rc_sort_cell(balance, cell);
    return cell ? cell->first : NULL;
}
/* A loop over them. Each is `item`. */
#define RC_EACH_ITEM(balance, cell)                                                                \
    for (const rc_item *item = rc_items(balance, cell); item; item = item->next)

bool rc_check_open(rc_balance *balance);
void rc_admit_waiting(rc_balance *balance);
/* After a change to a fuel's factors. */
void rc_forget_energies(rc_account *account);

/* ---- ranking.c, factors.c, plausible_factors.c, heat.c, energy.c ----------------------------- */

typedef struct rc_query {
    rc_account *account;
    rc_factor factor;
    const rc_flow *flow; /* NULL for the fuel as a whole */
    rc_dimension per;    /* for a heat content, the dimension of the amount */
} rc_query;

/* Whether rows compete for this factor. Mostly there is one, for every flow. */
static inline bool rc_has_choice(const rc_account *account, rc_factor factor)
{
    return account->rows || account->fuel->has_choice[factor];
}

void rc_offer_row(rc_balance *balance, rc_account *account, const rc_row *row);
const rc_row *rc_rank_rows(rc_balance *balance, const rc_query *query);
rc_term rc_missing_factor(rc_balance *balance, const rc_query *query);

/* A heat content is per mass, volume or energy. A notation key fits a mass or a volume. */
static inline bool rc_fits_measure(const rc_row *row, rc_dimension per)
{
    rc_term value = row->public.value;
    return !per || (value->blank ? per != RC_ENERGY : per == RC_ENERGY - value->dimension);
}

static inline const rc_row *rc_best_row(rc_balance *balance, const rc_query *query)
{
    if (rc_has_choice(query->account, query->factor))
        return rc_rank_rows(balance, query);
    const rc_row *only = query->account->fuel->only[query->factor];
    return only && rc_fits_measure(only, query->per) ? only : NULL;
}

rc_use *rc_add_use(rc_arena *arena, rc_use **list, const rc_factor_row *row);
const rc_use *rc_factors_in_force_below(rc_balance *balance, const rc_fuel *fuel, rc_factor end);
/* Records that the row is used, and gives its value as it stands. */
rc_term rc_use_row(rc_balance *balance, rc_account *account, const rc_row *row);
/* The factor in the balance's basis; an error if there is none. */
rc_term rc_need_factor(rc_balance *balance, rc_account *account, rc_factor factor,
                       const rc_flow *flow);
rc_term rc_in_basis(rc_balance *balance, rc_account *account, rc_term a);

void rc_judge_row(rc_balance *balance, const rc_account *account, const rc_row *row);
void rc_judge_heat_content(rc_balance *balance, const rc_query *query, const rc_row *used);
void rc_judge_general_factor(rc_balance *balance, const rc_query *query);
void rc_judge_basis(rc_balance *balance, rc_account *account);

rc_term rc_heat_content(rc_balance *balance, rc_account *account, const rc_flow *flow,
                        rc_dimension per);
/* An amount that is given as energy, in the balance's basis. */
rc_term rc_given_energy(rc_balance *balance, rc_account *account, const rc_item *item);

/* A factor for an amount of zero; NULL, and no message, if there is none. */
rc_term rc_factor_for_zero(rc_balance *balance, const rc_query *query);
rc_term rc_item_energy(rc_balance *balance, rc_account *account, const rc_item *item);
rc_term rc_cell_energy(rc_balance *balance, rc_account *account, rc_cell *cell);
rc_term rc_account_apparent(rc_balance *balance, rc_account *account);

#endif
