/* The paper's figures, each beside the same figure computed afresh. Only the published text is
 * stored. */
#pragma once

#include "shared/core/options.h"

typedef enum claim_status { CLAIM_AGREES, CLAIM_ERRATUM, CLAIM_DIFFERS } claim_status;

typedef struct claim {
    const char *section;
    char text[128], computed[96];
    const char *published, *reason; /* the second only for an erratum */
    claim_status status;
} claim;

/* A failure to add a claim stays in `status`. The caller frees list.items. */
typedef struct claims {
    LIST(claim) list;
    const char *section;
    icx_status status;
} claims;

/* Each adds a claim whose text is the format that follows. Text must be equal. A real number must
 * be within one unit of the last published digit, and a bound also on the published side. */
#define CLAIM_FORMAT __attribute__((format(printf, 4, 5)))
CLAIM_FORMAT void claim_text(claims *all, const char *published, const char *computed,
                             const char *format, ...);
CLAIM_FORMAT void claim_count(claims *all, const char *published, uint64_t computed,
                              const char *format, ...);
CLAIM_FORMAT void claim_real(claims *all, const char *published, double computed,
                             const char *format, ...);
CLAIM_FORMAT void claim_bound(claims *all, const char *published, double computed,
                              const char *format, ...);
/* That a statement holds in all `cases`. */
void claim_all(claims *all, uint64_t holding, uint64_t cases, const char *text);

/* Makes the last claim an erratum, if it differs and the computation bears the reason out. */
void claim_explain(claims *all, bool borne_out, const char *reason);
