#include "paper/claims/claims.h"

#include "shared/util/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

static void add(claims *all, const char *published, const char *computed, bool agrees,
                const char *format, va_list arguments) {
    claim added = {.section = all->section,
                   .published = published,
                   .status = agrees ? CLAIM_AGREES : CLAIM_DIFFERS};
    vsnprintf(added.text, sizeof added.text, format, arguments);
    snprintf(added.computed, sizeof added.computed, "%s", computed);
    if (LIST_PUSH(&all->list, added) != ICX_OK) all->status = ICX_FAILED;
}

#define ADD(computed, agrees)                                                                      \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    add(all, published, computed, agrees, format, arguments);                                      \
    va_end(arguments)

void claim_text(claims *all, const char *published, const char *computed, const char *format, ...) {
    ADD(computed, strcmp(published, computed) == 0);
}

void claim_count(claims *all, const char *published, uint64_t computed, const char *format, ...) {
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, computed);
    ADD(text, strcmp(published, text) == 0);
}

/* The computed value less the published one, in units of the last published digit. */
static double units_off(char text[32], const char *published, double computed) {
    const char *point = strchr(published, '.');
    int decimals = point ? (int)strlen(point + 1) : 0;
    snprintf(text, 32, "%.*f", decimals + 3, computed);
    double value = NAN;
    number_parse_real(&value, published, "a published figure", 0, INFINITY);
    return (computed - value) * pow(10, decimals);
}

void claim_real(claims *all, const char *published, double computed, const char *format, ...) {
    char text[32];
    double off = units_off(text, published, computed);
    ADD(text, fabs(off) < 1);
}

void claim_bound(claims *all, const char *published, double computed, const char *format, ...) {
    char text[32];
    double off = units_off(text, published, computed);
    ADD(text, off > -1 && off <= 0);
}

void claim_all(claims *all, uint64_t holding, uint64_t cases, const char *text) {
    char computed[48];
    snprintf(computed, sizeof computed, "%" PRIu64 " of %" PRIu64, holding, cases);
    claim_text(all, "all", computed, "%s", text);
    if (all->status == ICX_OK && holding == cases && cases > 0)
        all->list.items[all->list.count - 1].status = CLAIM_AGREES;
}

void claim_explain(claims *all, bool borne_out, const char *reason) {
    if (all->status != ICX_OK) return;
    claim *last = &all->list.items[all->list.count - 1];
    if (last->status != CLAIM_DIFFERS || !borne_out) return;
    last->status = CLAIM_ERRATUM;
    last->reason = reason;
}
