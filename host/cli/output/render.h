/* Results go to standard output through here. A command builds one JSON document; its text and its
 * CSV are drawn from that, so the formats cannot disagree. */
#pragma once

#include "cli/arguments.h"
#include "shared/util/json.h"

/* Prints a document as text. */
typedef void text_view(json_t *document);

/* Takes the document, which is NULL if memory ran out. CSV is the list `rows` of flat objects, or
 * if that is NULL, the document's own plain fields as one row. Without a `view`, text is the plain
 * fields and then that list. */
icx_status render(const invocation *call, json_t *document, json_t *rows, text_view *view);

/* Takes both, and renders the document without a view if `status`, which it passes on, is ICX_OK.
 */
icx_status render_rows(const invocation *call, icx_status status, json_t *document, json_t *rows);

void render_fields(json_t *object);
void render_table(json_t *rows);
/* For rows that come one by one. The first fixes the widths, and brings the header. */
void render_table_row(json_t *row, size_t index);
void render_csv_row(json_t *row, bool with_header);
void render_json(const json_t *value, int indent);
/* One line with those of call->answer that the object has. False if it has none. */
bool render_answer(const invocation *call, json_t *object);
/* A labelled line of text. */
__attribute__((format(printf, 2, 3))) void render_line(const char *label, const char *format, ...);
/* Fails, with the cause, if anything printed so far could not be written. */
icx_status render_flush(void);

/* Rounded to the nearest; null for NaN. */
json_t *json_rounded(double value, int decimals);
json_t *json_upward(double value, int decimals);
json_t *json_downward(double value, int decimals);

/* Adds the key `operations`: always in JSON, and in the other formats only with subtraction, so
 * that their usual columns stay as they are. Returns the object. */
json_t *with_operations(json_t *object, const invocation *call, bool subtracts);
/* That key as a line of text, if the object has it. */
void view_operations(json_t *object);
/* Such as "2^13*3^8". */
json_t *json_factors(uint64_t n);

static inline const char *text_of(json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}
static inline double real_of(json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}
static inline bool flag_of(json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}
