/* The fixed flows. */
#include "catalogue/catalogue.h"

#include <string.h>

const char *const rc_role_names[] = {"supply", "bunker", "excluded", "burnt", "between", NULL};

#define FLOW(n, name, its_role, its_sign, if_negative, its_aliases)                                \
    [n] = {.id = (name),                                                                           \
           .role = (its_role),                                                                     \
           .sign = (its_sign),                                                                     \
           .aliases = (its_aliases),                                                               \
           .order = (n),                                                                           \
           .negative = RC_NEGATIVE_IS_##if_negative}
#define BURNT(n, name, code)                                                                       \
    [RC_FIRST_BURNT + (n)] = {.id = (name),                                                        \
                              .role = RC_BURNT,                                                    \
                              .category = (code),                                                  \
                              .aliases = (code),                                                   \
                              .order = RC_FIRST_BURNT + (n)}

const rc_flow rc_flows[RC_FLOWS] = {
    FLOW(RC_PRODUCTION, "production", RC_SUPPLY, 1, ODD,
         "primary production;indigenous production"),
    FLOW(RC_IMPORTS, "imports", RC_SUPPLY, 1, ODD, NULL),
    FLOW(RC_EXPORTS, "exports", RC_SUPPLY, -1, WRONG, NULL),
    FLOW(RC_MARINE_BUNKERS, "marine_bunkers", RC_BUNKER, -1, WRONG, "international marine bunkers"),
    FLOW(RC_AVIATION_BUNKERS, "aviation_bunkers", RC_BUNKER, -1, WRONG,
         "international aviation bunkers;international aviation"),
    FLOW(RC_BUNKERS, "bunkers", RC_BUNKER, -1, WRONG, "international bunkers"),
    FLOW(RC_STOCK_CHANGE, "stock_change", RC_SUPPLY, -1, USUAL, "stock changes;stock build"),
    FLOW(RC_ADJUSTMENT, "adjustment", RC_SUPPLY, -1, ODD, NULL),
    FLOW(RC_FEEDSTOCK, "feedstock", RC_EXCLUDED, 0, ODD, "feedstocks"),
    FLOW(RC_REDUCTANT, "reductant", RC_EXCLUDED, 0, ODD, "reductants"),
    FLOW(RC_NON_ENERGY, "non_energy", RC_EXCLUDED, 0, ODD, "non-energy use"),
    BURNT(0, "energy_industries", "1.A.1"),
    BURNT(1, "manufacturing", "1.A.2"),
    BURNT(2, "domestic_aviation", "1.A.3.a"),
    BURNT(3, "road", "1.A.3.b"),
    BURNT(4, "rail", "1.A.3.c"),
    BURNT(5, "domestic_navigation", "1.A.3.d"),
    BURNT(6, "other_transport", "1.A.3.e"),
    BURNT(7, "commercial", "1.A.4.a"),
    BURNT(8, "residential", "1.A.4.b"),
    BURNT(9, "agriculture", "1.A.4.c"),
    BURNT(10, "other_combustion", "1.A.5"),
    FLOW(RC_REFINERY_INPUT, "refinery_input", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_REFINERY_OUTPUT, "refinery_output", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_SOLID_INPUT, "solid_transformation_input", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_SOLID_OUTPUT, "solid_transformation_output", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_OTHER_INPUT, "other_transformation_input", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_OTHER_OUTPUT, "other_transformation_output", RC_BETWEEN, 0, WRONG, NULL),
    FLOW(RC_OTHER_SOURCES, "other_sources", RC_BETWEEN, 0, ODD, NULL),
    FLOW(RC_TRANSFERS, "transfers", RC_BETWEEN, 0, USUAL, NULL),
    FLOW(RC_LOSSES, "losses", RC_BETWEEN, 0, ODD, "distribution losses"),
    FLOW(RC_PROCESS_COMBUSTION, "process_combustion", RC_BETWEEN, 0, ODD, NULL),
    FLOW(RC_STATISTICAL_DIFFERENCE, "statistical_difference", RC_BETWEEN, 0, USUAL,
         "statistical differences"),
};

/* Ids and aliases are in lower case, so most are ruled out by their first letter. */
static bool is_spelt(const char *name, const rc_text *key)
{
    rc_text other;
    if (*name != *key->text)
        return false;
    rc_normalise_ascii(&other, name, false);
    return strcmp(key->text, other.text) == 0;
}

bool rc_is_flow(const char *name)
{
    rc_text key, alias;
    rc_normalise_ascii(&key, name, false);
    for (const rc_flow *flow = rc_flows; flow < rc_flows + RC_FLOWS; flow++) {
        if (is_spelt(flow->id, &key))
            return true;
        for (const char *list = flow->aliases; rc_next_alias(&list, &alias);)
            if (is_spelt(alias.text, &key))
                return true;
    }
    return false;
}
