/* Picks the best set of loops that this processor can run. */
#include "shared/simd/simd.h"

extern const simd_loops simd_portable, simd_avx2, simd_avx512;

static const simd_loops *if_supported(isa_kind isa) {
#ifdef __x86_64__
    if (isa == ISA_AVX512 && __builtin_cpu_supports("avx512vbmi") &&
        __builtin_cpu_supports("avx512bw"))
        return &simd_avx512;
    if (isa == ISA_AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return &simd_avx2;
#endif
    return isa == ISA_PORTABLE ? &simd_portable : NULL;
}

icx_status simd_select(const simd_loops **result, isa_kind isa) {
    *result = if_supported(isa);
    for (isa_kind best = ISA_AVX512; isa == ISA_AUTO && !*result; best++)
        *result = if_supported(best);
    return *result ? ICX_OK : FAIL("this processor cannot run the %s path", isa_names[isa]);
}
