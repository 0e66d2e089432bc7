/* Logarithms and powers of vectors, good to about 1e-15 times the exponent. Unlike a library's they inline, and give a lane the
 * same bits wherever it stands. The polynomials are Chebyshev fits, in Estrin's form to shorten the chain of dependent steps. */
#ifndef EMAX_VECTOR_MATH_H
#define EMAX_VECTOR_MATH_H

#include "core/simd.h"

/* 2^x is scale * (1 + rest). Keeping the parts lets a caller subtract 1 without cancellation. */
typedef struct power_parts {
    vec scale, rest;
} power_parts;

#if LANES == 8
#include "core/vector_math_avx512.h"
#else
/* For positive normal numbers; what anything else gives, exp2_parts makes finite. */
INLINE vec log2_of(vec x) {
    const uint64_t root_half = 0x3FE6A09E667F3BCD, one = 0x3FF0000000000000, fraction = 0x000FFFFFFFFFFFFF;
    vec_bits shifted = (vec_bits)x + (one - root_half);
    vec exponent = (vec)((shifted >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
    vec mantissa = (vec)((shifted & fraction) + root_half);
    vec s = (mantissa - 1) / (mantissa + 1), z = s * s, z2 = z * z;
    vec low = (2.885390081777927 + z * 0.9617966939243343) + z2 * (0.5770780172464439 + z * 0.4121984020294519);
    vec high = (0.3206163895036508 + z * 0.26144420376798555) + z2 * 0.24291664882901742;
    return exponent + s * (low + z2 * z2 * high);
}

/* x is clamped to [-900, 900], which leaves room to multiply the result. */
INLINE power_parts exp2_parts(vec x) {
    const double rounder = 0x1.8p52 + 1023;
    x = clamp(x, -900, 900);
    vec rounded = x + rounder, r = x - (rounded - rounder), r2 = r * r, r4 = r2 * r2;
    vec low = (0.6931471805599462 + r * 0.24022650695910075) + r2 * (0.05550410866465167 + r * 0.009618129107618665);
    vec middle =
        (0.0013333558200794592 + r * 0.00015403530424776529) + r2 * (1.5252672924850737e-05 + r * 1.3215451633221434e-06);
    vec high = 1.0205905413765595e-07 + r * 7.070977866508139e-09;
    return (power_parts){(vec)((vec_bits)rounded << 52), r * (low + r4 * (middle + r4 * high))};
}
#endif

#endif
