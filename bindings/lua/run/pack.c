/* Plain data as bytes, to pass from one Lua state to another. The bytes never leave the process. */
#include "lua/run/run.h"

#define PACKER "refcarbon.packer"

typedef enum tag { END, FALSE, TRUE, INTEGER, FLOAT, STRING, TABLE, ADDRESS, ORIGIN } tag;

typedef struct packer {
    lua_State *L;
    const rc_memory *memory;
    file_bytes bytes;
} packer;

static int close_packer(lua_State *L)
{
    packer *self = lua_touserdata(L, 1);
    bytes_free(&self->bytes, self->memory);
    return 0;
}

static void put(packer *self, tag kind, const void *data, size_t size)
{
    char *out = bytes_reserve(&self->bytes, self->memory, size + 1);
    *out = (char)kind;
    memcpy(out + 1, data, size);
    self->bytes.size += size + 1;
}

static void put_string(packer *self, const char *text, size_t length)
{
    put(self, STRING, &length, sizeof length);
    bytes_add(&self->bytes, self->memory, text, length + 1);
}

static void put_origin(packer *self, const rc_origin *origin)
{
    put(self, ORIGIN, origin, sizeof *origin);
    put_string(self, origin->file, strlen(origin->file));
    if (origin->sheet)
        put_string(self, origin->sheet, strlen(origin->sheet));
}

/* NOLINTNEXTLINE(misc-no-recursion): the bindings' own data is shallow */
static void pack(packer *self, int index)
{
    lua_State *L = self->L;
    int type = lua_type(L, index);
    if (type == LUA_TBOOLEAN) {
        put(self, lua_toboolean(L, index) ? TRUE : FALSE, "", 0);
    } else if (lua_isinteger(L, index)) {
        put(self, INTEGER, &(lua_Integer){lua_tointeger(L, index)}, sizeof(lua_Integer));
    } else if (type == LUA_TNUMBER) {
        put(self, FLOAT, &(lua_Number){lua_tonumber(L, index)}, sizeof(lua_Number));
    } else if (type == LUA_TSTRING) {
        put_string(self, lua_tostring(L, index), (size_t)lua_rawlen(L, index));
    } else if (type == LUA_TLIGHTUSERDATA) {
        put(self, ADDRESS, &(void *){lua_touserdata(L, index)}, sizeof(void *));
    } else if (test_origin(L, index)) {
        put_origin(self, test_origin(L, index));
    } else if (type == LUA_TTABLE) {
        luaL_checkstack(L, 4, NULL);
        put(self, TABLE, "", 0);
        for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
            pack(self, lua_gettop(L) - 1);
            pack(self, lua_gettop(L));
        }
        put(self, END, "", 0);
    } else {
        luaL_error(L, "a %s cannot pass between threads", lua_typename(L, type));
    }
}

/* Pushes the packer, which frees the bytes unless they are taken from it. */
static packer *push_packer(lua_State *L, int index)
{
    index = lua_absindex(L, index);
    packer *self = new_object(L, PACKER, sizeof *self, 0);
    *self = (packer){.L = L, .memory = &host_of(L)->uncounted};
    pack(self, index);
    return self;
}

void push_packed(lua_State *L, int index)
{
    packer *self = push_packer(L, index);
    lua_pushlstring(L, self->bytes.data, self->bytes.size);
    bytes_free(&self->bytes, self->memory);
    lua_remove(L, -2);
}

char *packed(lua_State *L, int index, size_t *size)
{
    packer *self = push_packer(L, index);
    char *bytes = self->bytes.data;
    *size = self->bytes.size;
    self->bytes = (file_bytes){0};
    lua_pop(L, 1);
    return bytes;
}

static void *take(const char **at, void *value, size_t size)
{
    *at += size;
    return memcpy(value, *at - size, size);
}

static const char *take_string(const char **at, size_t *length)
{
    take(at, length, sizeof *length);
    *at += *length + 1;
    return *at - *length - 1;
}

static void unpack_origin(lua_State *L, const char **at)
{
    rc_origin origin;
    size_t length = 0;
    take(at, &origin, sizeof origin);
    ++*at;
    origin.file = take_string(at, &length);
    if (origin.sheet) {
        ++*at;
        origin.sheet = take_string(at, &length);
    }
    origin = kept_origin(L, &origin);
    push_origin(L, &origin);
}

/* False at the end of a table. NOLINTNEXTLINE(misc-no-recursion): as in pack */
static bool unpack(lua_State *L, const char **at)
{
    union {
        lua_Integer integer;
        lua_Number number;
        void *address;
        size_t length;
    } value;
    const tag kind = (tag) * (*at)++;
    if (kind == FALSE || kind == TRUE) {
        lua_pushboolean(L, kind == TRUE);
    } else if (kind == INTEGER) {
        lua_pushinteger(L, *(lua_Integer *)take(at, &value.integer, sizeof value.integer));
    } else if (kind == FLOAT) {
        lua_pushnumber(L, *(lua_Number *)take(at, &value.number, sizeof value.number));
    } else if (kind == STRING) {
        const char *text = take_string(at, &value.length);
        lua_pushlstring(L, text, value.length);
    } else if (kind == ADDRESS) {
        lua_pushlightuserdata(L, *(void **)take(at, &value.address, sizeof value.address));
    } else if (kind == ORIGIN) {
        unpack_origin(L, at);
    } else if (kind == TABLE) {
        luaL_checkstack(L, 4, NULL);
        for (lua_newtable(L); unpack(L, at); lua_rawset(L, -3))
            unpack(L, at);
    }
    return kind != END;
}

void push_unpacked(lua_State *L, const char *bytes)
{
    unpack(L, &bytes);
}

void open_pack(lua_State *L)
{
    new_class(L, PACKER, (luaL_Reg[]){{NULL, NULL}}, close_packer);
}
