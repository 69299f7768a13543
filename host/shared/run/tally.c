#include "shared/run/tally.h"

#include "shared/util/json.h"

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

icx_status tally_add_found(void *total, const void *part, const job *work) {
    (void)work;
    return tally_add(total, part);
}

void tally_clear(void *found) {
    tally *self = found;
    free(self->exceptions.items);
    *self = (tally){0};
}

bool tally_accounts_for(const void *found, uint64_t count) {
    const tally *self = found;
    uint128 size = 0;
    for (int cost = 0; cost < ICX_COSTS; cost++) size += self->counts[cost];
    return size == count;
}

bool tally_write(json_t *record, const void *found) {
    const tally *self = found;
    json_t *exceptions = json_array();
    int failed = 0;
    for (size_t i = 0; i < self->exceptions.count; i++) {
        icx_exception entry = self->exceptions.items[i];
        failed |= json_array_append_new(
            exceptions, json_pack("[oii]", json_decimal(entry.n), entry.summand, entry.complexity));
    }
    failed |= json_object_update_new(
        record, json_pack("{so so so so}", "counts", json_sparse(self->counts, ICX_COSTS), "first",
                          json_sparse(self->first, ICX_COSTS), "weighted",
                          json_decimal(self->weighted), "exceptions", exceptions));
    return !failed;
}

static bool read_sparse(uint64_t *values, json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        uint64_t cost = 0;
        if (!json_read_word(&cost, key, ICX_COSTS - 1) ||
            !json_read_word(&values[cost], json_string_value(value), ICX_MAX_BASE))
            return false;
    }
    return json_is_object(object);
}

bool tally_read(void *found, json_t *record) {
    tally *self = found;
    json_t *list = json_object_get(record, "exceptions");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *n = NULL;
        icx_exception entry = {0};
        if (json_unpack(json_array_get(list, i), "[sii!]", &n, &entry.summand, &entry.complexity) ||
            !json_read_word(&entry.n, n, ICX_MAX_TABLE) ||
            LIST_PUSH(&self->exceptions, entry) != ICX_OK)
            return false;
    }
    return json_is_array(list) && read_sparse(self->counts, json_object_get(record, "counts")) &&
           read_sparse(self->first, json_object_get(record, "first")) &&
           json_read_decimal(&self->weighted,
                             json_string_value(json_object_get(record, "weighted")));
}
