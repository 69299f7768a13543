/* A table's values as a file, in the format that its extension names. */
#include "core/atomic_file.h"
#include "table/summary.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NPY_HEADER = 128, TEXT_BUFFER = 1 << 16, LONGEST_LINE = 32 };

typedef struct output_format {
    const char *extension;
    char separator; /* 0 for one byte a value */
} output_format;

static const output_format formats[] = {{".bin", 0}, {".npy", 0}, {".txt", ' '}, {".csv", ','}};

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
        memcpy(text + used, digits, sizeof digits);
        used += length;
        text[used++] = out->format->separator;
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
    return out->format->separator ? write_lines(out, first, values, count)
                                  : atomic_file_write(&out->file, values, count);
}

static icx_status write_header(output *out, uint64_t count) {
    static const char columns[] = "n,complexity\n",
                      npy_start[10] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_HEADER - 10, 0};
    if (out->format->separator == ',')
        return atomic_file_write(&out->file, columns, strlen(columns));
    if (strcmp(out->format->extension, ".npy") != 0) return ICX_OK;
    char fields[NPY_HEADER - sizeof npy_start - 1], header[NPY_HEADER + 1];
    snprintf(fields, sizeof fields,
             "{'descr': '|u1', 'fortran_order': False, 'shape': (%" PRIu64 ",), }", count);
    memcpy(header, npy_start, sizeof npy_start);
    snprintf(header + sizeof npy_start, sizeof header - sizeof npy_start, "%-*s\n",
             (int)sizeof fields, fields);
    return atomic_file_write(&out->file, header, NPY_HEADER);
}

icx_status icx_table_write(icx_table_result **result, const char *path, uint64_t from, uint64_t to,
                           const icx_options *options) {
    if (result) *result = NULL;
    TRY(table_check(from, to, true, options));
    output out = {0};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0) out.format = &formats[i];
    if (!out.format) return REFUSE("the output '%s' must end in .bin, .npy, .txt or .csv", path);

    uint64_t count = to - from + 1;
    uint64_t line =
        out.format->separator ? (uint64_t)snprintf(NULL, 0, "%" PRIu64 " 100\n", to) : 1;
    TRY(atomic_file_open(&out.file, path, NPY_HEADER + count * line));
    icx_status status = write_header(&out, count);
    if (status == ICX_OK) status = icx_table(result, from, to, write_values, &out, options);
    status = atomic_file_close(&out.file, status);
    if (status != ICX_OK && result) {
        icx_table_free(*result);
        *result = NULL;
    }
    return status;
}
