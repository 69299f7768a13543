#include "shared/util/text_file.h"

#include "shared/util/list.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef LIST(char) byte_list;

static icx_status read_bytes(byte_list *bytes, FILE *file, const char *path) {
    enum { BLOCK = 1 << 16 };
    do {
        TRY(LIST_RESERVE(bytes, bytes->count + BLOCK + 1));
        bytes->count += fread(bytes->items + bytes->count, 1, BLOCK, file);
        bytes->items[bytes->count] = '\0';
        if (ferror(file)) return REFUSE("cannot read '%s': %s", path, strerror(errno));
        if (bytes->count > (size_t)TEXT_FILE_MAX_MIB << 20)
            return REFUSE("'%s' is larger than %d MiB", path, TEXT_FILE_MAX_MIB);
    } while (!feof(file));
    return ICX_OK;
}

/* By the byte-order mark, or else by the zero half of a first ASCII character. */
static const char *wide_encoding(const byte_list *bytes) {
    const char *start = bytes->items;
    if (bytes->count >= 4 &&
        (!memcmp(start, "\xFF\xFE\0\0", 4) || !memcmp(start, "\0\0\xFE\xFF", 4)))
        return "UTF-32";
    if (bytes->count < 2) return NULL;
    if (!memcmp(start, "\xFF\xFE", 2) || !memcmp(start, "\xFE\xFF", 2)) return "UTF-16";
    if (start[0] && !start[1]) return "UTF-16LE";
    return !start[0] && start[1] ? "UTF-16BE" : NULL;
}

static icx_status convert(byte_list *bytes, const char *encoding, const char *path) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return FAIL("this system cannot convert %s", encoding);
    size_t in_left = bytes->count, out_left = 2 * bytes->count;
    char *in = bytes->items, *converted = calloc(out_left + 1, 1), *out = converted;
    int failed = converted && iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1;
    iconv_close(converter);
    if (!converted) return OUT_OF_MEMORY();
    free(bytes->items);
    *bytes = (byte_list){.items = converted, .count = (size_t)(out - converted)};
    return failed ? REFUSE("'%s' is damaged %s, or not text", path, encoding) : ICX_OK;
}

static icx_status decode(byte_list *bytes, const char *path) {
    const char *encoding = wide_encoding(bytes);
    if (encoding) TRY(convert(bytes, encoding, path));
    if (strlen(bytes->items) != bytes->count)
        return REFUSE("'%s' is not text: it holds a zero byte", path);
    if (strncmp(bytes->items, "\xEF\xBB\xBF", 3) == 0)
        memmove(bytes->items, bytes->items + 3, bytes->count - 2);
    return ICX_OK;
}

icx_status text_file_read(char **text, const char *path) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!file) return REFUSE("cannot read '%s': %s", path, strerror(errno));
    byte_list bytes = {0};
    icx_status status = read_bytes(&bytes, file, path);
    if (file != stdin) fclose(file);
    if (status == ICX_OK) status = decode(&bytes, path);
    if (status != ICX_OK) free(bytes.items);
    *text = status == ICX_OK ? bytes.items : NULL;
    return status;
}
