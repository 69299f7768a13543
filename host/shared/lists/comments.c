#include "shared/lists/comments.h"

#include "shared/lists/looks.h"

#include <ctype.h>
#include <string.h>

static bool follows_number(const char *hash, const char *line) {
    return hash > line && (isdigit((unsigned char)hash[-1]) || hash[-1] == ')');
}

static char *find_comment(char *from, const char *line) {
    char *hash = fields_find_unquoted(from, '#');
    while (hash && follows_number(hash, line) && looks_like_primorial(hash))
        hash = fields_find_unquoted(hash + 1, '#');
    return hash;
}

/* The chosen cell, if the line has one that stands for a number; else NULL. */
static char *find_cell(char *line, size_t column, char separator) {
    if (!separator) separator = fields_separator(line, true, false);
    if (!separator || separator == ' ') return NULL;
    for (; line && column > 1; column--) {
        line = fields_find_unquoted(line, separator);
        if (line) line++;
    }
    return line && looks_like_number(line + strspn(line, " \"'=")) ? line : NULL;
}

icx_status comments_cut(item_list *list, char *line, size_t column, char separator) {
    char *hash = find_comment(line, line);
    char *cell = hash && column ? find_cell(line, column, separator) : NULL;
    bool starts_line = hash == line + strspn(line, " ");
    if (cell && hash < cell && starts_line && hash[1] == ' ') {
        if (list->items.count)
            items_warn(list, DOUBT_COMMENT, "'%.40s' is skipped as a comment, but could be a row",
                       hash);
    } else if (cell && hash < cell) {
        if (starts_line)
            items_warn(list, DOUBT_HASH_ROW,
                       "'%.40s' is read as a row; a comment starts with # and a space", hash);
        hash = find_comment(cell, line);
        starts_line = false;
    }
    if (!hash) return ICX_OK;

    bool fills_cell =
        cell ? hash == cell + strspn(cell, " ") : hash == line + strspn(line, " \t,;|");
    if (fills_cell && looks_like_error_cell(hash))
        return REFUSE("'%.*s' is a spreadsheet's error, not a number",
                      (int)least(strcspn(hash, ",;\t|"), 40), hash);
    bool may_be_cell = !cell && looks_like_shouting(hash) && (list->items.count || hash[1] != '#');
    if (may_be_cell || (!starts_line && follows_number(hash, line)))
        items_warn(list, DOUBT_COMMENT, "'%.40s' is skipped as a comment", hash);
    *hash = '\0';
    return ICX_OK;
}
