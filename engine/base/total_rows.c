/* The one rule for a row that may be the sum of others. */
#include "base/base.h"

#include <math.h>

bool rc_is_only_total(const char *name)
{
    rc_text key;
    rc_normalise_ascii(&key, name, false);
    return rc_is_total(name) && strlen(key.text) <= strlen("grandtotal");
}

/* A word such as "total" may also be a company's name, so the figures must agree. */
rc_total_verdict rc_judge_total_row(const char *label, double value, size_t parts, double sum)
{
    const double tolerance = 0.01;
    if (parts == 0 || !rc_is_total(label))
        return RC_IS_PART;
    if (fabs(value - sum) <= tolerance * fabs(value))
        return RC_IS_SUM;
    return rc_is_only_total(label) ? RC_IS_WRONG_SUM : RC_IS_PART;
}

void rc_tell_total_left_out(rc_log *log, const rc_origin *origin, const char *label)
{
    rc_notice_about(log, "total_left_out", label, 0, origin,
                    "\"%s\" is left out, as a sum of other rows", label);
}
