/*
 * Nothing can interrupt WebAssembly, and a count hook would slow Lua by a third. So steps.sed makes
 * Lua call os_step wherever it could loop, and that gives the timer its ticks.
 */
#ifndef REFCARBON_STEPS_H
#define REFCARBON_STEPS_H

extern int os_steps_left;
void os_look_at_clock(void);

static inline void os_step(void)
{
    if (__builtin_expect(--os_steps_left < 0, 0))
        os_look_at_clock();
}

#endif
