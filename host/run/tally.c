#include "run/tally.h"

#include <stdlib.h>

icx_status tally_add(tally *total, const tally *part) {
    exception_list *all = &total->exceptions;
    TRY(LIST_RESERVE(all, all->count + part->exceptions.count));
    for (size_t i = 0; i < part->exceptions.count; i++) {
        size_t place = all->count++;
        for (; place > 0 && all->items[place - 1].n > part->exceptions.items[i].n; place--)
            all->items[place] = all->items[place - 1];
        all->items[place] = part->exceptions.items[i];
    }
    for (int cost = 0; cost < ICX_COSTS; cost++) {
        total->counts[cost] += part->counts[cost];
        tally_see_first(total, cost, part->first[cost]);
    }
    total->weighted += part->weighted;
    return ICX_OK;
}

void tally_clear(tally *result) {
    free(result->exceptions.items);
    *result = (tally){0};
}

uint128 tally_size(const tally *result) {
    uint128 size = 0;
    for (int cost = 0; cost < ICX_COSTS; cost++) size += result->counts[cost];
    return size;
}
