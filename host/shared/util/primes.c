#include "shared/util/primes.h"

#include "shared/util/integers.h"

bool primes_test(uint64_t n) {
    for (uint64_t p = 2; p * p <= n; p++)
        if (n % p == 0) return false;
    return n >= 2;
}

uint64_t primes_of(prime_set *result, uint64_t n) {
    result->count = 0;
    for (uint64_t p = 2; p <= ICX_MAX_PRIME && n > 1; p++) {
        if (n % p == 0) result->primes[result->count++] = p;
        while (n % p == 0) n /= p;
    }
    return n;
}

icx_status primes_smooth_numbers(number_list *result, const prime_set *set, uint64_t limit,
                                 size_t most) {
    size_t next[MAX_PRIMES] = {0};
    for (uint128 n = 1; n <= limit;) {
        if (result->count == most)
            return REFUSE("there are more than %zu such numbers; lower the limit or give fewer "
                          "primes",
                          most);
        TRY(LIST_PUSH(result, (uint64_t)n));
        uint128 following = ~(uint128)0;
        for (int i = 0; i < set->count; i++) {
            if ((uint128)result->items[next[i]] * set->primes[i] == n) next[i]++;
            uint128 multiple = (uint128)result->items[next[i]] * set->primes[i];
            if (multiple < following) following = multiple;
        }
        n = following;
    }
    return ICX_OK;
}
