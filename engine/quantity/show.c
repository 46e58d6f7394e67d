/* Quantities in a unit, and as text for a message. */
#include "quantity/quantity.h"

#include <stdlib.h>

const char *const rc_key_names[] = {"NO", "NA", "NE", "IE", "C", NULL};

double rc_value_in(const rc_quantity *quantity, const rc_unit *unit)
{
    const rc_unit *own = quantity->unit;
    if (quantity->op == RC_INPUT && own && own->times == unit->times && own->over == unit->over)
        return quantity->blank ? 0 : ((const rc_input *)quantity)->given;
    return quantity->value * unit->over / unit->times;
}

/* To ten digits, with commas between the thousands. */
static rc_text show_number(double value)
{
    char plain[RC_NUMBER_SIZE];
    rc_write_number(plain, strtod(rc_say("%.9e", value).text, NULL));
    rc_text shown;
    char *out = shown.text;
    const char *c = plain;
    if (*c == '-')
        *out++ = *c++;
    for (size_t left = strspn(c, "0123456789"); left > 0; left--) {
        *out++ = *c++;
        if (left > 1 && left % 3 == 1)
            *out++ = ',';
    }
    memcpy(out, c, strlen(c) + 1);
    return shown;
}

rc_text rc_show_keys(unsigned keys)
{
    rc_text shown;
    size_t length = 0;
    for (unsigned i = 0; rc_key_names[i]; i++) {
        if (!(keys >> i & 1))
            continue;
        if (length > 0)
            shown.text[length++] = ',';
        for (const char *c = rc_key_names[i]; *c; c++)
            shown.text[length++] = *c;
    }
    shown.text[length] = '\0';
    return shown;
}

rc_text rc_show(const rc_quantity *quantity)
{
    if (quantity->blank)
        return quantity->keys ? rc_show_keys(quantity->keys) : rc_say("0");
    const rc_unit *unit = quantity->unit;
    rc_text name = unit ? rc_say("%s", unit->name) : rc_base_unit(quantity->dimension);
    rc_text number = show_number(unit ? rc_value_in(quantity, unit) : quantity->value);
    return rc_say("%s%s%s", number.text, *name.text ? " " : "", name.text);
}
