/* A table's values as a file, in the format that its extension names, or on an open descriptor. */
#include "exact/table/table.h"
#include "shared/util/npy.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TEXT_BUFFER = 1 << 16, LONGEST_LINE = 32 };

typedef struct output_format {
    const char *extension;
    bool is_text;
    char separator; /* after n; 0 leaves n out */
} output_format;

enum { FILE_FORMATS = 4 };
static const output_format formats[] = {{.extension = "bin"},
                                        {.extension = "npy"},
                                        {.extension = "txt", .is_text = true, .separator = ' '},
                                        {.extension = "csv", .is_text = true, .separator = ','},
                                        {.extension = "plain", .is_text = true}};

typedef struct output {
    atomic_file file;
    const output_format *format;
} output;

static void increment(char *digits, size_t *length) {
    size_t place = *length;
    while (place > 0 && digits[place - 1] == '9') digits[--place] = '0';
    if (place > 0) {
        digits[place - 1]++;
    } else {
        digits[(*length)++] = '0';
        digits[0] = '1';
    }
}

/* Keeps n as digits: printf would take many times longer than the table. Lines start at n = 1. */
static icx_status write_lines(output *out, uint64_t first, const uint8_t *values, size_t count) {
    char text[TEXT_BUFFER], digits[24] = "";
    size_t used = 0, length = (size_t)snprintf(digits, sizeof digits, "%" PRIu64, first);
    for (size_t i = 0; i < count; i++, increment(digits, &length)) {
        if (first + i == 0) continue;
        if (out->format->separator) {
            memcpy(text + used, digits, sizeof digits);
            used += length;
            text[used++] = out->format->separator;
        }
        if (values[i] >= 100) text[used++] = (char)('0' + values[i] / 100);
        if (values[i] >= 10) text[used++] = (char)('0' + values[i] / 10 % 10);
        text[used++] = (char)('0' + values[i] % 10);
        text[used++] = '\n';
        if (used + LONGEST_LINE < sizeof text) continue;
        TRY(atomic_file_write(&out->file, text, used));
        used = 0;
    }
    return atomic_file_write(&out->file, text, used);
}

static icx_status write_values(void *context, uint64_t first, const uint8_t *values, size_t count) {
    output *out = context;
    return out->format->is_text ? write_lines(out, first, values, count)
                                : atomic_file_write(&out->file, values, count);
}

static icx_status write_header(output *out, uint64_t count, const icx_options *options) {
    bool subtracts = options_or_default(options)->subtracts;
    const char *line = out->format->separator == ','
                           ? (subtracts ? "n,complexity_with_subtraction\n" : "n,complexity\n")
                       : out->format->separator && subtracts ? "# complexity with subtraction\n"
                                                             : NULL;
    if (line) return atomic_file_write(&out->file, line, strlen(line));
    if (strcmp(out->format->extension, "npy") != 0) return ICX_OK;
    return npy_write_header(&out->file, "|u1", count);
}

static const output_format *find_format(const char *name, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name, formats[i].extension) == 0) return &formats[i];
    return NULL;
}

icx_status icx_table_print(icx_table_result **result, int descriptor, const char *format,
                           uint64_t from, uint64_t to, const icx_options *options) {
    if (result) *result = NULL;
    TRY(table_check(from, to, true, options));
    char name[] = "the output";
    output out = {.file = {.descriptor = descriptor, .path = name},
                  .format = find_format(format, COUNT_OF(formats))};
    if (!out.format) return REFUSE("the format must be bin, npy, txt, csv or plain");
    TRY(write_header(&out, to - from + 1, options));
    return icx_table(result, from, to, write_values, &out, options);
}

icx_status icx_table_write(icx_table_result **result, const char *path, uint64_t from, uint64_t to,
                           const icx_options *options) {
    if (result) *result = NULL;
    TRY(table_check(from, to, true, options));
    const char *dot = strrchr(path, '.');
    output out = {.format = dot ? find_format(dot + 1, FILE_FORMATS) : NULL};
    if (!out.format) return REFUSE("the output '%s' must end in .bin, .npy, .txt or .csv", path);

    uint64_t count = to - from + 1;
    uint64_t line = out.format->is_text ? (uint64_t)snprintf(NULL, 0, "%" PRIu64 " 100\n", to) : 1;
    TRY(atomic_file_open(&out.file, path, NPY_HEADER + count * line));
    icx_status status = write_header(&out, count, options);
    if (status == ICX_OK) status = icx_table(result, from, to, write_values, &out, options);
    status = atomic_file_close(&out.file, status);
    if (status != ICX_OK && result) {
        icx_table_free(*result);
        *result = NULL;
    }
    return status;
}
