#include "shared/simd/pattern.h"

#include "shared/util/error.h"

#include <stdlib.h>

icx_status stretch_pattern_init(stretch_pattern *pattern, uint32_t factor, const void *costs,
                                size_t width, size_t lanes) {
    *pattern = (stretch_pattern){.factor = factor, .costs = costs};
    if (factor > MAX_PHASED_FACTOR) return ICX_OK;
    pattern->phases = aligned_alloc(MAX_LANES, factor * sizeof(stretch_phase));
    if (!pattern->phases) return OUT_OF_MEMORY();
    size_t entries = lanes / width, block = STRETCH_VECTORS * entries;
    for (size_t digit = 0; digit < factor; digit++) {
        stretch_phase *phase = &pattern->phases[digit];
        for (size_t byte = 0; byte < block * width; byte++) {
            size_t i = byte / width;
            size_t source =
                (digit + i) / factor - stretch_source_offset(factor, i / entries, entries);
            phase->index[byte] = (uint8_t)(source * width + byte % width);
            phase->cost[byte] =
                ((const uint8_t *)costs)[(digit + i) % factor * width + byte % width];
        }
        phase->next = &pattern->phases[(digit + block) % factor];
        phase->advance = (digit + block) / factor * width;
    }
    return ICX_OK;
}

void stretch_pattern_clear(stretch_pattern *pattern) { free(pattern->phases); }
