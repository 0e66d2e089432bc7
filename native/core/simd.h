/* Vectors of doubles, as wide as the instruction set being compiled. Arithmetic uses the compiler's vector operators;
 * the rest comes from one header per instruction set. */
#ifndef EMAX_SIMD_H
#define EMAX_SIMD_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "core/compilers.h"

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t vec_bits __attribute__((vector_size(8 * LANES)));
typedef int32_t vec_index __attribute__((vector_size(4 * LANES)));
typedef double unaligned_vec __attribute__((vector_size(8 * LANES), aligned(8)));
typedef int32_t unaligned_index __attribute__((vector_size(4 * LANES), aligned(4)));

/* Neighbouring entries of a table. */
typedef struct vec_pair {
    vec lower, upper;
} vec_pair;

INLINE vec splat(double value) { return value - (vec){0}; }
INLINE vec load(const double *from) { return *(const unaligned_vec *)from; }
INLINE void store(double *to, vec value) { *(unaligned_vec *)to = value; }
INLINE void add_to(double *to, vec value) { store(to, load(to) + value); }

/* Truncates, so the values must fit. */
INLINE void store_index(int32_t *to, vec value) { *(unaligned_index *)to = CONVERT(value, vec_index); }

/* Lane l reads table[index[l]] and the entry after it. */
INLINE vec_pair gather_pairs(const double *table, const int32_t *index);

#if LANES >= 4
#include <immintrin.h>

/* This is _mm256_loadu2_m128d, which GCC has only since version 10. */
INLINE __m256d load_two_pairs(const double *upper, const double *lower) {
    return _mm256_blend_pd(_mm256_castpd128_pd256(_mm_loadu_pd(lower)), _mm256_broadcast_pd((const __m128d *)upper), 0xC);
}
#endif

/* In max_of and min_of, NaN in either argument gives the second. */
#if LANES == 8
#include "core/simd_avx512.h"
#elif LANES == 4
#include "core/simd_avx2.h"
#else
#include "core/simd_portable.h"
#endif

/* NaN gives the lower end, so that an index made from it is safe. */
INLINE vec clamp(vec value, double lowest, double highest) { return min_of(max_of(value, splat(lowest)), splat(highest)); }

/* Rounds a length up. */
INLINE int whole_vectors(int count) { return (count + LANES - 1) / LANES * LANES; }

INLINE vec lane_numbers(int first) {
    static const double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers) + first;
}

/* Each lane gets what the one below it had, or the one above it. The lane at the end keeps its own. */
#if LANES == 8
INLINE vec lanes_moved_up(vec a) { return SHUFFLE(vec_bits, a, a, 0, 0, 1, 2, 3, 4, 5, 6); }
INLINE vec lanes_moved_down(vec a) { return SHUFFLE(vec_bits, a, a, 1, 2, 3, 4, 5, 6, 7, 7); }
#elif LANES == 4
INLINE vec lanes_moved_up(vec a) { return SHUFFLE(vec_bits, a, a, 0, 0, 1, 2); }
INLINE vec lanes_moved_down(vec a) { return SHUFFLE(vec_bits, a, a, 1, 2, 3, 3); }
#else
INLINE vec lanes_moved_up(vec a) { return splat(a[0]); }
INLINE vec lanes_moved_down(vec a) { return splat(a[1]); }
#endif

INLINE double sum_of(vec value) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
        sum += value[lane];
    }
    return sum;
}

#endif
