/* Vectors of floats, as wide as the instruction set being compiled, with logarithms and powers good to about 2e-7. */
#ifndef EMAX_SIMD_FLOAT_H
#define EMAX_SIMD_FLOAT_H

#include "core/simd.h"

enum { FLOAT_LANES = 2 * LANES };

typedef float floats __attribute__((vector_size(8 * LANES), aligned(4)));
typedef uint32_t float_bits __attribute__((vector_size(8 * LANES)));
typedef int32_t float_wholes __attribute__((vector_size(8 * LANES)));

INLINE floats all(float value) { return value - (floats){0}; }
INLINE floats *floats_at(float *from) { return (floats *)from; }
INLINE floats read_floats(const float *from) { return *(const floats *)from; }

/* A fold adds neighbouring lanes: those of a into the first half, and those of b into the second. */
#if LANES == 8
typedef __mmask16 float_mask;
INLINE float_mask reaches(floats a, floats b) { return _mm512_cmp_ps_mask(a, b, _CMP_GE_OQ); }
INLINE float_mask also_reaches(float_mask lanes, floats a, floats b) { return _mm512_mask_cmp_ps_mask(lanes, a, b, _CMP_GE_OQ); }
INLINE floats choose(float_mask lanes, floats yes, floats no) { return _mm512_mask_blend_ps(lanes, no, yes); }
INLINE floats larger(floats a, floats b) { return _mm512_max_ps(a, b); }
INLINE floats fold(floats a, floats b) {
    return SHUFFLE(float_bits, a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30) +
           SHUFFLE(float_bits, a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}
#else
typedef float_wholes float_mask;
INLINE float_mask reaches(floats a, floats b) { return a >= b; }
INLINE float_mask also_reaches(float_mask lanes, floats a, floats b) { return lanes & (a >= b); }
#if LANES == 4
INLINE floats choose(float_mask lanes, floats yes, floats no) { return _mm256_blendv_ps(no, yes, (__m256)lanes); }
INLINE floats larger(floats a, floats b) { return _mm256_max_ps(a, b); }
INLINE floats fold(floats a, floats b) { return (floats)_mm256_permute4x64_pd((__m256d)_mm256_hadd_ps(a, b), 0xD8); }
#else
INLINE floats choose(float_mask lanes, floats yes, floats no) {
    return (floats)((lanes & (float_mask)yes) | (~lanes & (float_mask)no));
}
INLINE floats larger(floats a, floats b) { return choose(a > b, a, b); }
INLINE floats fold(floats a, floats b) { return SHUFFLE(float_bits, a, b, 0, 2, 4, 6) + SHUFFLE(float_bits, a, b, 1, 3, 5, 7); }
#endif
#endif

INLINE float total_of(floats value) {
    for (int lanes = FLOAT_LANES; lanes > 1; lanes /= 2) {
        value = fold(value, value);
    }
    return value[0];
}

/* For positive normal numbers. The series is that of the inverse hyperbolic tangent. */
INLINE floats float_log2(floats x) {
    const uint32_t root_half = 0x3F3504F3, one = 0x3F800000, fraction = 0x007FFFFF;
    float_bits shifted = (float_bits)x + (one - root_half);
    floats exponent = CONVERT((float_wholes)(shifted >> 23) - 127, floats);
    floats mantissa = (floats)((shifted & fraction) + root_half), s = (mantissa - 1) / (mantissa + 1), z = s * s;
    return exponent + s * (2.88539008F + z * (0.961796694F + z * (0.577078016F + z * 0.4198F)));
}

/* x is clamped to [-120, 120]. */
INLINE floats float_exp2(floats x) {
    const float rounder = 0x1.8p23F + 127;
    x = -larger(-larger(x, all(-120)), all(-120));
    floats rounded = x + rounder, r = x - (rounded - rounder), r2 = r * r;
    floats high = (0.00961812911F + r * 0.00133335581F) + r2 * 0.000154035304F;
    return (floats)((float_bits)rounded << 23) * ((1 + r * 0.693147181F) + r2 * ((0.240226507F + r * 0.0555041087F) + r2 * high));
}

#endif
