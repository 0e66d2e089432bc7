/* The AVX-512 part of vector_math.h. Two registers hold a table of sixteen entries, which shortens the polynomials. */

INLINE vec look_up(const double *table, vec_bits index) {
    return _mm512_permutex2var_pd(load(table), (__m512i)index, load(table + LANES));
}

INLINE vec log2_of(vec x) {
    /* One over the middle of each sixteenth of the mantissas, and the logarithm of that middle. */
    static const double over_middles[] = {32.0 / 33, 32.0 / 35, 32.0 / 37, 32.0 / 39, 32.0 / 41, 32.0 / 43, 32.0 / 45, 32.0 / 47,
                                          32.0 / 49, 32.0 / 51, 32.0 / 53, 32.0 / 55, 32.0 / 57, 32.0 / 59, 32.0 / 61, 32.0 / 63};
    static const double logarithms[] = {0.044394119358453395, 0.1292830169449665,  0.2094533656289497,  0.28540221886224837,
                                        0.3575520046180836,   0.42626475470209796, 0.49185309632967467, 0.5545888516776374,
                                        0.6147098441152083,   0.6724253419714956,  0.7279204545631992,  0.7813597135246597,
                                        0.8328900141647417,   0.8826430493618412,  0.9307373375628862,  0.9772799234999165};
    vec mantissa = _mm512_getmant_pd(x, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero);
    vec_bits part = (vec_bits)mantissa >> 48;
    vec r = _mm512_fmsub_pd(mantissa, look_up(over_middles, part), splat(1)), r2 = r * r;
    vec low = (1.4426950408889625 + r * -0.7213475204444809) + r2 * (0.4808983469940642 + r * -0.3606737602502104);
    vec high = (0.28853883898813615 + r * -0.2404490212069881) + r2 * (0.2063939934835539 + r * -0.18060211692312556);
    return (_mm512_getexp_pd(x) + look_up(logarithms, part)) + r * (low + r2 * r2 * high);
}

INLINE power_parts exp2_parts(vec x) {
    static const double powers[] = {1.0,
                                    1.0442737824274138,
                                    1.0905077326652577,
                                    1.1387886347566916,
                                    1.189207115002721,
                                    1.241857812073484,
                                    1.2968395546510096,
                                    1.3542555469368927,
                                    1.4142135623730951,
                                    1.4768261459394993,
                                    1.5422108254079407,
                                    1.6104903319492543,
                                    1.681792830507429,
                                    1.7562521603732995,
                                    1.8340080864093424,
                                    1.9152065613971474};
    const double rounder = 0x1.8p48;
    x = clamp(x, -900, 900);
    vec rounded = x + rounder, sixteenths = rounded - rounder, r = x - sixteenths, r2 = r * r;
    vec high = (0.0555041086566393 + r * 0.009618129106919537) + r2 * (0.0013333781576784268 + r * 0.00015403723980749256);
    return (power_parts){(vec)_mm512_scalef_pd(look_up(powers, (vec_bits)rounded), sixteenths),
                         r * ((0.6931471805599457 + r * 0.24022650695910075) + r2 * high)};
}
