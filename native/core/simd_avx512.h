/* The AVX-512 part of simd.h. */
#include <immintrin.h>

typedef __mmask8 mask;

INLINE mask less(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
INLINE mask at_most(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
INLINE mask differs(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_NEQ_UQ); }
INLINE mask both(mask a, mask b) { return _kand_mask8(a, b); }
INLINE bool any(mask lanes) { return lanes != 0; }
INLINE bool every(mask lanes) { return lanes == 0xFF; }
INLINE vec pick(mask lanes, vec yes, vec no) { return _mm512_mask_blend_pd(lanes, no, yes); }
INLINE vec max_of(vec a, vec b) { return _mm512_max_pd(a, b); }
INLINE vec min_of(vec a, vec b) { return _mm512_min_pd(a, b); }
INLINE vec root_of(vec value) { return _mm512_sqrt_pd(value); }
INLINE vec floor_of(vec value) { return _mm512_floor_pd(value); }

INLINE vec_pair gather_pairs(const double *table, const int32_t *index) {
    vec even = _mm512_insertf64x4(_mm512_castpd256_pd512(load_two_pairs(table + index[2], table + index[0])),
                                  load_two_pairs(table + index[6], table + index[4]), 1);
    vec odd = _mm512_insertf64x4(_mm512_castpd256_pd512(load_two_pairs(table + index[3], table + index[1])),
                                 load_two_pairs(table + index[7], table + index[5]), 1);
    return (vec_pair){(vec)_mm512_unpacklo_pd(even, odd), (vec)_mm512_unpackhi_pd(even, odd)};
}

/* The same for indices that never fall. They are mostly close, and then two loads and a permute beat a gather. */
INLINE vec_pair gather_rising_pairs(const double *table, const int32_t *index) {
    if (__builtin_expect(index[LANES - 1] - index[0] >= 2 * LANES - 1, 0)) {
        return gather_pairs(table, index);
    }
    __m512i offsets = _mm512_cvtepi32_epi64((__m256i)(*(const unaligned_index *)index - index[0]));
    vec first = load(table + index[0]), second = load(table + index[0] + LANES);
    return (vec_pair){(vec)_mm512_permutex2var_pd(first, offsets, second),
                      (vec)_mm512_permutex2var_pd(first, offsets + 1, second)};
}

/* Replaces each entry, none negative, by the largest so far. Goes on to the end of a vector. */
INLINE void running_maximum(int32_t *values, int count) {
    __m512i zero = _mm512_setzero_si512(), carry = zero;
    for (int i = 0; i < count; i += 16) {
        __m512i x = _mm512_loadu_si512(values + i);
        x = _mm512_max_epi32(x, _mm512_alignr_epi32(x, zero, 15));
        x = _mm512_max_epi32(x, _mm512_alignr_epi32(x, zero, 14));
        x = _mm512_max_epi32(x, _mm512_alignr_epi32(x, zero, 12));
        x = _mm512_max_epi32(x, _mm512_alignr_epi32(x, zero, 8));
        _mm512_storeu_si512(values + i, _mm512_max_epi32(x, carry));
        carry = _mm512_max_epi32(carry, _mm512_permutexvar_epi32(_mm512_set1_epi32(15), x));
    }
}

/* Bit l is set where a[l] < b[l], for eight entries. */
INLINE unsigned less_among_eight(const int32_t *a, const int32_t *b) {
    return _mm256_cmplt_epi32_mask(_mm256_loadu_si256((const __m256i *)a), _mm256_loadu_si256((const __m256i *)b));
}

/* Stores a[0], b[0], a[1], b[1], ... */
INLINE void store_interleaved(double *to, vec a, vec b) {
    store(to, SHUFFLE(vec_bits, a, b, 0, 8, 1, 9, 2, 10, 3, 11));
    store(to + LANES, SHUFFLE(vec_bits, a, b, 4, 12, 5, 13, 6, 14, 7, 15));
}

INLINE vec load_every_second(const double *from) {
    return SHUFFLE(vec_bits, load(from), load(from + LANES), 0, 2, 4, 6, 8, 10, 12, 14);
}
