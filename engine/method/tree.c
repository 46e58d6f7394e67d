/* The totals up the tree of categories, by fuel group and for all, and as CO2 equivalent. */
#include "method/emissions.h"

const char *const rc_row_level_names[] = {"total", "group", "source", NULL};

static const rc_input no_data = {.quantity = {.keys = RC_KEY_NE, .blank = true},
                                 .source = "there is no data for it"};
static const rc_input only_biomass = {.quantity = {.dimension = RC_CO2},
                                      .source = "the CO2 of biomass counts only in 1.D.3"};

typedef struct node {
    const rc_category *category;
    struct node *children, *next;
    rc_emission_row *sources, **sources_end;
    rc_emission_row total, *groups[RC_GROUPS];
    unsigned lacking; /* a bit for each gas that some fuel in or below it has no figure for */
} node;

typedef struct tree {
    const rc_balance *balance;
    rc_log *log;
    const rc_potentials *potentials;
    node **nodes, *roots; /* the first by the category's index */
    rc_emission_row *first, **end;
} tree;

/* NOLINTBEGIN(misc-no-recursion): the depth of a category has a limit. */

static node *node_of(tree *t, const rc_category *category)
{
    if (t->nodes[category->index])
        return t->nodes[category->index];
    node *n = t->nodes[category->index] = RC_NEW(t->log->arena, node);
    node **link = category->parent ? &node_of(t, category->parent)->children : &t->roots;
    while (*link && (*link)->category->index < category->index)
        link = &(*link)->next;
    n->category = n->total.category = category;
    n->total.id = "all";
    n->sources_end = &n->sources;
    n->next = *link;
    return *link = n;
}

static void add_figure(rc_log *log, rc_figure *sum, const rc_figure *part)
{
    sum->emissions = rc_add(log, sum->emissions, part->emissions);
    sum->co2e += part->co2e;
    sum->tiers |= part->tiers;
    sum->kinds |= part->kinds;
}

static rc_term equivalent(const tree *t, const rc_source *source, rc_gas gas)
{
    rc_term emissions = source->gases[gas].emissions;
    if (gas == RC_GAS_CO2)
        return source->is_biomass ? NULL : emissions;
    bool is_fugitive = source->category->sector == RC_FUGITIVE && !source->is_biomass;
    bool has_own = gas == RC_GAS_CH4 && is_fugitive && t->potentials->fugitive_ch4;
    return rc_mul(t->log, emissions,
                  has_own ? t->potentials->fugitive_ch4 : t->potentials->of[gas]);
}

static void add_equivalents(const tree *t, rc_emission_row *row)
{
    rc_figure *sum = &row->figures[RC_CO2E];
    for (rc_gas gas = 0; gas < RC_GASES; gas++) {
        rc_figure part = row->figures[gas];
        part.emissions = row->equivalents[gas] = equivalent(t, row->source, gas);
        part.co2e = row->figures[gas].co2e = rc_value(part.emissions);
        if (part.emissions)
            add_figure(t->log, sum, &part);
    }
    sum->emissions = rc_named(t->log, sum->emissions, "CO2e", row->id, row->category->code);
}

static void add_source(tree *t, const rc_source *source)
{
    node *n = node_of(t, source->category);
    rc_emission_row *row = *n->sources_end = rc_take(t->log->arena, sizeof *row);
    *row = (rc_emission_row){.category = source->category,
                             .level = RC_ROW_SOURCE,
                             .id = source->id,
                             .source = source,
                             .amount = source->amount};
    memcpy(row->figures, source->gases, sizeof source->gases);
    add_equivalents(t, row);
    n->sources_end = &row->next;
}

static void add_row(rc_log *log, rc_emission_row *sum, const rc_emission_row *part,
                    size_t first_gas)
{
    if (!part->source || part->source->kind == RC_FROM_FUEL)
        sum->amount = rc_add(log, sum->amount, part->amount);
    for (size_t gas = first_gas; gas < RC_FIGURES; gas++)
        if (part->figures[gas].emissions)
            add_figure(log, &sum->figures[gas], &part->figures[gas]);
}

static rc_emission_row *group_of(tree *t, node *n, rc_group group)
{
    if (!n->groups[group]) {
        n->groups[group] = RC_NEW(t->log->arena, rc_emission_row);
        *n->groups[group] = (rc_emission_row){
            .category = n->category, .level = RC_ROW_GROUP, .id = rc_group_names[group]};
    }
    return n->groups[group];
}

/* The CO2 of biomass shows in its group, and stays out of the total. */
static void add_own_sources(tree *t, node *n)
{
    rc_term biomass = NULL;
    for (const rc_emission_row *row = n->sources; row; row = row->next) {
        const rc_source *source = row->source;
        add_row(t->log, &n->total, row, source->is_biomass ? RC_GAS_CH4 : RC_GAS_CO2);
        if (source->is_biomass && !biomass)
            biomass = row->figures[RC_GAS_CO2].emissions;
        if (source->fuel)
            add_row(t->log, group_of(t, n, source->fuel->group), row, RC_GAS_CO2);
        for (rc_gas gas = 0; gas < RC_GASES && source->fuel && rc_value(source->amount) != 0; gas++)
            n->lacking |= source->gases[gas].emissions ? 0 : 1U << gas;
    }
    if (biomass && !n->total.figures[RC_GAS_CO2].emissions)
        n->total.figures[RC_GAS_CO2].emissions = biomass->blank ? biomass : &only_biomass.quantity;
}

static void name_row(tree *t, rc_emission_row *row, unsigned lacking)
{
    const char *id = row->level == RC_ROW_GROUP ? row->id : NULL, *code = row->category->code;
    row->amount = rc_named(t->log, row->amount, "energy", id, code);
    for (size_t gas = 0; gas < RC_FIGURES; gas++) {
        rc_term sum = row->figures[gas].emissions;
        if (sum && lacking >> gas & 1 && !(sum->keys & RC_KEY_NE))
            sum = rc_add(t->log, sum, &rc_not_estimated.quantity);
        row->figures[gas].emissions =
            rc_named(t->log, sum, gas == RC_CO2E ? "CO2e" : rc_gas_names[gas], id, code);
    }
}

/* Where a greenhouse gas has no figure at all. */
static void fill_gaps(tree *t, rc_emission_row *total, rc_gas last)
{
    for (size_t gas = 0; gas < RC_FIGURES; gas++)
        if (!total->figures[gas].emissions && (gas <= last || gas == RC_CO2E))
            total->figures[gas].emissions =
                rc_named(t->log,
                         rc_key_for_gas(t->log, &no_data.quantity,
                                        gas == RC_CO2E ? RC_GAS_CO2 : (rc_gas)gas),
                         gas == RC_CO2E ? "CO2e" : rc_gas_names[gas], NULL, total->category->code);
}

/* An indirect gas that is given with no fuel is that of the whole category, as Table 1 has it. */
static unsigned given_for_all(const node *n)
{
    unsigned gases = 0;
    for (const rc_emission_row *row = n->sources; row; row = row->next)
        for (rc_gas gas = RC_GAS_N2O + 1; gas < RC_GASES; gas++)
            if (row->source->kind == RC_FROM_MEASUREMENT && row->source->gases[gas].emissions)
                gases |= 1U << gas;
    return gases;
}

static void sum_up(tree *t, node *n)
{
    add_own_sources(t, n);
    for (node *child = n->children; child; child = child->next) {
        sum_up(t, child);
        if (child->category->sector == RC_MEMO && n->category->sector != RC_MEMO)
            continue;
        add_row(t->log, &n->total, &child->total, RC_GAS_CO2);
        n->lacking |= child->lacking;
        for (rc_group group = 0; group < RC_GROUPS; group++)
            if (child->groups[group])
                add_row(t->log, group_of(t, n, group), child->groups[group], RC_GAS_CO2);
    }
    n->lacking &= ~given_for_all(n);
    name_row(t, &n->total, n->lacking);
    for (rc_group group = 0; group < RC_GROUPS; group++)
        if (n->groups[group])
            name_row(t, n->groups[group], 0);
    if (!n->sources && !n->children) { /* an empty 1.A or 1.B, which marks the total above it */
        fill_gaps(t, &n->total, RC_GAS_N2O);
        n->lacking = (1U << RC_GASES) - 1;
    }
}

static void append(tree *t, rc_emission_row *row)
{
    if (row) {
        *t->end = row;
        t->end = &row->next;
    }
}

static void list_rows(tree *t, node *n)
{
    fill_gaps(t, &n->total, rc_has_only_co2(t->balance, n->category) ? RC_GAS_CO2 : RC_GAS_N2O);
    append(t, &n->total);
    for (rc_group group = 0; group < RC_GROUPS; group++)
        append(t, n->groups[group]);
    for (rc_emission_row *row = n->sources; row; row = row->next)
        append(t, row);
    for (node *child = n->children; child; child = child->next)
        list_rows(t, child);
}

/* NOLINTEND(misc-no-recursion) */

bool rc_emission_tree(rc_balance *balance, const rc_potentials *potentials,
                      const rc_emission_row **first)
{
    static const char *const always[] = {"1.A", "1.B"};
    size_t errors = balance->log.errors, count = balance->library->category_count;
    const rc_source *sources = NULL;
    *first = NULL;
    if (!rc_sources(balance, &sources))
        return false;
    for (const rc_category *own = balance->own_categories; own; own = own->next)
        count++;
    tree t = {.balance = balance, .log = &balance->log, .potentials = potentials, .end = &t.first};
    t.nodes = rc_alloc(t.log->arena, count * sizeof(node *));
    for (size_t i = 0; i < RC_COUNT(always); i++) {
        const rc_category *category = rc_category_coded(balance->library, always[i]);
        if (category)
            node_of(&t, category);
    }
    for (; sources; sources = sources->next)
        add_source(&t, sources);
    for (node *root = t.roots; root; root = root->next) {
        sum_up(&t, root);
        list_rows(&t, root);
    }
    *first = t.first;
    return balance->log.errors == errors;
}
