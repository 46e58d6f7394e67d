/* Stores the data rows of a run. */
#include "lua/core/dataset.h"

#include <string.h>

const char *const data_role_names[] = {"imported", "own", "replacing", NULL};

lua_dataset *check_dataset(lua_State *L, int index)
{
    host_of(L);
    return luaL_checkudata(L, index, DATASET_CLASS);
}

/* core.dataset(library, code_of, units) */
static int new_dataset(lua_State *L)
{
    rc_library *library = check_library(L, 1)->library;
    lua_units *units = check_units(L, 3);
    lua_dataset *self = new_object(L, DATASET_CLASS, sizeof *self, 2);
    self->host = host_of(L);
    self->arena.memory = &self->host->counted;
    self->units = units;
    self->own.library = library;
    self->store = &self->own;
    for (int i = 1; i <= 2; i++) {
        lua_pushvalue(L, i);
        lua_setiuservalue(L, -2, i);
    }
    return 1;
}

static int collect_dataset(lua_State *L)
{
    lua_dataset *self = lua_touserdata(L, 1);
    bytes_free(&self->key, self->arena.memory);
    bytes_free(&self->own.labels, self->arena.memory);
    rc_arena_free(&self->arena);
    return 0;
}

const data_year *dataset_find(const data_store *store, const char *code, int year)
{
    const uintptr_t key[] = {(uintptr_t)rc_map_get(&store->by_code, code, strlen(code)),
                             (uintptr_t)year};
    return rc_map_get(&store->by_year, key, sizeof key);
}

static data_country *country_of(lua_State *L, lua_dataset *self, const file_cell *label)
{
    data_country *country = rc_map_get(&self->by_label, label->text, label->length);
    if (country)
        return country;
    lua_getiuservalue(L, 1, 2);
    lua_pushlstring(L, label->text, label->length);
    lua_call(L, 1, 1);
    const char *code = host_intern(host_of(L), lua_tostring(L, -1), (size_t)lua_rawlen(L, -1));
    lua_pop(L, 1);
    void **slot = rc_map_at(&self->own.by_code, &self->arena, code, strlen(code));
    if (!*slot) {
        country = rc_alloc(&self->arena, sizeof *country);
        *country = (data_country){.next = self->own.countries, .code = code};
        *slot = self->own.countries = country;
    }
    return *rc_map_at(&self->by_label, &self->arena, label->text, label->length) = *slot;
}

data_year *dataset_year(lua_State *L, lua_dataset *self, const file_cell *label, int year)
{
    data_country *country = country_of(L, self, label);
    const uintptr_t key[] = {(uintptr_t)country, (uintptr_t)year};
    void **slot = rc_map_at(&self->own.by_year, &self->arena, key, sizeof key);
    if (!*slot) {
        data_year *added = rc_alloc(&self->arena, sizeof *added);
        *added = (data_year){.next = country->years, .country = country->code, .year = year};
        *slot = country->years = added;
    }
    return *slot;
}

bool dataset_basis(data_year *year, const char *text, rc_text *problem)
{
    rc_basis basis = RC_UNSTATED;
    if (!parse_basis(text, &basis, problem))
        return false;
    *problem = rc_say("%s, %d is stated to be both net and gross; read the two apart",
                      year->country, year->year);
    year->basis = year->basis ? year->basis : basis;
    return year->basis == basis;
}

static data_labels *new_labels(lua_dataset *self, const data_texts *texts, const rc_origin *origin,
                               rc_text *problem)
{
    data_labels labels = {.file = origin->file, .sheet = origin->sheet, .role = self->role};
    if (texts->fuel->length == 0 || texts->flow->length == 0) {
        *problem = rc_say("the row names no %s; fill in every row's own",
                          texts->fuel->length ? "flow" : "fuel");
        return NULL;
    }
    if (!read_basis(self->host->vocabulary, texts->basis->text, &labels.basis, problem) ||
        (texts->unit->length > 0 &&
         !(labels.unit = find_unit(self->host, self->units, texts->unit->text, texts->unit->length,
                                   problem))))
        return NULL;
    labels.fuel_text = host_intern(self->host, texts->fuel->text, texts->fuel->length);
    labels.flow_text = host_intern(self->host, texts->flow->text, texts->flow->length);
    labels.fuel = rc_name_of(self->own.library, labels.fuel_text);
    labels.flow = rc_name_of(self->own.library, labels.flow_text);
    labels.number = (uint32_t)(self->own.labels.size / sizeof(data_labels *));
    data_labels *kept = memcpy(rc_alloc(&self->arena, sizeof labels), &labels, sizeof labels);
    bytes_add(&self->own.labels, self->arena.memory, &kept, sizeof(data_labels *));
    return kept;
}

static bool are_labels_of(const data_labels *labels, const file_cell *const cells[4],
                          const rc_origin *origin)
{
    const char *text = labels->texts;
    for (size_t i = 0; i < 4; text += labels->lengths[i++] + 1)
        if (cells[i]->length != labels->lengths[i] ||
            (cells[i]->length && memcmp(cells[i]->text, text, cells[i]->length) != 0))
            return false;
    return labels->file == origin->file && labels->sheet == origin->sheet;
}

static data_labels *look_up(lua_dataset *self, const data_texts *texts,
                            const file_cell *const cells[4], const rc_origin *origin,
                            rc_text *problem)
{
    const char *const where[] = {origin->file, origin->sheet, data_role_names[self->role]};
    self->key.size = 0;
    bytes_add(&self->key, self->arena.memory, where, sizeof where);
    for (size_t i = 0; i < 4; i++)
        bytes_add(&self->key, self->arena.memory, cells[i]->text, cells[i]->length + 1);
    data_labels *labels = rc_map_get(&self->labels, self->key.data, self->key.size);
    if (labels || !(labels = new_labels(self, texts, origin, problem)))
        return labels;
    labels->texts =
        rc_copy(&self->arena, self->key.data + sizeof where, self->key.size - sizeof where);
    for (size_t i = 0; i < 4; i++)
        labels->lengths[i] = cells[i]->length;
    return *rc_map_at(&self->labels, &self->arena, self->key.data, self->key.size) = labels;
}

/* A table of millions of rows has only hundreds of these, mostly in the same order each year. */
const data_labels *dataset_labels(lua_dataset *self, const data_texts *texts,
                                  const rc_origin *origin, bool needs_unit, rc_text *problem)
{
    const file_cell *const cells[] = {texts->flow, texts->fuel, texts->unit, texts->basis};
    data_labels *labels = self->last ? self->last->follower : NULL;
    if (!labels || labels->role != self->role || !are_labels_of(labels, cells, origin))
        labels = look_up(self, texts, cells, origin, problem);
    if (self->last)
        self->last->follower = labels;
    self->last = labels;
    if (!labels || labels->unit || !needs_unit)
        return labels;
    *problem = rc_say("the row has no unit; give one in a \"unit\" column, or with --unit");
    return NULL;
}

const data_extras *dataset_extras(lua_dataset *self, const data_extras *extras)
{
    if (!extras->detail && !extras->source && !extras->has_uncertainty && !extras->category &&
        !extras->technology)
        return NULL;
    data_extras *kept = rc_alloc(&self->arena, sizeof *kept);
    *kept = *extras;
    const char **texts[] = {&kept->detail, &kept->source, &kept->category, &kept->technology};
    for (size_t i = 0; i < COUNT(texts); i++)
        if (*texts[i]) {
            size_t length = strlen(*texts[i]);
            void **slot = rc_map_at(&self->extras, &self->arena, *texts[i], length);
            *texts[i] = *slot = *slot ? *slot : rc_copy(&self->arena, *texts[i], length);
        }
    kept->category_name = kept->category ? rc_name_of(self->own.library, kept->category) : NULL;
    kept->technology_name =
        kept->technology ? rc_name_of(self->own.library, kept->technology) : NULL;
    return kept;
}

const char *dataset_input(rc_input *input, const data_row *row)
{
    const data_labels *labels = row->labels;
    input->given = row->value;
    input->kind = RC_DATUM;
    input->origin = (rc_origin){labels->file, labels->sheet, row->line, row->column};
    if (row->extras) {
        input->source = row->extras->source;
        input->uncertainty = row->extras->uncertainty;
        input->has_uncertainty = row->extras->has_uncertainty;
    }
    return rc_input_init(input, labels->unit, labels->basis, row->keys);
}

static void pack_row(rc_arena *arena, data_chunk *chunk, const data_row *row)
{
    const size_t i = chunk->count;
    if (row->column && !chunk->columns)
        chunk->columns = rc_alloc(arena, CHUNK_ROWS * sizeof(uint16_t));
    if (row->extras && !chunk->extras)
        chunk->extras = rc_alloc(arena, CHUNK_ROWS * sizeof(data_extras *));
    if (chunk->columns)
        chunk->columns[i] = row->column;
    if (chunk->extras)
        chunk->extras[i] = row->extras;
    chunk->rows[i].value = row->value;
    chunk->rows[i].line = row->line;
    chunk->rows[i].labels = row->labels->number & 0x7FFFFFFU;
    chunk->rows[i].keys = row->keys & 0x1FU;
    chunk->count++;
}

const char *dataset_append(lua_dataset *self, data_year *year, const data_row *row)
{
    bool is_ordinary = !row->extras && row->value > -1e100 && row->value < 1e100;
    const char *problem = is_ordinary ? NULL : dataset_input(&(rc_input){.given = 0}, row);
    if (problem)
        return problem;
    if (!year->last || year->last->count == CHUNK_ROWS) {
        data_chunk *chunk = rc_alloc(&self->arena, sizeof *chunk);
        *(year->last ? &year->last->next : &year->first) = chunk;
        year->last = chunk;
    }
    pack_row(&self->arena, year->last, row);
    year->file = year->file ? year->file : row->labels->file;
    year->has_other_files |= year->file != row->labels->file;
    year->has_details |= row->extras && row->extras->detail;
    year->has_categories |= row->extras && row->extras->category;
    year->has_technologies |= row->extras && row->extras->technology;
    year->roles |= 1U << row->labels->role;
    year->count++;
    return NULL;
}

static file_cell check_cell(lua_State *L, int index)
{
    size_t length = 0;
    const char *text = luaL_optlstring(L, index, "", &length);
    return (file_cell){.text = text, .length = (uint32_t)length};
}

/* Of the arguments (dataset, country, year). */
static data_year *check_year(lua_State *L)
{
    file_cell country = check_cell(L, 2);
    return dataset_year(L, check_dataset(L, 1), &country, (int)luaL_checkinteger(L, 3));
}

/*
 * dataset:add(country, year, fuel, flow, value, unit, basis, origin, detail, source, uncertainty,
 * category, technology)
 */
static int add(lua_State *L)
{
    enum {
        FUEL = 4,
        FLOW,
        VALUE,
        UNIT,
        BASIS,
        ORIGIN,
        DETAIL,
        SOURCE,
        UNCERTAINTY,
        CATEGORY,
        TECHNOLOGY
    };
    lua_dataset *self = check_dataset(L, 1);
    data_year *year = check_year(L);
    file_cell cells[] = {check_cell(L, FUEL), check_cell(L, FLOW), check_cell(L, UNIT),
                         check_cell(L, BASIS)};
    luaL_argexpected(L, test_origin(L, ORIGIN), ORIGIN, "origin");
    rc_origin origin = *test_origin(L, ORIGIN);
    data_extras extras = {.detail = luaL_optstring(L, DETAIL, NULL),
                          .source = luaL_optstring(L, SOURCE, NULL),
                          .uncertainty = luaL_optnumber(L, UNCERTAINTY, 0),
                          .has_uncertainty = !lua_isnoneornil(L, UNCERTAINTY),
                          .category = luaL_optstring(L, CATEGORY, NULL),
                          .technology = luaL_optstring(L, TECHNOLOGY, NULL)};
    data_row row = {.line = origin.line,
                    .column = (uint16_t)origin.column,
                    .extras = dataset_extras(self, &extras)};
    rc_text problem;
    if (lua_type(L, VALUE) == LUA_TNUMBER) {
        row.value = lua_tonumber(L, VALUE);
    } else {
        file_cell value = check_cell(L, VALUE);
        row.keys = (uint8_t)number_parse(&value).keys;
        if (!row.keys)
            return lua_pushfstring(L, "\"%s\" is no number or notation key", value.text), 1;
    }
    row.labels = dataset_labels(self, &(data_texts){&cells[0], &cells[1], &cells[2], &cells[3]},
                                &origin, row.value != 0, &problem);
    lua_pushstring(L, row.labels ? dataset_append(self, year, &row) : problem.text);
    return 1;
}

/* dataset:mark(country, year, basis, failed) gives what is wrong, if anything. */
static int mark(lua_State *L)
{
    data_year *year = check_year(L);
    rc_text problem;
    bool is_sound = lua_isnoneornil(L, 4) || dataset_basis(year, luaL_checkstring(L, 4), &problem);
    year->failed |= lua_toboolean(L, 5);
    lua_pushstring(L, is_sound ? NULL : problem.text);
    return 1;
}

static int set_role(lua_State *L)
{
    check_dataset(L, 1)->role = (data_role)luaL_checkoption(L, 2, NULL, data_role_names);
    return 0;
}

/* dataset:drop(country, year, index) takes a row out of the year's balances. */
static int drop(lua_State *L)
{
    lua_Integer index = luaL_checkinteger(L, 4);
    for (data_chunk *chunk = check_year(L)->first; chunk; chunk = chunk->next, index -= CHUNK_ROWS)
        if (index >= 0 && index < CHUNK_ROWS)
            chunk->dropped |= 1U << index;
    return 0;
}

/* dataset:finish() ends the filling of the data and of its library, and gives an address. */
static int finish(lua_State *L)
{
    lua_dataset *self = check_dataset(L, 1);
    rc_library_finish(self->own.library);
    lua_pushlightuserdata(L, &self->own);
    return 1;
}

/* core.dataset_at(address) is the same data in another Lua state, as long as the first lasts. */
static int dataset_at(lua_State *L)
{
    lua_dataset *self = new_object(L, DATASET_CLASS, sizeof *self, 0);
    self->store = lua_touserdata(L, 1);
    return 1;
}

void open_dataset(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"dataset", new_dataset}, {"dataset_at", dataset_at}, {NULL, NULL}};
    static const luaL_Reg methods[] = {{"add", add},       {"drop", drop}, {"set_role", set_role},
                                       {"finish", finish}, {"mark", mark}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    new_class(L, DATASET_CLASS, methods, collect_dataset);
}
