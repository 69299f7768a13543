#include "exact/table/reference.h"

#include <string.h>

enum { UNKNOWN = 120, POLL_EVERY = 1 << 16 };

/* When n has its turn, f[n + a] holds the cheapest product, as both factors are below n. */
icx_status reference_sieve(uint8_t *f, uint64_t count, bool subtracts, exception_list *exceptions,
                           monitor *watch) {
    uint64_t largest[UNKNOWN + 1] = {0, 1, 2, 3, 4}; /* E(k) */
    for (int k = 5; k <= UNKNOWN; k++) largest[k] = 3 * largest[k - 3];

    memset(f, UNKNOWN, count);
    f[0] = 0;
    f[1] = 1;
    for (uint64_t n = 2; n < count; n++) {
        if (watch && (n < POLL_EVERY || n % POLL_EVERY == 0)) TRY(monitor_poll(watch));
        if (f[n - 1] + 1 < f[n]) f[n] = f[n - 1] + 1;

        int better = f[n] - 1, k = better / 2;
        while (k > 0 && largest[k] + largest[better - k] < n) k--;
        uint32_t summand = 0;
        for (uint64_t a = 1; a <= largest[k] && a <= n / 2; a++) {
            if (f[a] + f[n - a] < f[n]) {
                f[n] = f[a] + f[n - a];
                summand = (uint32_t)a;
            }
            if (subtracts && n + a < count && f[a] + f[n + a] < f[n]) {
                f[n] = f[a] + f[n + a];
                summand = (uint32_t)-a;
            }
        }
        /* With subtraction, the number before is no exception if it is best built from n. */
        if (subtracts && exceptions && exceptions->count && f[n] + 1 == f[n - 1] &&
            exceptions->items[exceptions->count - 1].n == n - 1)
            exceptions->count--;
        if (summand && exceptions) TRY(LIST_PUSH(exceptions, (icx_exception){n, summand, f[n]}));

        for (uint64_t d = 2; d <= n && d * n < count; d++)
            if (f[d] + f[n] < f[d * n]) f[d * n] = f[d] + f[n];
    }
    return ICX_OK;
}
