/* The kernels' own vector powers in a bare loop, for this machine's widest instruction set. */
#include "core/crra.h"
#include "core/simd_float.h"
#include "emax.h"

/* Both work in place, on a count that is a multiple of 16, and keep the values near 1. */
EMAX_API void limit_powers(double *values, int32_t count, int32_t times) {
    const crra utility = crra_of(1.3, 1);
    for (int time = 0; time < times; time++) {
        for (int i = 0; i < count; i += LANES) {
            store(values + i, crra_log_consumption(utility, 1.1, load(values + i)));
        }
        for (int i = 0; i < count; i += LANES) {
            store(values + i, crra_consumption_at(utility, load(values + i)));
        }
    }
}

EMAX_API void limit_float_powers(float *values, int32_t count, int32_t times) {
    for (int time = 0; time < times; time++) {
        for (int i = 0; i < count; i += FLOAT_LANES) {
            *floats_at(values + i) = float_exp2(0.1F - 0.7F * float_log2(read_floats(values + i)));
        }
    }
}
