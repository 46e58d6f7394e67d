/* The tree of categories, and the flow that holds the fuel of each. */
#include "catalogue/catalogue.h"

enum { DEEPEST = 24, LONGEST_CODE = 200, FIRST_CATEGORY_FLOW = 1 << 16 };

static const char *code_of(const rc_flow *flow)
{
    static const char *const bunkers[RC_FLOWS] = {
        [RC_BUNKERS] = "1.D.1", [RC_AVIATION_BUNKERS] = "1.D.1.a", [RC_MARINE_BUNKERS] = "1.D.1.b"};
    return flow->category ? flow->category : bunkers[flow->order];
}

static rc_sector sector_of(const rc_category *category)
{
    static const char *const codes[] = {
        [RC_COMBUSTION] = "1.A", [RC_FUGITIVE] = "1.B", [RC_MEMO] = "1.D"};
    for (rc_sector sector = RC_COMBUSTION; sector <= RC_MEMO; sector++)
        if (strcmp(category->code, codes[sector]) == 0)
            return sector;
    return category->parent ? category->parent->sector : RC_ELSEWHERE;
}

/* Fuel that is burnt outside 1.A and the bunkers counts in neither approach. */
static rc_flow flow_of(const rc_category *category)
{
    const rc_flow *whole = category->parent ? category->parent->flow.whole : NULL;
    for (const rc_flow *fixed = rc_flows; fixed < rc_flows + RC_REFINERY_INPUT; fixed++)
        if (code_of(fixed) && strcmp(code_of(fixed), category->code) == 0)
            whole = fixed;
    rc_flow flow = {.id = category->code,
                    .role = category->sector == RC_COMBUSTION ? RC_BURNT : RC_SUPPLY,
                    .order = FIRST_CATEGORY_FLOW + category->index};
    if (whole)
        flow = *whole;
    flow.whole = whole;
    flow.in = category;
    flow.category = category->code;
    return flow;
}

/* The categories that a name may stand for. */
typedef struct readings {
    const rc_category *exact, *last, *sibling;
    size_t count;
} readings;

static void consider(readings *r, const rc_category *category, const rc_name *name,
                     const rc_category *parent)
{
    r->count++;
    r->last = category;
    if (strcmp(category->code, name->text) == 0)
        r->exact = category;
    if (category->parent == parent)
        r->sibling = category;
}

static readings readings_of(const rc_category *own, const rc_name *name, const rc_category *parent)
{
    readings r = {0};
    for (const rc_category *each = name->key->category; each; each = each->namesake)
        consider(&r, each, name, parent);
    for (; own; own = own->next)
        if (strcmp(own->name->key->text, name->key->text) == 0)
            consider(&r, own, name, parent);
    return r;
}

const rc_category *rc_category_named(const rc_library *library, const rc_category *own,
                                     const rc_name *name)
{
    readings r = readings_of(own, name, NULL);
    if (r.count > 0)
        return r.count == 1 ? r.last : r.exact;
    const rc_flow *flow = rc_library_meaning(name)->key->flow;
    return flow ? library->category_of[flow->order] : NULL;
}

const rc_category *rc_category_coded(const rc_library *library, const char *code)
{
    const rc_name *name = rc_map_get(&library->names, code, strlen(code));
    return name ? readings_of(NULL, name, NULL).exact : NULL;
}

/* The deepest category whose code the name starts with, or whose title it is. */
static const rc_category *nearest(const rc_library *library, const rc_category *list,
                                  const rc_name *name, const rc_category *best)
{
    for (; list; list = list->next) {
        const char *code = list->name->key->text;
        rc_text title;
        library->normalise(&title, list->title, false);
        bool fits = strncmp(name->key->text, code, strlen(code)) == 0 ||
                    strcmp(name->key->text, title.text) == 0;
        if (fits && (!best || list->depth > best->depth))
            best = list;
    }
    return best;
}

void rc_unknown_category(const rc_library *library, const rc_category *own, rc_log *log,
                         const rc_origin *origin, const char *text)
{
    const rc_name *name = rc_look_up(library, log->arena, text);
    readings r = readings_of(own, name, NULL);
    if (r.count > 1) {
        rc_error(log, origin, "the category \"%s\" has several readings; write it as \"%s\" is",
                 text, r.last->code);
        return;
    }
    const rc_category *near =
        nearest(library, own, name, nearest(library, library->categories, name, NULL));
    rc_text hint = near && near->depth > 1
                       ? rc_say("the nearest is %s (%s). Write a code", near->code, near->title)
                       : rc_say("write a code such as 1.A.2.f");
    rc_error(log, origin,
             "unknown category \"%s\"; %s of the reporting tables, or define yours in a table "
             "with the header category,title,parent",
             text, hint.text);
}

static bool check_place(rc_log *log, const rc_category *given, const rc_name *name,
                        const rc_category *parent, const rc_category *same)
{
    const rc_origin *origin = &given->origin;
    const rc_flow *flow = name->key->flow;
    if (!*name->key->text || strlen(given->code) > LONGEST_CODE)
        return rc_error(log, origin,
                        "\"%.40s\" cannot be a category; give a code such as 1.A.1.a.x",
                        given->code);
    if (same)
        return rc_error(log, origin, "%s is already defined, %s%s (%s); choose another code",
                        same->code, same->parent ? "under " : "at the top",
                        same->parent ? same->parent->code : "", rc_place(&same->origin).text);
    if (flow && !(code_of(flow) && strcmp(code_of(flow), given->code) == 0))
        return rc_error(log, origin, "\"%s\" already names the flow %s; choose another code",
                        given->code, flow->id);
    if (!parent && strncmp(given->code, "1.", 2) == 0)
        return rc_error(log, origin,
                        "%s has no parent, so it would be in no total of the energy sector; give "
                        "the category above it",
                        given->code);
    return !parent || parent->depth < DEEPEST ||
           rc_error(log, origin, "%s lies more than %d levels deep; give it a higher parent",
                    given->code, DEEPEST);
}

rc_category *rc_new_category(const rc_library *library, const rc_category *own, rc_log *log,
                             const rc_category *given, const char *parent_code)
{
    const rc_category *parent =
        parent_code ? rc_category_named(library, own, rc_look_up(library, log->arena, parent_code))
                    : NULL;
    if (parent_code && !parent) {
        rc_unknown_category(library, own, log, &given->origin, parent_code);
        return NULL;
    }
    const rc_name *name = rc_look_up(library, log->arena, given->code);
    readings r = readings_of(own, name, parent);
    if (r.sibling || !check_place(log, given, name, parent, r.exact))
        return NULL;

    rc_category *category = RC_NEW(log->arena, rc_category);
    *category = (rc_category){.code = given->code,
                              .title = given->title ? given->title : given->code,
                              .origin = given->origin,
                              .is_own = given->is_own,
                              .parent = parent,
                              .depth = parent ? parent->depth + 1 : 1,
                              .index = library->category_count,
                              .name = name};
    for (; own; own = own->next)
        category->index++;
    category->sector = sector_of(category);
    category->flow = flow_of(category);
    return category;
}

bool rc_library_add_category(rc_library *library, const rc_category *given, const char *parent)
{
    size_t errors = library->log.errors;
    rc_key *key = (rc_key *)rc_add_name(library, given->code)->key;
    rc_category *category = rc_new_category(library, NULL, &library->log, given, parent);
    if (!category)
        return library->log.errors == errors;
    category->namesake = key->category;
    key->category = category;
    *library->categories_end = category;
    library->categories_end = &category->next;
    library->category_count++;
    const rc_flow *whole = category->flow.whole;
    if (whole && !library->category_of[whole->order])
        library->category_of[whole->order] = category;
    return true;
}
