#include "shared/util/list.h"

#include "shared/util/integers.h"

#include <stdlib.h>
#include <string.h>

icx_status list_reserve(void *items, size_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity) return ICX_OK;
    size_t larger = greatest(wanted, 2 * *capacity + 8);
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = reallocarray(block, larger, item_size);
    if (!block) return OUT_OF_MEMORY();
    memcpy(items, &block, sizeof block);
    *capacity = larger;
    return ICX_OK;
}

void *list_put_behind(size_t header, void *items, size_t bytes) {
    char *block = realloc(items, header + bytes);
    if (!block) {
        free(items);
        return NULL;
    }
    memmove(block + header, block, bytes);
    return memset(block, 0, header);
}
