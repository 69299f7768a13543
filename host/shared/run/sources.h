/* What really computed a result: a resumed run may have several sources, or none of its own. */
#pragma once

#include "shared/core/options.h"

/* A set holds bit 1 << kind for each backend_kind, and these. */
enum {
    SOURCE_CHECKPOINT = 1 << BACKEND_AUTO, /* a checkpoint that does not name its backends */
    SOURCE_MERGE = 2 << BACKEND_REFERENCE
};

/* Such as "cpu" or "gpu+cpu". */
typedef struct sources_name {
    char text[48];
} sources_name;

sources_name sources_to_text(unsigned sources);
/* SOURCE_CHECKPOINT for NULL, and for any name that it does not know. */
unsigned sources_from_text(const char *text);
