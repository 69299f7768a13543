#include "cli/render.h"

#include "base/sums.h"
#include "cli/terminal.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WIDTH = 14, MAX_COLUMNS = 24, REAL_DIGITS = 15 };

typedef struct cell {
    char buffer[32];
} cell;

static bool is_plain(const json_t *value) {
    return !json_is_array(value) && !json_is_object(value);
}

static const char *cell_text(cell *space, const json_t *value) {
    if (json_is_string(value)) return json_string_value(value);
    if (json_is_boolean(value)) return json_is_true(value) ? "true" : "false";
    if (!json_is_number(value)) return "";
    snprintf(space->buffer, sizeof space->buffer, "%.*g", REAL_DIGITS, json_number_value(value));
    return space->buffer;
}

json_t *json_rounded(double value, int decimals) {
    return isfinite(value) ? json_real(round(value * pow(10, decimals)) / pow(10, decimals) + 0.0)
                           : json_null();
}

json_t *json_upward(double value, int decimals) {
    return isfinite(value) ? json_real(strtod(decimal_upward(value, decimals).text, NULL))
                           : json_null();
}

void render_line(const char *label, const char *format, ...) {
    printf("%-*s ", LABEL_WIDTH, label);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

void render_fields(json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    size_t width = 0;
    json_object_foreach(object, key, value) width =
        greatest(width, is_plain(value) ? strlen(key) : 0);
    json_object_foreach(object, key, value) {
        cell space;
        if (is_plain(value)) printf("%-*s  %s\n", (int)width, key, cell_text(&space, value));
    }
}

/* The plain fields of the first row. */
static size_t find_columns(const char *keys[MAX_COLUMNS], json_t *rows) {
    const char *key = NULL;
    json_t *value = NULL, *first = json_array_get(rows, 0);
    size_t count = 0;
    json_object_foreach(first, key, value) {
        if (is_plain(value) && count < MAX_COLUMNS) keys[count++] = key;
    }
    return count;
}

/* Line 0 is the header. */
static const char *table_cell(cell *space, json_t *rows, size_t line, const char *key) {
    return line ? cell_text(space, json_object_get(json_array_get(rows, line - 1), key)) : key;
}

void render_table(json_t *rows) {
    const char *keys[MAX_COLUMNS];
    size_t columns = find_columns(keys, rows), widths[MAX_COLUMNS] = {0};
    cell space;
    for (size_t line = 0; line <= json_array_size(rows); line++)
        for (size_t i = 0; i < columns; i++)
            widths[i] = greatest(widths[i], strlen(table_cell(&space, rows, line, keys[i])));
    for (size_t line = 0; columns && line <= json_array_size(rows); line++) {
        size_t padding = 0;
        for (size_t i = 0; i < columns; i++) {
            const char *text = table_cell(&space, rows, line, keys[i]);
            if (*text) printf("%*s%s", (int)padding, "", text), padding = 0;
            padding += widths[i] - strlen(text) + 2;
        }
        putchar('\n');
    }
}

static void print_csv_field(const char *text) {
    bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    if (quoted) putchar('"');
    for (; *text; text++) {
        if (*text == '"') putchar('"');
        putchar(*text);
    }
    if (quoted) putchar('"');
}

void render_csv(json_t *rows, bool with_header) {
    const char *keys[MAX_COLUMNS];
    size_t columns = find_columns(keys, rows);
    cell space;
    for (size_t line = !with_header; line <= json_array_size(rows); line++)
        for (size_t i = 0; i < columns; i++) {
            print_csv_field(table_cell(&space, rows, line, keys[i]));
            putchar(i + 1 < columns ? ',' : '\n');
        }
}

icx_status render_flush(void) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return ICX_OK;
    return FAIL("cannot write the output: %s", strerror(errno));
}

icx_status render(const invocation *call, json_t *document, json_t *rows, text_view *view) {
    if (!document) return OUT_OF_MEMORY();
    terminal_clear();
    if (call->format == FORMAT_JSON) {
        json_dumpf(document, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(REAL_DIGITS));
        putchar('\n');
    } else if (call->format == FORMAT_CSV) {
        json_t *single = json_pack("[O]", document);
        render_csv(rows ? rows : single, true);
        json_decref(single);
    } else if (view) {
        view(document);
    } else {
        render_fields(document);
        if (rows && json_object_size(document) > 1) putchar('\n');
        render_table(rows);
    }
    icx_status status = render_flush();
    json_decref(document);
    return status;
}
