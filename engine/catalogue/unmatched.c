/* Factor rows with a name that neither the library nor any adjustment defines. */
#include "catalogue/catalogue.h"

static void unknown_fuel(const rc_library *library, const rc_row *row, rc_log *log)
{
    rc_guess guess = {.name = row->fuel->text};
    rc_guess_fuel(&guess, library->fuels);
    for (size_t i = 0; i < RC_GROUPS; i++)
        rc_guess_try(&guess, rc_group_names[i]);
    rc_error(log, &row->public.origin, "unknown fuel \"%s\"%s", guess.name,
             rc_guess_hint(&guess, "define it in a fuels table, or remove the row").text);
}

static void unknown_flow(const rc_row *row, rc_log *log)
{
    rc_guess guess = {.name = row->flow->text};
    for (size_t i = 0; i < RC_FLOWS; i++)
        rc_guess_try(&guess, rc_flows[i].id);
    rc_error(log, &row->public.origin, "unknown flow \"%s\"%s", guess.name,
             rc_guess_hint(&guess, "define it in an adjustment, or remove the row").text);
}

bool rc_check_matches(const rc_library *library, const rc_match *matches, rc_log *log)
{
    size_t errors = log->errors;
    for (const rc_candidate *each = library->unmatched; each; each = each->next, matches++) {
        if (!(*matches & RC_ROW_APPLIES))
            continue;
        if (!(*matches & RC_FUEL_DEFINED))
            unknown_fuel(library, each->row, log);
        if (*matches & RC_FLOW_DEFINED)
            continue;
        const rc_name *category = each->row->category;
        if (category && !rc_category_named(library, NULL, category))
            rc_unknown_category(library, NULL, log, &each->row->public.origin, category->text);
        else
            unknown_flow(each->row, log);
    }
    return log->errors == errors;
}

bool rc_library_check_names(rc_library *library)
{
    rc_library_finish(library);
    return rc_check_matches(library, library->matches, &library->log);
}
