/* The test as it is written, with no masks and no reciprocals. */
#include "exact/hardest/sieves.h"

icx_status sieve_by_reference(number_list *survivors, const sieve_plan *plan, range part,
                              uint32_t ones) {
    for (uint64_t n = part.lo; n < part.hi; n++) {
        bool passes = true;
        for (uint32_t i = 0; i < plan->count && passes; i++) {
            const sieve_modulus *test = &plan->moduli[i];
            uint32_t cost =
                test->least_cost + plan->bytes.items[test->costs_at + n % test->modulus];
            passes = cost + plan->table->f[n / test->modulus] >= ones;
        }
        if (passes) TRY(LIST_PUSH(survivors, n));
    }
    return ICX_OK;
}
