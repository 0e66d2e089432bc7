/* The AVX2 part of simd.h; simd_avx512.h says what each function does. */
#include <immintrin.h>

typedef __m256d mask;

INLINE mask less(vec a, vec b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
INLINE mask at_most(vec a, vec b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
INLINE mask differs(vec a, vec b) { return _mm256_cmp_pd(a, b, _CMP_NEQ_UQ); }
INLINE mask both(mask a, mask b) { return _mm256_and_pd(a, b); }
INLINE bool any(mask lanes) { return _mm256_movemask_pd(lanes) != 0; }
INLINE bool every(mask lanes) { return _mm256_movemask_pd(lanes) == 0xF; }
INLINE vec pick(mask lanes, vec yes, vec no) { return _mm256_blendv_pd(no, yes, lanes); }
INLINE vec max_of(vec a, vec b) { return _mm256_max_pd(a, b); }
INLINE vec min_of(vec a, vec b) { return _mm256_min_pd(a, b); }
INLINE vec root_of(vec value) { return _mm256_sqrt_pd(value); }
INLINE vec floor_of(vec value) { return _mm256_floor_pd(value); }

INLINE vec_pair gather_pairs(const double *table, const int32_t *index) {
    vec even = load_two_pairs(table + index[2], table + index[0]);
    vec odd = load_two_pairs(table + index[3], table + index[1]);
    return (vec_pair){(vec)_mm256_unpacklo_pd(even, odd), (vec)_mm256_unpackhi_pd(even, odd)};
}

INLINE vec_pair gather_rising_pairs(const double *table, const int32_t *index) { return gather_pairs(table, index); }

INLINE void running_maximum(int32_t *values, int count) {
    __m256i carry = _mm256_setzero_si256();
    for (int i = 0; i < count; i += 8) {
        __m256i x = _mm256_loadu_si256((const __m256i *)(values + i));
        x = _mm256_max_epi32(x, _mm256_slli_si256(x, 4));
        x = _mm256_max_epi32(x, _mm256_slli_si256(x, 8));
        x = _mm256_max_epi32(x, _mm256_permutevar8x32_epi32(x, _mm256_setr_epi32(0, 0, 0, 0, 3, 3, 3, 3)));
        _mm256_storeu_si256((__m256i *)(values + i), _mm256_max_epi32(x, carry));
        carry = _mm256_max_epi32(carry, _mm256_permutevar8x32_epi32(x, _mm256_set1_epi32(7)));
    }
}

INLINE unsigned less_among_eight(const int32_t *a, const int32_t *b) {
    __m256i lanes = _mm256_cmpgt_epi32(_mm256_loadu_si256((const __m256i *)b), _mm256_loadu_si256((const __m256i *)a));
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(lanes));
}

INLINE void store_interleaved(double *to, vec a, vec b) {
    store(to, SHUFFLE(vec_bits, a, b, 0, 4, 1, 5));
    store(to + LANES, SHUFFLE(vec_bits, a, b, 2, 6, 3, 7));
}

INLINE vec load_every_second(const double *from) { return SHUFFLE(vec_bits, load(from), load(from + LANES), 0, 2, 4, 6); }
