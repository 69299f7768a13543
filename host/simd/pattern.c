#include "simd/pattern.h"

#include "core/error.h"

#include <stdlib.h>

icx_status stretch_pattern_init(stretch_pattern *pattern, uint32_t factor, const uint8_t *costs,
                                size_t lanes) {
    *pattern = (stretch_pattern){.factor = factor, .costs = costs};
    if (factor > MAX_PHASED_FACTOR) return ICX_OK;
    pattern->phases = aligned_alloc(MAX_LANES, factor * sizeof(stretch_phase));
    if (!pattern->phases) return OUT_OF_MEMORY();
    size_t block = STRETCH_VECTORS * lanes;
    for (size_t digit = 0; digit < factor; digit++) {
        stretch_phase *phase = &pattern->phases[digit];
        for (size_t i = 0; i < block; i++) {
            phase->index[i] =
                (uint8_t)((digit + i) / factor - stretch_source_offset(factor, i / lanes, lanes));
            phase->cost[i] = costs[(digit + i) % factor];
        }
        phase->next = &pattern->phases[(digit + block) % factor];
        phase->advance = (digit + block) / factor;
    }
    return ICX_OK;
}

void stretch_pattern_clear(stretch_pattern *pattern) { free(pattern->phases); }
