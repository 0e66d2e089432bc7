/* What compilers and C libraries differ in. */
#ifndef EMAX_COMPILERS_H
#define EMAX_COMPILERS_H

#include <math.h>

/* Picks lanes by number from a followed by b. Before version 12, GCC takes the numbers as a vector of the type `lanes`. */
#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE(lanes, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(lanes, a, b, ...) __builtin_shuffle(a, b, (lanes){__VA_ARGS__})
#endif

/* Converts lane by lane. GCC has the builtin since version 9. */
#if defined(__clang__) || __GNUC__ >= 9
#define CONVERT(value, type) __builtin_convertvector(value, type)
#else
#define CONVERT(value, type)                                                             \
    ({                                                                                   \
        const __auto_type original = (value);                                            \
        type converted = {0};                                                            \
        for (unsigned lane = 0; lane < sizeof converted / sizeof converted[0]; lane++) { \
            converted[lane] = (__typeof__(converted[0]))original[lane];                  \
        }                                                                                \
        converted;                                                                       \
    })
#endif

/* The linker would take the pow of glibc 2.29, and the kernel would then not load on older systems. The first version of the
 * symbol runs the same code, and differs only in how it reports errors. */
#if defined(__GLIBC__) && defined(__x86_64__)
__asm__(".symver pow,pow@GLIBC_2.2.5");
#elif defined(__GLIBC__) && defined(__aarch64__)
__asm__(".symver pow,pow@GLIBC_2.17");
#endif

#endif
