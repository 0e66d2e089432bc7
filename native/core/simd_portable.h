/* The part of simd.h for any processor; simd_avx512.h says what each function does. */

typedef vec_bits mask;

INLINE mask less(vec a, vec b) { return (mask)(a < b); }
INLINE mask at_most(vec a, vec b) { return (mask)(a <= b); }
INLINE mask differs(vec a, vec b) { return (mask)(a != b); }
INLINE mask both(mask a, mask b) { return a & b; }
INLINE bool any(mask lanes) { return (lanes[0] | lanes[1]) != 0; }
INLINE bool every(mask lanes) { return (lanes[0] & lanes[1]) != 0; }
INLINE vec pick(mask lanes, vec yes, vec no) { return (vec)((lanes & (vec_bits)yes) | (~lanes & (vec_bits)no)); }
INLINE vec max_of(vec a, vec b) { return pick(less(b, a), a, b); }
INLINE vec min_of(vec a, vec b) { return pick(less(a, b), a, b); }
INLINE vec root_of(vec value) { return (vec){sqrt(value[0]), sqrt(value[1])}; }
INLINE vec floor_of(vec value) { return (vec){floor(value[0]), floor(value[1])}; }

INLINE vec_pair gather_pairs(const double *table, const int32_t *index) {
    return (vec_pair){{table[index[0]], table[index[1]]}, {table[index[0] + 1], table[index[1] + 1]}};
}

INLINE vec_pair gather_rising_pairs(const double *table, const int32_t *index) { return gather_pairs(table, index); }

INLINE void running_maximum(int32_t *values, int count) {
    for (int i = 1; i < count; i++) {
        values[i] = values[i] > values[i - 1] ? values[i] : values[i - 1];
    }
}

INLINE unsigned less_among_eight(const int32_t *a, const int32_t *b) {
    unsigned lanes = 0;
    for (unsigned lane = 0; lane < 8; lane++) {
        lanes |= (unsigned)(a[lane] < b[lane]) << lane;
    }
    return lanes;
}

INLINE void store_interleaved(double *to, vec a, vec b) {
    store(to, (vec){a[0], b[0]});
    store(to + LANES, (vec){a[1], b[1]});
}

INLINE vec load_every_second(const double *from) { return (vec){from[0], from[2]}; }
