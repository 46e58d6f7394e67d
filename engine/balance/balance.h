/* One country and year: its entries, their energy, and the factors that they use. */
#ifndef REFCARBON_BALANCE_H
#define REFCARBON_BALANCE_H

#include "catalogue/catalogue.h"

typedef struct rc_item {
    rc_entry public;
    struct rc_item *next;
    struct rc_cell *cell;
    const rc_flow *branch;   /* its flow, or the part of it that it is in */
    const rc_name *unplaced; /* a data row's category, until that is found to refine its flow */
    bool is_imported;
    bool fills_gap; /* a script added it, and it stands for data */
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

typedef enum rc_record_kind { RC_ACTIVITY, RC_MEASURED, RC_RECOVERED } rc_record_kind;
extern const char *const rc_record_kind_names[];

/* An amount of an activity, or of a gas. Set its names; the balance finds what they stand for. */
typedef struct rc_record {
    struct rc_record *next;
    rc_record_kind kind;
    const rc_name *category_name, *fuel_name, *activity,
        *technology; /* all but the first may be NULL */
    const rc_category *category;
    const rc_fuel *fuel;
    rc_gas gas;
    uint8_t tiers; /* of a gas that is measured: a bit for each that is stated, from 1 */
    rc_term amount;
    const char *detail; /* or a script's reason */
    rc_origin origin;
    int step, serial;
    bool is_imported;
} rc_record;

/* Bunkers as they were burnt, which may differ from those that the supply deducts. */
bool rc_is_bunkers_burnt(const rc_record *record);

enum { RC_MOST_ANNEXES = 4 };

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

    rc_category *own_categories;
    const rc_annex *annexes[RC_MOST_ANNEXES]; /* the library's first; NULL after the last */
    rc_annex *own_annex;                      /* the factors that scripts set for activities */
    rc_record *records, *last_record;
    rc_use *activity_uses;
    bool has_branches, has_own_rows; /* among its data; only then can a row be a parent's sum */
    bool is_unsettled;               /* rows have come or moved since that was judged */
    bool needs_sources; /* a flow's fuel may not all have the same factors, or there is more */
    const struct rc_source *sources; /* once it is sealed, and they are asked for */
};

static inline rc_account *rc_account_of(const rc_balance *balance, const rc_fuel *fuel)
{
    return &balance->accounts[((const rc_known_fuel *)fuel)->index];
}

static inline rc_cell *rc_cell_of(const rc_account *account, const rc_flow *flow)
{
    rc_cell *cell = account->cells;
    for (flow = rc_whole(flow); cell && cell->flow != flow;)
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

/* A data row. It waits if an adjustment has yet to define its fuel or flow. */
typedef struct rc_data_row {
    const rc_name *fuel, *flow;
    const rc_name *category, *technology; /* may be NULL */
    const rc_input *amount;
    const char *detail;
    bool is_imported;
} rc_data_row;

void rc_enter_row(rc_balance *balance, const rc_data_row *row);
void rc_append_item(rc_balance *balance, const rc_item *given);
bool rc_add_entry(rc_balance *balance, const rc_entry *given, bool fills_gap);
void rc_remove_item(rc_balance *balance, rc_item *item);
/* The step and serial number of what a script adds. Its value gets the reason as a label. */
rc_term rc_stamp(rc_balance *balance, rc_term value, const char *reason, const rc_origin *origin,
                 int *step, int *serial);
bool rc_check_open(rc_balance *balance);
void rc_admit_waiting(rc_balance *balance);
/* After a change to a fuel's factors. */
void rc_forget_energies(rc_account *account);

/* ---- branches.c, placing.c, parents.c, records.c --------------------------------------------- */

static inline const rc_category *rc_find_category(const rc_balance *balance, const rc_name *name)
{
    return rc_category_named(balance->library, balance->own_categories, name);
}

/* NULL for a flow that is neither fuel burnt nor bunkers. */
static inline const rc_category *rc_category_of(const rc_balance *balance, const rc_flow *flow)
{
    return flow->in                 ? flow->in
           : flow->order < RC_FLOWS ? balance->library->category_of[flow->order]
                                    : NULL;
}

static inline bool rc_is_same_or_none(const rc_name *a, const rc_name *b)
{
    return a == b || (a && b && strcmp(a->key->text, b->key->text) == 0);
}

const rc_category *rc_balance_category(rc_balance *balance, const char *name); /* or an error */
bool rc_define_category(rc_balance *balance, const rc_category *given, const char *parent);
/* The part of a flow that is of a technology, which may be NULL. */
const rc_flow *rc_with_technology(const rc_balance *balance, const rc_flow *flow,
                                  const rc_name *technology);
/* What a script names by a flow, a category or both, and perhaps a technology; or an error. */
const rc_flow *rc_balance_branch(rc_balance *balance, const char *flow, const char *category,
                                 const char *technology);
/* Whether an entry is in a flow; for a branch, in or below its category, and of its technology. */
bool rc_is_in_branch(const rc_balance *balance, const rc_item *item, const rc_flow *branch);
/* Moves a data row into the category that it names, if that is known and refines its flow. */
bool rc_place_item(const rc_balance *balance, rc_item *item);
void rc_place_items(rc_balance *balance); /* all that wait for that */
/* On sealing: a row counts without a category or technology that has come to nothing. */
void rc_judge_branches(rc_balance *balance);
/* Leaves out the user's rows on a parent that are the sum of its children. */
void rc_leave_out_parents(rc_balance *balance);

/* A row of a table; and a script's, whose names must be known already. */
void rc_enter_record(rc_balance *balance, const rc_record *record);
bool rc_add_record(rc_balance *balance, const rc_record *record);
void rc_place_records(rc_balance *balance);
/* On sealing: logs unknown names and duplicates, and leaves out sums. */
void rc_judge_records(rc_balance *balance);
/* gaps.c: drops the data row that has this notation key, once a script has filled its place. */
bool rc_close_gap(rc_balance *balance, rc_term key);

/* ---- annexes.c ------------------------------------------------------------------------------- */

typedef struct rc_activity_query {
    const rc_category *category;
    const rc_name *activity, *technology; /* the last may be NULL */
    int factor;                           /* a gas, or an rc_activity_factor */
} rc_activity_query;

/* Rows that are read only when a run needs them. They must outlive the balance. */
void rc_attach_annex(rc_balance *balance, const rc_annex *annex);
/* A loop over the balance's annexes. Each is `*annex`. */
#define RC_EACH_ANNEX(balance)                                                                     \
    for (const rc_annex *const *annex = (balance)->annexes;                                        \
         annex < (balance)->annexes + RC_MOST_ANNEXES && *annex; annex++)

static inline const rc_candidate *rc_rows_under(const rc_map *map, const rc_name *name)
{
    return rc_map_get(map, name->key->text, strlen(name->key->text));
}

bool rc_is_for_balance(const rc_balance *balance, const rc_factor_row *row); /* country and year */
/* The technology as some row spells it, for this activity or else for any fuel; or NULL. */
const rc_name *rc_known_technology(const rc_balance *balance, const rc_name *activity,
                                   const rc_name *technology);
rc_text rc_technology_hint(const rc_balance *balance, const rc_name *activity,
                           const rc_name *technology, const char *otherwise);
const rc_row *rc_activity_row(rc_balance *balance, const rc_activity_query *query);
rc_term rc_use_activity_row(rc_balance *balance, const rc_row *row);
bool rc_set_activity_factor(rc_balance *balance, const rc_factor_row *given);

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
/* Higher is better. `depth` is that of the category or flow by which the row fits. */
int64_t rc_rank_row(const rc_row *row, bool by_group, int depth);

typedef struct rc_contest {
    const rc_row *best, *rival; /* a rival ranks the same, which only a script's rows may */
    int64_t rank;
} rc_contest;

void rc_compete(rc_contest *contest, const rc_row *row, int64_t its_rank);
/* Whether a row would fit this fuel and flow, if they had its technology. */
bool rc_fits_technology(const rc_balance *balance, rc_account *account, const rc_row *row,
                        const rc_flow *flow);
/* The flow or branch that a row is written for; NULL for any. */
const rc_flow *rc_flow_of_row(const rc_balance *balance, const rc_row *row);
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
    if (rc_has_choice(query->account, query->factor) || (query->flow && query->flow->technology))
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

void rc_tell_of_row(rc_balance *balance, const rc_factor_row *row); /* its own notices */
void rc_judge_row(rc_balance *balance, const rc_account *account, const rc_row *row);
void rc_judge_heat_content(rc_balance *balance, const rc_query *query, const rc_row *used);
void rc_judge_general_factor(rc_balance *balance, const rc_query *query);
void rc_judge_basis(rc_balance *balance, rc_account *account);

rc_term rc_heat_content(rc_balance *balance, rc_account *account, const rc_flow *flow,
                        rc_dimension per);
/* An amount that is given as energy, in the balance's basis. */
rc_term rc_given_energy(rc_balance *balance, rc_account *account, rc_term amount,
                        const rc_flow *flow);

/* A factor for an amount of zero; NULL, and no message, if there is none. */
rc_term rc_factor_for_zero(rc_balance *balance, const rc_query *query);
rc_term rc_amount_energy(rc_balance *balance, rc_account *account, rc_term amount,
                         const rc_flow *flow);

/* Bunkers count in the Reference Approach, which no factor for a category may reach. */
static inline const rc_flow *rc_flow_for_factors(const rc_item *item)
{
    return item->public.flow->role == RC_BUNKER ? item->public.flow : item->branch;
}

static inline rc_term rc_item_energy(rc_balance *balance, rc_account *account, const rc_item *item)
{
    return rc_amount_energy(balance, account, item->public.amount, rc_flow_for_factors(item));
}

rc_term rc_named_energy(rc_balance *balance, rc_term sum, const char *fuel, const char *flow);
rc_term rc_cell_energy(rc_balance *balance, rc_account *account, rc_cell *cell);
rc_term rc_account_apparent(rc_balance *balance, rc_account *account);

#endif
