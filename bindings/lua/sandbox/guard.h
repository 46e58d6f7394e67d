/* The limits on a script's time and memory, for one Lua state. */
#ifndef REFCARBON_GUARD_H
#define REFCARBON_GUARD_H

#include "lua/core/core.h"
#include "os/os.h"

#include <signal.h>
#include <stdatomic.h>

typedef struct script_limits {
    double seconds, megabytes; /* for each call; 0 for none */
} script_limits;

/* How another thread stops a state's scripts. It gives the reason first. */
typedef struct cancellation {
    atomic_bool is_set;
    rc_text reason;
} cancellation;

/* Zero it, but for `cancel`. It must outlive its Lua state, and stay on that one's thread. */
typedef struct lua_guard {
    const cancellation *cancel; /* may be NULL */
    script_limits limits;
    os_timer timer;
    lua_State *volatile running;
    volatile sig_atomic_t ticks_left; /* of the innermost call; INT_MAX while no clock runs */
    volatile sig_atomic_t ticks, is_interrupted, ticks_since_cancelled;
    int allowed_ticks;
    size_t used, ceiling, allowed_bytes;
    size_t refused; /* the size of the block that was last refused and not granted since */
    rc_text too_slow, too_large, first_place;
} lua_guard;

lua_State *guard_new_state(lua_guard *guard); /* NULL if there is no memory */
void guard_close_state(lua_guard *guard, lua_State *L);
/* NULL under a stock Lua, which has no limits. */
lua_guard *guard_of(lua_State *L);
void guard_set_limits(lua_State *L, script_limits limits);

core_part open_guard;

#endif
