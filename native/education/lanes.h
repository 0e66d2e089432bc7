/* Operations across the lanes of floats that only this kernel needs. */
#ifndef EMAX_EDUCATION_LANES_H
#define EMAX_EDUCATION_LANES_H

#include "core/simd_float.h"

/* A fold of halves does the work of a fold in fewer steps, by adding lanes that lie half a vector apart. */
#if LANES == 8
INLINE bool in_every_lane(float_mask lanes) { return lanes == 0xFFFF; }
INLINE floats smaller(floats a, floats b) { return _mm512_min_ps(a, b); }
INLINE floats fold_halves(floats a, floats b) {
    return SHUFFLE(float_bits, a, b, 0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23) +
           SHUFFLE(float_bits, a, b, 8, 9, 10, 11, 12, 13, 14, 15, 24, 25, 26, 27, 28, 29, 30, 31);
}
#elif LANES == 4
INLINE bool in_every_lane(float_mask lanes) { return _mm256_movemask_ps((__m256)lanes) == 0xFF; }
INLINE floats smaller(floats a, floats b) { return _mm256_min_ps(a, b); }
INLINE floats fold_halves(floats a, floats b) {
    return SHUFFLE(float_bits, a, b, 0, 1, 2, 3, 12, 13, 14, 15) + SHUFFLE(float_bits, a, b, 4, 5, 6, 7, 8, 9, 10, 11);
}
#else
INLINE bool in_every_lane(float_mask lanes) { return (lanes[0] & lanes[1] & lanes[2] & lanes[3]) != 0; }
INLINE floats smaller(floats a, floats b) { return choose(a < b, a, b); }
INLINE floats fold_halves(floats a, floats b) {
    return SHUFFLE(float_bits, a, b, 0, 1, 4, 5) + SHUFFLE(float_bits, a, b, 2, 3, 6, 7);
}
#endif

/* The total of each half of LANES vectors, in order. */
INLINE floats totals_of_halves(const floats *from) {
#if LANES == 8
    return fold(fold(fold(from[0], from[1]), fold(from[2], from[3])), fold(fold(from[4], from[5]), fold(from[6], from[7])));
#elif LANES == 4
    /* Folds would cross between the halves three times, which is slow. This crosses once. */
    floats early = _mm256_unpacklo_ps(from[0], from[1]) + _mm256_unpackhi_ps(from[0], from[1]);
    floats late = _mm256_unpacklo_ps(from[2], from[3]) + _mm256_unpackhi_ps(from[2], from[3]);
    floats by_half =
        SHUFFLE(float_bits, early, late, 0, 1, 8, 9, 4, 5, 12, 13) + SHUFFLE(float_bits, early, late, 2, 3, 10, 11, 6, 7, 14, 15);
    return SHUFFLE(float_bits, by_half, by_half, 0, 4, 1, 5, 2, 6, 3, 7);
#else
    return fold(from[0], from[1]);
#endif
}

#endif
