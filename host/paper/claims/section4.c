/* Section 4: how often a bound on the summand beats kMax. */
#include "bounds/number/greedy.h"
#include "paper/claims/sections.h"

#include <inttypes.h>

/* Places among the bounds of icx_study_summands. */
enum { SUMMANDS_STEINERBERGER = 0, SUMMANDS_LEAST = 2, SUMMANDS_UNIFORM = 3 };

static const uint64_t limits[] = {200000, 2000000};

static const struct published_count {
    int limit, bound;
    const char *name, *improved, *percent;
    bool percent_is_bound;
} published[] = {{0, SUMMANDS_STEINERBERGER, "Steinerberger", "7153", "3.6", true},
                 {1, SUMMANDS_STEINERBERGER, "Steinerberger", "60864", "3.05", true},
                 {0, SUMMANDS_LEAST, "Steinerberger and Shriver", "11188", "5.6", false},
                 {1, SUMMANDS_LEAST, "Steinerberger and Shriver", "107077", "5.36", true},
                 {1, SUMMANDS_UNIFORM, "c = 3.529", "824", NULL, false},
                 {1, SUMMANDS_UNIFORM + 1, "c = 3.5", "4978", NULL, false},
                 {1, SUMMANDS_UNIFORM + 2, "c = 3.4", "124707", "6.23", false},
                 {1, SUMMANDS_UNIFORM + 3, "c = 3.3", "726756", "36", false}};

static void check_count(claims *all, const struct published_count *row,
                        const icx_summand_bound *counts) {
    uint64_t limit = limits[row->limit];
    claim_count(all, row->improved, counts->improved[0], "n <= %" PRIu64 " improved by %s", limit,
                row->name);
    bool reproduced =
        all->status == ICX_OK && all->list.items[all->list.count - 1].status == CLAIM_AGREES;
    if (row->percent)
        (row->percent_is_bound ? claim_bound : claim_real)(
            all, row->percent, 100 * (double)counts->improved[0] / (double)limit,
            "the same in percent");
    claim_count(all, row->improved, counts->improved[1], "the same by the bound of section 3.3");
    claim_explain(all, reproduced && counts->improved[1] < counts->improved[0],
                  "the published count omits the bound's factor 2");
}

icx_status claims_of_section4(claims *all, const icx_options *options) {
    all->section = "4";
    double constant = 0;
    TRY(icx_study_greedy(&constant, STEINERBERGER_MODULUS, options));
    claim_bound(all, "3.66", constant, "constant of Steinerberger's rule");

    icx_summands_study *studies[COUNT_OF(limits)] = {0};
    icx_status status = ICX_OK;
    for (size_t i = 0; i < COUNT_OF(limits) && status == ICX_OK; i++)
        status = icx_study_summands(&studies[i], limits[i], NULL, 0, options);
    for (size_t i = 0; i < COUNT_OF(published) && status == ICX_OK; i++)
        check_count(all, &published[i], &studies[published[i].limit]->bounds[published[i].bound]);
    for (size_t i = 0; i < COUNT_OF(limits); i++) icx_study_free(studies[i]);
    return status;
}
