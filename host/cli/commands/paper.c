/* `paper`: each published figure beside the computed one. */
#include "cli/catalogue.h"
#include "cli/output/render.h"

#include <string.h>

typedef struct claim_list {
    json_t *rows;
    size_t differing;
} claim_list;

static icx_status add_claim(void *context, const icx_claim *claim) {
    claim_list *list = context;
    list->differing += strcmp(claim->status, "differs") == 0;
    json_t *row = json_pack("{ss ss ss ss ss ss?}", "section", claim->section, "claim", claim->text,
                            "published", claim->published, "computed", claim->computed, "status",
                            claim->status, "reason", claim->reason);
    return json_array_append_new(list->rows, row) ? OUT_OF_MEMORY() : ICX_OK;
}

static icx_status run_paper(const invocation *call) {
    claim_list list = {.rows = json_array()};
    icx_status status = icx_paper(add_claim, &list, call->options);
    TRY(render_rows(call, status, json_pack("{sO}", "claims", list.rows), list.rows));
    return list.differing ? FAIL("%zu claims differ from the paper", list.differing) : ICX_OK;
}

const command paper_command = {
    .name = "paper",
    .summary = "recomputes the figures of arXiv:1706.08424",
    .details = "Recomputes the figures of Cordwell et al., On Algorithms to Calculate Integer "
               "Complexity (arXiv:1706.08424). Each claim agrees, is a known erratum, or differs.",
    .examples = {"icx-gpu paper"},
    .answer = "status",
    .run = run_paper};
