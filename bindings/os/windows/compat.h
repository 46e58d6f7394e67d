/* Comes before every file of ours, so that MinGW takes what was written for POSIX. */
#ifndef REFCARBON_COMPAT_H
#define REFCARBON_COMPAT_H

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>

/* The build links MinGW's own printf, which has C99's formats. */
#define __printf__ __gnu_printf__ /* NOLINT(bugprone-reserved-identifier) */

/* MinGW's macros for these warn of a conversion that they do not make. */
#undef isfinite
#undef isinf
#undef isnan
#undef signbit
#define isfinite __builtin_isfinite
#define isinf __builtin_isinf
#define isnan __builtin_isnan
#define signbit __builtin_signbit

/* No signal reaches a thread, so there is none to block. */
#undef pthread_sigmask
#define sigset_t int
#define sigfillset(set) (void)(*(set) = 0)
#define pthread_sigmask(how, set, old) ((void)(set), (void)(old))

#endif
