/* The one rule for a row that may be the sum of others. */
#include "base/base.h"

#include <math.h>

bool rc_is_only_total(const char *name)
{
    rc_text key;
    rc_normalise_ascii(&key, name, false);
    return rc_is_total(name) && strlen(key.text) <= strlen("grandtotal");
}

bool rc_is_near_sum(double value, double sum)
{
    const double tolerance = 0.01;
    return fabs(value - sum) <= tolerance * fabs(value);
}

/* A word such as "total" may also be a company's name, so the figures must agree. */
rc_total_verdict rc_judge_total_row(const char *label, double value, size_t parts, double sum)
{
    if (parts == 0 || !rc_is_total(label))
        return RC_IS_PART;
    if (rc_is_near_sum(value, sum))
        return RC_IS_SUM;
    return rc_is_only_total(label) ? RC_IS_WRONG_SUM : RC_IS_PART;
}

void rc_tell_total_left_out(rc_log *log, const rc_origin *origin, const char *label)
{
    rc_notice_about(log, "total_left_out", label, 0, origin,
                    "\"%s\" is left out, as a sum of other rows", label);
}

void rc_tell_parent_left_out(rc_log *log, const rc_origin *origin, const char *what,
                             const char *code)
{
    rc_notice_about(log, "total_left_out", code, 0, origin,
                    "the %s of %s is left out, as the sum of the rows below that category; if it "
                    "is a further amount, give it a \"detail\"",
                    what, code);
}
