#include "shared/run/sources.h"

#include "shared/util/integers.h"

#include <stdio.h>
#include <string.h>

static const char *const names[] = {"checkpoint", "gpu", "cpu", "reference", "merge"};

sources_name sources_to_text(unsigned sources) {
    sources_name name = {""};
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (sources >> i & 1)
            length += snprintf(name.text + length, sizeof name.text - length, "%s%s",
                               length ? "+" : "", names[i]);
    return name;
}

unsigned sources_from_text(const char *text) {
    for (unsigned sources = 1; text && sources < 1U << COUNT_OF(names); sources++)
        if (strcmp(text, sources_to_text(sources).text) == 0) return sources;
    return SOURCE_CHECKPOINT;
}
