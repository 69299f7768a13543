/* What the result of every range job says of its run: the backend, and for a shard what merge
 * reads. */
#pragma once

#include "cli/output/render.h"

/* Takes the document, and returns it or NULL. */
json_t *with_run(json_t *document, const invocation *call, const icx_run *run);
void view_run(json_t *document);
/* Gives each row of a CSV the columns `operations` and `shard` where they apply, so that it cannot
 * pass for another result. */
void mark_rows(json_t *rows, const invocation *call, const icx_run *run);
