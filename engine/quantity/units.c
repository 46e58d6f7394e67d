/*
 * Units as the trade spells them:
 *
 *     unit = term [ "/" term ]
 *     term = { multiplier } name [ C | CO2 | CH4 | ... ]
 *
 * Letter case counts in symbols, where Mt is not mt, and not in words.
 */
#include "quantity/quantity.h"

#include <stdlib.h>
#include <string.h>

/* A size is mantissa * 10^power base units, so that decimal multiples convert exactly. */
typedef struct measure {
    rc_dimension dimension;
    double mantissa;
    int power;
} measure;

#define BTU 1055.05585262
#define BARREL 0.158987294928
#define CUBIC_FOOT 0.028316846592

static const struct known_unit {
    const char *symbols, *words, *prefixes;
    measure size;
} units[] = {
    {"g", "gram;gramme", "kMGTP", {RC_MASS, 1, -9}},
    {"t", "tonne;metric ton;metric tonne", "kMG", {RC_MASS, 1, -3}},
    {"Kt;KT", "", "", {RC_MASS, 1, 0}},
    {"lb", "pound", "", {RC_MASS, 0.45359237, -6}},
    {"", "short ton;us ton", "", {RC_MASS, 907.18474, -6}},
    {"", "long ton;imperial ton", "", {RC_MASS, 1016.0469088, -6}},
    {"m3;m^3;Sm3;Nm3", "cubic metre;cubic meter", "", {RC_VOLUME, 1, -3}},
    {"bcm", "", "", {RC_VOLUME, 1, 6}},
    {"l;L", "litre;liter", "kMG", {RC_VOLUME, 1, -6}},
    {"bbl", "barrel", "k", {RC_VOLUME, BARREL, -3}},
    {"MMbbl", "", "", {RC_VOLUME, BARREL, 3}},
    {"ft3;ft^3;cf;scf", "cubic foot;cubic feet", "BT", {RC_VOLUME, CUBIC_FOOT, -3}},
    {"Mcf", "", "", {RC_VOLUME, CUBIC_FOOT, 0}},
    {"MMcf", "", "", {RC_VOLUME, CUBIC_FOOT, 3}},
    {"", "us gallon;us gal", "", {RC_VOLUME, 3.785411784, -6}},
    {"", "imperial gallon;uk gallon", "", {RC_VOLUME, 4.54609, -6}},
    {"J", "joule", "kMGTPE", {RC_ENERGY, 1, -12}},
    {"Wh", "watt hour", "kMGT", {RC_ENERGY, 3.6, -9}},
    {"GWH", "", "", {RC_ENERGY, 3.6, 0}},
    {"cal", "calorie", "kMGT", {RC_ENERGY, 4.1868, -12}},
    {"toe", "tonnes of oil equivalent;tonne of oil equivalent", "kMG", {RC_ENERGY, 41.868, -3}},
    {"KTOE;Ktoe", "", "", {RC_ENERGY, 41.868, 0}},
    {"tce", "tonnes of coal equivalent;tonne of coal equivalent", "kMG", {RC_ENERGY, 29.3076, -3}},
    {"Btu;BTU", "btu;british thermal unit", "kGTQ", {RC_ENERGY, BTU, -12}},
    {"MMBtu;MMBTU;mmBtu", "", "", {RC_ENERGY, BTU, -6}},
    {"", "therm", "", {RC_ENERGY, BTU, -7}},
    {"", "quad", "", {RC_ENERGY, BTU, 3}},
    {"km;vkm", "kilometre;kilometer;vehicle km", "", {RC_LENGTH, 1, 0}},
    {"", "mile", "", {RC_LENGTH, 1.609344, 0}},
    {"", "count;well;mine;lto;start;station;vehicle;appliance", "", {RC_ITEMS, 1, 0}},
    {"%", "percent;per cent", "", {RC_PURE, 1, -2}},
    {"1;-", "fraction;ratio;dimensionless", "", {RC_PURE, 1, 0}},
};

static const struct ambiguous_unit {
    const char *symbols, *words, *readings;
} ambiguous_units[] = {
    {"", "ton", "\"t\", \"short ton\" or \"long ton\""},
    {"", "kton;kiloton", "\"kt\" or \"thousand short tons\""},
    {"MT;mt;mT", "", "\"t\" for metric tons or \"Mt\" for million tonnes"},
    {"MBtu;MBTU;mBtu;Mbtu", "", "\"thousand Btu\" or \"million Btu\""},
    {"", "gallon;gal", "\"US gallon\" or \"imperial gallon\""},
    {"Mbbl;mbbl", "", "\"thousand barrels\" or \"million barrels\""},
    {"km3;km^3", "", "\"thousand m3\" or \"billion m3\""},
    {"Mm3;mcm;Mcm;MCM", "", "\"thousand m3\" or \"million m3\""},
};

static const struct multiple {
    const char *word;
    char symbol;
    int power;
} prefixes[] = {{"kilo", 'k', 3},  {"mega", 'M', 6}, {"giga", 'G', 9}, {"tera", 'T', 12},
                {"peta", 'P', 15}, {"exa", 'E', 18}, {NULL, 'B', 9},   {NULL, 'Q', 15}},
  multipliers[] = {{"thousand", 0, 3},    {"1000", 0, 3},    {"'000", 0, 3},
                   {"million", 0, 6},     {"billion", 0, 9}, {"trillion", 0, 12},
                   {"quadrillion", 0, 15}};

static const struct substance {
    const char *suffixes;
    rc_dimension dimension;
    rc_substance gas;
} substances[] = {{"CO2;co2", RC_CO2, 0},
                  {"C;carbon;Carbon", RC_CARBON, 0},
                  {"CH4", RC_MASS, RC_SUBSTANCE(RC_GAS_CH4)},
                  {"N2O", RC_MASS, RC_SUBSTANCE(RC_GAS_N2O)},
                  {"NOx", RC_MASS, RC_SUBSTANCE(RC_GAS_NOX)},
                  {"NMVOC", RC_MASS, RC_SUBSTANCE(RC_GAS_NMVOC)},
                  {"SO2", RC_MASS, RC_SUBSTANCE(RC_GAS_SO2)},
                  {"CO", RC_MASS, RC_SUBSTANCE(RC_GAS_CO)}};

/* Whether `text` starts with `word`, which is in lower case; a space in it also fits "-" or "_". */
static bool starts_with_word(const char *text, const char *word)
{
    for (; *word; text++, word++)
        if (*text != *word && !(*word >= 'a' && *text == *word - 'a' + 'A') &&
            !(*word == ' ' && (*text == '-' || *text == '_')))
            return false;
    return true;
}

static bool is_word(const char *text, const char *word)
{
    if (!starts_with_word(text, word))
        return false;
    text += strlen(word);
    return !*text || ((*text == 's' || *text == 'S') && !text[1]);
}

static bool is_listed(const char *text, const char *symbols, const char *words)
{
    rc_text item;
    while (rc_next_alias(&symbols, &item))
        if (strcmp(text, item.text) == 0)
            return true;
    while (rc_next_alias(&words, &item))
        if (is_word(text, item.text))
            return true;
    return false;
}

static bool has_prefix(const char *name, const struct multiple *prefix,
                       const struct known_unit *unit)
{
    if (!strchr(unit->prefixes, prefix->symbol))
        return false;
    if (*name == prefix->symbol && is_listed(name + 1, unit->symbols, ""))
        return true;
    return prefix->word && starts_with_word(name, prefix->word) &&
           is_listed(name + strlen(prefix->word), "", unit->words);
}

static bool find_name(measure *size, const char *name)
{
    for (const struct known_unit *unit = units; unit < units + RC_COUNT(units); unit++) {
        *size = unit->size;
        if (is_listed(name, unit->symbols, unit->words))
            return true;
        for (size_t i = 0; i < RC_COUNT(prefixes); i++)
            if (has_prefix(name, &prefixes[i], unit)) {
                size->power += prefixes[i].power;
                return true;
            }
    }
    return false;
}

static const struct ambiguous_unit *find_ambiguous(const char *name)
{
    for (size_t i = 0; i < RC_COUNT(ambiguous_units); i++)
        if (is_listed(name, ambiguous_units[i].symbols, ambiguous_units[i].words))
            return &ambiguous_units[i];
    return NULL;
}

bool rc_unit_is_ambiguous(const char *spelling)
{
    return find_ambiguous(spelling) != NULL;
}

static bool is_multiplier(const char *word, int *power)
{
    for (size_t i = 0; i < RC_COUNT(multipliers); i++)
        if (is_word(word, multipliers[i].word)) {
            *power += multipliers[i].power;
            return true;
        }
    size_t start = strncmp(word, "10^", 3) == 0 ? 3 : starts_with_word(word, "1e") ? 2 : 0;
    size_t digits = strspn(word + start, "0123456789");
    if (start == 0 || digits == 0 || digits > 2 || word[start + digits])
        return false;
    *power += (int)strtol(word + start, NULL, 10);
    return true;
}

/* Takes the multipliers out of a term, wherever they stand: "Metric tons, thousand". */
static rc_text strip_multipliers(const char *term, int *power)
{
    rc_text name = {""};
    while (*(term += strspn(term, " ,"))) {
        int length = (int)strcspn(term, " ,");
        rc_text word = rc_say("%.*s", length, term);
        if (!is_multiplier(word.text, power) &&
            !(*power && !*name.text && is_word(word.text, "of")))
            name = rc_say("%s%s%s", name.text, *name.text ? " " : "", word.text);
        term += length;
    }
    return name;
}

typedef struct parser {
    const rc_reading *readings;
    const struct ambiguous_unit *ambiguous;
    rc_text culprit;
} parser;

static bool find_or_read(parser *p, measure *size, const char *name)
{
    if (find_name(size, name))
        return true;
    const struct ambiguous_unit *ambiguous = find_ambiguous(name);
    if (!ambiguous)
        return false;
    for (const rc_reading *reading = p->readings; reading; reading = reading->next) {
        int power = 0;
        if (find_ambiguous(reading->spelling) == ambiguous &&
            find_name(size, strip_multipliers(reading->meaning, &power).text)) {
            size->power += power;
            return true;
        }
    }
    p->ambiguous = ambiguous;
    p->culprit = rc_say("%s", name);
    return false;
}

/* "kt CO2", "tC", "tonnes of carbon", "m3 CH4". */
static bool find_substance(parser *p, measure *size, rc_substance *gas, const char *name)
{
    for (size_t i = 0; i < RC_COUNT(substances); i++) {
        rc_text suffix;
        for (const char *list = substances[i].suffixes; rc_next_alias(&list, &suffix);) {
            int length = (int)strlen(name) - (int)strlen(suffix.text);
            if (length <= 0 || strcmp(name + length, suffix.text) != 0)
                continue;
            length -= name[length - 1] == ' ' || name[length - 1] == '-';
            length -= length > 3 && strncmp(name + length - 3, " of", 3) == 0 ? 3 : 0;
            if (!find_or_read(p, size, rc_say("%.*s", length, name).text))
                continue;
            if (size->dimension == RC_MASS)
                size->dimension = substances[i].dimension;
            else if (size->dimension != RC_VOLUME || substances[i].dimension == RC_CARBON)
                continue;
            *gas = substances[i].gas;
            return true;
        }
    }
    return false;
}

static bool parse_term(parser *p, measure *size, rc_substance *gas, const char *term)
{
    int power = 0;
    rc_text name = strip_multipliers(term, &power);
    if (!find_or_read(p, size, name.text) && !find_substance(p, size, gas, name.text))
        return false;
    size->power += power;
    return abs(size->power) <= 40;
}

/* Spells superscripts, subscripts and unbreakable spaces in ASCII, and "per" as "/". */
static rc_text plain_spelling(const char *text)
{
    static const char *const swaps[][2] = {
        {"10\u00B3", "10^3"}, {"10\u2076", "10^6"}, {"10\u2079", "10^9"}, {"\u00B3", "3"},
        {"\u2082", "2"},      {"\u2084", "4"},      {"\u00A0", " "},      {"\u202F", " "},
        {"\u2019", "'"},      {" per ", "/"},       {"\n", " "},          {"\t", " "}};
    rc_text plain;
    size_t length = 0;
    while (*text && length < RC_TEXT_SIZE - 8) {
        size_t i = 0;
        while (i < RC_COUNT(swaps) && strncmp(text, swaps[i][0], strlen(swaps[i][0])) != 0)
            i++;
        if (i == RC_COUNT(swaps)) {
            plain.text[length++] = *text++;
            continue;
        }
        for (const char *c = swaps[i][1]; *c; c++)
            plain.text[length++] = *c;
        text += strlen(swaps[i][0]);
    }
    plain.text[length] = '\0';
    return plain;
}

static rc_text unknown_unit(const char *text)
{
    const char *common =
        "kt;TJ;PJ;GJ;Gg;Mt;ktoe;Mtoe;GWh;TWh;TBtu;m3;tonnes;barrels;litres;"
        "thousand tonnes;thousand barrels;thousand short tons;million cubic feet;"
        "million m3;TJ/kt;TJ/Gg;GJ/t;MJ/kg;MJ/m3;kg/TJ;million Btu/barrel;"
        "million Btu/short ton;t C/TJ;kg C/GJ;Tg C/QBtu;kt C;kt CO2;t CO2/TJ;fraction";
    rc_guess guess = {.name = text};
    rc_text name, best;
    rc_normalise_ascii(&name, text, false);
    if (strstr(name.text, "co2e"))
        return rc_say("\"%s\" rests on a warming potential; give the mass of the gas itself", text);
    while (rc_next_alias(&common, &name)) {
        rc_guess_try(&guess, name.text);
        if (guess.best == name.text) {
            best = name;
            guess.best = best.text;
        }
    }
    return rc_say("unknown unit \"%s\"%s", text,
                  rc_guess_hint(&guess, "write one such as \"kt\", \"TJ\" or \"ktoe\"").text);
}

static double power_of_ten(int power)
{
    double result = 1;
    while (power-- > 0)
        result *= 10;
    return result;
}

bool rc_unit_parse(rc_unit *unit, const char *text, const rc_reading *readings, rc_text *problem)
{
    parser p = {.readings = readings};
    measure top = {RC_PURE, 1, 0}, bottom = top;
    rc_substance top_gas = 0, bottom_gas = 0;
    rc_text plain = plain_spelling(text);
    char *slash = strchr(plain.text, '/');
    if (slash)
        *slash = '\0';
    bool has_bottom = !slash || parse_term(&p, &bottom, &bottom_gas, slash + 1);
    /* Anywhere else "mg" is more likely a slip for "Mg". */
    if (rc_has_length_or_count(bottom.dimension) && strncmp(plain.text, "mg", 2) == 0) {
        *plain.text = ' ';
        bottom.power += 3;
    }
    if (*text && !(parse_term(&p, &top, &top_gas, plain.text) && has_bottom)) {
        *problem = p.ambiguous ? rc_say("\"%s\" is ambiguous; write %s", p.culprit.text,
                                        p.ambiguous->readings)
                               : unknown_unit(text);
        return false;
    }
    bool is_bare = top.dimension == RC_PURE && top.power == 0 && !slash;
    *unit = (rc_unit){.name = is_bare ? "" : text,
                      .times = top.mantissa * power_of_ten(top.power - bottom.power),
                      .over = bottom.mantissa * power_of_ten(bottom.power - top.power),
                      .dimension = top.dimension - bottom.dimension,
                      .substance = top_gas - bottom_gas,
                      .per = bottom.dimension};
    return true;
}

bool rc_unit_in_english(const rc_vocabulary *vocabulary, const char *text, rc_text *english)
{
    return rc_translate_unit(vocabulary, plain_spelling(text).text, english);
}

bool rc_unit_read(rc_unit *unit, const char *text, const rc_reading *readings,
                  const rc_vocabulary *vocabulary, rc_text *problem)
{
    rc_text english, its_problem;
    if (rc_unit_parse(unit, text, readings, problem))
        return true;
    const char *multiples = rc_translate_start(vocabulary, "ambiguous_unit", text);
    if (multiples)
        *problem = rc_say("\"%s\" is ambiguous; write its multiple as %s", text, multiples);
    if (!rc_unit_in_english(vocabulary, text, &english))
        return false;
    if (!rc_unit_parse(unit, english.text, readings, &its_problem)) {
        *problem = rc_say("\"%s\" is read as \"%s\": %s", text, english.text, its_problem.text);
        return false;
    }
    unit->name = *unit->name ? text : "";
    return true;
}

rc_text rc_base_unit(rc_dimension dimension)
{
    static const struct {
        rc_dimension base;
        const char *name;
    } bases[] = {{RC_CO2, "kt CO2"},         {RC_CARBON, "kt C"}, {RC_ENERGY, "TJ"},
                 {RC_VOLUME, "thousand m3"}, {RC_MASS, "kt"},     {RC_LENGTH, "km"},
                 {RC_ITEMS, "count"}};
    rc_text top = {""}, bottom = {""};
    for (size_t i = 0; i < RC_COUNT(bases); i++) {
        int exponent = rc_exponent(dimension, bases[i].base);
        for (; exponent > 0; exponent--)
            top = rc_say("%s%s%s", top.text, *top.text ? "*" : "", bases[i].name);
        for (; exponent < 0; exponent++)
            bottom = rc_say("%s/%s", bottom.text, bases[i].name);
    }
    return rc_say("%s%s", *top.text || !*bottom.text ? top.text : "1", bottom.text);
}
