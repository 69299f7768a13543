/* An expression in k, as a list. Its checkpoint holds the exact answers so far, by k. */
#include "shared/core/monitor.h"
#include "shared/run/checkpoint.h"
#include "shared/util/atomic_file.h"
#include "shared/util/json.h"
#include "shared/util/number.h"
#include "shared/util/text_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { VERSION = 1, DIGITS = 24, LONGEST_EXPRESSION = 256 };
static const char format_name[] = "icx-family";

typedef struct family {
    const char *expression;
    uint64_t next, last; /* the first k that has not gone out */
    json_t *answers;
    double saved_at;
    icx_member_callback *receive;
    void *context;
    const icx_options *options;
} family;

/* A failed save costs only the checkpoint. */
static void save(family *self) {
    json_t *document =
        json_pack("{ss si ss ss sI sO}", "format", format_name, "version", VERSION, "family",
                  self->expression, "operations", operations_name(self->options->subtracts),
                  "crc32", json_checksum(self->answers), "answers", self->answers);
    char *text = json_dumps(document, JSON_COMPACT);
    icx_status status = text ? checkpoint_write(text, self->options->checkpoint) : OUT_OF_MEMORY();
    if (status != ICX_OK)
        options_warn(self->options, "the checkpoint is not up to date: %s", icx_error());
    free(text);
    json_decref(document);
    self->saved_at = clock_seconds();
}

static icx_status take_answers(family *self, json_t *document, const char *path) {
    TRY(checkpoint_check_format(document, format_name, VERSION, path));
    const char *expression = "", *operations = "";
    json_int_t sum = 0;
    json_t *answers = NULL;
    if (json_unpack(document, "{ss ss sI so}", "family", &expression, "operations", &operations,
                    "crc32", &sum, "answers", &answers) != 0 ||
        !json_is_object(answers) || json_checksum(answers) != sum)
        return REFUSE("'%s' is damaged: its checksum does not match", path);
    if (strcmp(expression, self->expression) != 0 ||
        strcmp(operations, operations_name(self->options->subtracts)) != 0)
        return REFUSE("'%s' is from another job: %.80s with the operations %.8s", path, expression,
                      operations);
    options_note(self->options, "resuming from '%s', which has %zu answers", path,
                 json_object_size(answers));
    return json_object_update(self->answers, answers) == 0 ? ICX_OK : OUT_OF_MEMORY();
}

static icx_status load(family *self, const char *path) {
    bool exists = false;
    TRY(checkpoint_find(&exists, path));
    if (!exists) return atomic_file_try(path, 0);
    char *text = NULL;
    TRY(text_file_read(&text, path));
    json_t *document = json_loads(text, 0, NULL);
    icx_status status = take_answers(self, document, path);
    json_decref(document);
    free(text);
    return status;
}

static json_t *saved_answer(const family *self, uint64_t k) {
    char key[DIGITS];
    snprintf(key, sizeof key, "%" PRIu64, k);
    return json_object_get(self->answers, key);
}

/* Those that come before the next search. */
static icx_status deliver_saved(family *self) {
    for (json_t *saved; self->next <= self->last && (saved = saved_answer(self, self->next));
         self->next++) {
        icx_formula answer = {.subtraction = self->options->subtracts};
        json_int_t ones = 0;
        if (json_unpack(saved, "{ss sI ss ss sF}", "n", &answer.n, "complexity", &ones,
                        "expression", &answer.expression, "short_form", &answer.short_form,
                        "log3_n", &answer.log3_n) != 0)
            return REFUSE("'%s' is damaged: an answer lacks a field", self->options->checkpoint);
        answer.ones = answer.lower = (uint64_t)ones;
        TRY(self->receive(self->context, self->next, &answer));
    }
    return ICX_OK;
}

static icx_status deliver(void *context, const icx_formula *answer) {
    family *self = context;
    if (self->options->checkpoint && answer->lower == answer->ones) {
        char key[DIGITS];
        snprintf(key, sizeof key, "%" PRIu64, self->next);
        if (json_object_set_new(self->answers, key,
                                json_pack("{ss sI ss ss sf}", "n", answer->n, "complexity",
                                          (json_int_t)answer->ones, "expression",
                                          answer->expression, "short_form", answer->short_form,
                                          "log3_n", answer->log3_n)) != 0)
            return OUT_OF_MEMORY();
        if (clock_seconds() - self->saved_at >= 1) save(self);
    }
    TRY(self->receive(self->context, self->next++, answer));
    return deliver_saved(self);
}

/* The caller frees the text. */
static char *member_text(const char *expression, uint64_t k) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (!stream) return NULL;
    for (const char *at = expression; *at; at++)
        if (*at == 'k')
            fprintf(stream, "(%" PRIu64 ")", k);
        else
            fputc(*at, stream);
    fclose(stream);
    return text;
}

static icx_status add_member(char **text, const family *self, uint64_t k) {
    *text = member_text(self->expression, k);
    if (!*text) return OUT_OF_MEMORY();
    mpz_t n;
    mpz_init(n);
    icx_status status =
        number_parse_positive(n, *text, ICX_MAX_VALUE_BITS - self->options->subtracts);
    mpz_clear(n);
    return status;
}

static icx_status answer_members(family *self) {
    char **texts = calloc(self->last - self->next + 1, sizeof *texts);
    if (!texts) return OUT_OF_MEMORY();
    size_t count = 0;
    icx_status status = ICX_OK;
    for (uint64_t k = self->next; k <= self->last && status == ICX_OK; k++)
        if (!saved_answer(self, k)) status = add_member(&texts[count++], self, k);
    if (status == ICX_OK) status = deliver_saved(self);
    icx_options inner = options_for_inner_job(self->options);
    size_t known = json_object_size(self->answers);
    if (status == ICX_OK)
        status = icx_values(deliver, self, (const char *const *)texts, count, &inner);
    if (json_object_size(self->answers) > known) save(self);
    for (size_t i = 0; i < count; i++) free(texts[i]);
    free(texts);
    return status;
}

icx_status icx_family(icx_member_callback *receive, void *context, const char *expression,
                      uint64_t first, uint64_t last, const icx_options *options) {
    options = options_or_default(options);
    if (!strchr(expression, 'k') || strlen(expression) > LONGEST_EXPRESSION)
        return REFUSE("a family is an expression in k of at most %d characters, such as 2^k-1",
                      LONGEST_EXPRESSION);
    if (first > last || last - first >= ICX_MAX_MEMBERS || last > UINT32_MAX)
        return REFUSE("k must run upward, through at most %d values below 2^32", ICX_MAX_MEMBERS);
    family self = {.expression = expression,
                   .next = first,
                   .last = last,
                   .answers = json_object(),
                   .saved_at = clock_seconds(),
                   .receive = receive,
                   .context = context,
                   .options = options};
    if (!self.answers) return OUT_OF_MEMORY();
    icx_status status = options->checkpoint ? load(&self, options->checkpoint) : ICX_OK;
    if (status == ICX_OK) status = answer_members(&self);
    json_decref(self.answers);
    return status;
}
