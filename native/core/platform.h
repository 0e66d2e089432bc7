/* What every entry point shares: the choice of instruction set and the checks of a context. */
#ifndef EMAX_PLATFORM_H
#define EMAX_PLATFORM_H

#include <stdbool.h>

#include "emax.h"

enum { MOST_THREADS = 4096 };

#define JOIN_AGAIN(name, isa) name##_##isa
#define JOIN(name, isa) JOIN_AGAIN(name, isa)

/* The name of a kernel function in the instruction set being compiled. */
#define KERNEL(name) JOIN(name, ISA)

/* Declares a kernel function in every instruction set, and picks one. */
#define DECLARE_KERNELS(type, name) type name##_baseline, name##_avx2, name##_avx512
#ifdef EMAX_X86
#define PICK_KERNEL(name, isa) ((isa) == EMAX_ISA_AVX512 ? name##_avx512 : (isa) == EMAX_ISA_AVX2 ? name##_avx2 : name##_baseline)
#else
#define PICK_KERNEL(name, isa) ((void)(isa), name##_baseline)
#endif

/* The calling thread's number within a parallel region. */
int thread_number(void);

emax_status check_context(const emax_context *context, size_t bytes_needed);

/* The comparisons are false for NaN. */
static inline bool is_between(double value, double lowest, double highest) { return value >= lowest && value <= highest; }

static inline bool is_finite(double value) { return is_between(value, -1e300, 1e300); }

static inline bool is_positive(double value) { return is_between(value, 1e-300, 1e300); }

static inline bool is_probability(double value) { return is_between(value, 0, 1); }

#endif
