#include "core/platform.h"

#ifdef _OPENMP
#include <omp.h>
int thread_number(void) { return omp_get_thread_num(); }
#else
int thread_number(void) { return 0; }
#endif

int32_t emax_revision(void) { return EMAX_REVISION; }

emax_isa emax_best_isa(void) {
#ifdef EMAX_X86
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
        return EMAX_ISA_BASELINE;
    }
    bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512cd");
    return wide ? EMAX_ISA_AVX512 : EMAX_ISA_AVX2;
#else
    return EMAX_ISA_BASELINE;
#endif
}

const char *emax_status_text(emax_status status) {
    switch (status) {
    case EMAX_OK:
        return "success";
    case EMAX_NULL_POINTER:
        return "a required pointer is null";
    case EMAX_BAD_SIZE:
        return "a size or a count is out of range";
    case EMAX_BAD_VALUE:
        return "a number is not finite or is out of range";
    case EMAX_SMALL_WORKSPACE:
        return "the workspace is too small";
    case EMAX_UNSUPPORTED_ISA:
        return "this processor lacks the instruction set";
    }
    return "unknown status";
}

emax_status check_context(const emax_context *context, size_t bytes_needed) {
    if (!context->workspace) {
        return EMAX_NULL_POINTER;
    }
    if (context->threads < 1 || context->threads > MOST_THREADS || bytes_needed == 0) {
        return EMAX_BAD_SIZE;
    }
    if ((unsigned)context->isa > (unsigned)emax_best_isa()) {
        return EMAX_UNSUPPORTED_ISA;
    }
    return context->workspace_bytes < bytes_needed ? EMAX_SMALL_WORKSPACE : EMAX_OK;
}
