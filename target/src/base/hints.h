/* What a compiler cannot know about where the time goes. */
#ifndef INKROM_HINTS_H
#define INKROM_HINTS_H

/* On the ARM610 each turn of a loop costs four cycles, and so does every second instruction that is
 * not yet in the cache. So a long loop is best UNROLLED, and a short one ROLLED. */
#if defined(INKROM_ARM610) && !defined(__OPTIMIZE_SIZE__)
#define UNROLLED _Pragma("unroll 4")
#define ROLLED _Pragma("nounroll")
#else
#define UNROLLED
#define ROLLED
#endif

/* Keeps a function out of its caller, which then has the registers and the cache to itself. */
#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define APART __attribute__((noinline))
#else
#define APART
#endif

#endif
