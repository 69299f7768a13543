#include "cli/number_file.h"

#include "cli/terminal.h"
#include "core/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_HEADER_LINES = 5 };
static const char digits[] = "0123456789";

typedef struct reader {
    const char *column_name; /* NULL if the column is a number, or not given */
    size_t column;           /* from 1; 0 until it is known */
    bool has_column, is_csv, has_header;
    char separator; /* fixed by the named header or the first row, if there is a column */
    size_t headers, rows;
    size_t width;        /* fields in the header, or else in the first row */
    size_t grouped_rows; /* those that, commas and all, would be one number */
    size_t first_row_line;
    field_list fields;
    mpz_t n;
} reader;

/* Also what stands where a number was lost, so that it is refused and never skipped as a title. */
static bool is_meant_as_number(const char *field) {
    static const char *const lost[] = {"nan",  "na",  "n/a",      "null",
                                       "none", "inf", "infinity", "-inf"};
    static const char *const starts[] = {"−",  "０", "１", "２", "３", "４",
                                         "５", "６", "７", "８", "９"};
    for (size_t i = 0; i < COUNT_OF(lost); i++)
        if (strcasecmp(field, lost[i]) == 0) return true;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(field, starts[i], strlen(starts[i])) == 0) return true;
    return isdigit((unsigned char)field[strspn(field, "+-(.$~<> ")]);
}

/* It starts with #, but is no comment. */
static bool is_spreadsheet_error(const char *line) {
    static const char *const errors[] = {"#N/A",    "#NUM!",  "#VALUE!", "#REF!",
                                         "#DIV/0!", "#NAME?", "#NULL!"};
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (strncmp(line, errors[i], strlen(errors[i])) == 0) return true;
    return false;
}

static bool is_grouped_number(const char *line) {
    size_t run = strspn(line, digits);
    if (run < 1 || run > 3 || line[run] != ',' || strspn(line + run + 1, digits) != 3) return false;
    for (line += run; *line == ',' && strspn(line + 1, digits) == 3;) line += 4;
    return !line[strspn(line, ", ")];
}

/* A spreadsheet shows 123456789012 as 1.23457E+11. A typed 1.5e12 has no plus and no capital. */
static bool may_be_rounded(const char *field) {
    size_t length = strspn(field, "0123456789.,"), point = strcspn(field, ".,");
    const char *mark = field + length;
    if (length == 0 || tolower((unsigned char)*mark) != 'e' ||
        (mark[1] != '+' && (*mark != 'E' || point >= length)))
        return false;
    return strtol(mark + 1, NULL, 10) > (long)(point < length ? length - point - 1 : 0);
}

static icx_status check_number(reader *self, const char *field, char separator) {
    if (may_be_rounded(field))
        return REFUSE(
            "'%.40s' looks rounded by a spreadsheet; save the column as text, with every digit",
            field);
    if (isdigit((unsigned char)*field) && strchr(field, '-') &&
        !field[strspn(field, "0123456789-")])
        return REFUSE("'%.40s' could be a date or a range; write a difference with spaces", field);
    if (separator == ';' && is_grouped_number(field) && strchr(field, ',') == strrchr(field, ','))
        return REFUSE("'%.40s' is ambiguous: between semicolons, the comma may be a decimal point",
                      field);
    return number_parse_positive(self->n, field, ICX_MAX_VALUE_BITS);
}

static bool is_header(const reader *self, char separator) {
    if (self->rows > 0 || self->headers == MAX_HEADER_LINES || (self->column_name && self->column))
        return false;
    /* The first title may have numbers among its words, but a later "about 6" is a row. */
    const char *last_word = strrchr(self->fields.items[self->fields.count - 1], ' ');
    if (self->headers > 0 && last_word && !last_word[1 + strspn(last_word + 1, digits)])
        return false;
    size_t count = separator == ' ' || !self->has_column ? 1 : self->fields.count;
    for (size_t i = 0; i < self->fields.count && count > 0; i++) {
        if (is_meant_as_number(self->fields.items[i])) return false;
        count -= *self->fields.items[i] != '\0';
    }
    return true;
}

static bool names_column(reader *self) {
    for (size_t i = 0; self->column_name && !self->column && i < self->fields.count; i++)
        if (strcasecmp(self->fields.items[i], self->column_name) == 0)
            return self->column = i + 1, true;
    return false;
}

static icx_status pick_field(char **result, const reader *self) {
    const field_list *fields = &self->fields;
    if (self->has_column && !self->column)
        return REFUSE("no header before it names the column '%.40s'", self->column_name);
    if (self->column > fields->count) return REFUSE("it has no column %zu", self->column);
    *result = fields->items[(self->column ? self->column : fields->count) - 1];
    for (size_t i = 0; !self->column && i + 1 < fields->count; i++)
        if (*fields->items[i]) return REFUSE("it has several fields; choose one with --column");
    return ICX_OK;
}

static icx_status read_row(field_list *result, reader *self, char separator, bool grouped) {
    if (self->rows++ == 0 && !self->has_header) self->width = self->fields.count;
    self->grouped_rows += grouped;
    bool ragged =
        self->has_header ? self->fields.count > self->width : self->fields.count != self->width;
    if (grouped && !self->has_column)
        return REFUSE(
            "its comma is ambiguous in a CSV; quote the number, or choose a field with --column");
    if (separator && ragged && self->has_column)
        return REFUSE("it is ambiguous: it has %zu fields where %zu were expected; quote numbers "
                      "that hold separators",
                      self->fields.count, self->width);
    char *field = NULL;
    TRY(pick_field(&field, self));
    TRY(check_number(self, field, separator));
    return LIST_PUSH(result, field);
}

static icx_status read_line(field_list *result, reader *self, char *line, size_t number) {
    if (is_spreadsheet_error(line))
        return REFUSE("'%.8s' is a spreadsheet's error, not a number", line);
    line = fields_trim_line(line);
    if (!line[strspn(line, "\t ,;|\"")]) return ICX_OK;
    bool grouped = is_grouped_number(line);
    bool commas = self->is_csv || self->has_column || !(grouped || strpbrk(line, "+*^-"));
    char separator = self->separator;
    if (!separator) separator = fields_separator(line, commas, self->has_column && !self->is_csv);
    TRY(fields_split(&self->fields, line, separator));
    if (self->fields.count == 0) return ICX_OK;
    if (!names_column(self) && !is_header(self, separator)) {
        if (self->rows == 0) self->first_row_line = number;
        if (self->has_column) self->separator = separator;
        return read_row(result, self, separator, grouped && separator == ',');
    }
    terminal_note("line %zu is taken as a title or header: '%.40s'", number, self->fields.items[0]);
    self->headers++;
    /* Words between spaces, or fewer than the column needs, are a title, and say nothing of the
     * width. */
    self->has_header = separator != ' ' && self->fields.count >= self->column;
    self->width = self->fields.count;
    if (self->column_name && self->column) self->separator = separator;
    return ICX_OK;
}

static icx_status read_lines(field_list *result, reader *self, char *text, const char *name) {
    for (size_t number = 1, inner = 0; *text; number += 1 + inner) {
        char *line = text, *end = fields_line_end(&inner, text);
        text = end + (*end ? 1 + (end[0] == '\r' && end[1] == '\n') : 0);
        *end = '\0';
        icx_status status = read_line(result, self, line, number);
        if (status == ICX_REFUSED) return REFUSE("%s, line %zu: %s", name, number, icx_error());
        TRY(status);
    }
    if (self->rows == 0) return REFUSE("%s holds no numbers", name);
    if (self->grouped_rows == self->rows && self->column == 1 && !self->has_header)
        return REFUSE("%s, line %zu: its comma is ambiguous, since every row could be one number; "
                      "add a header, or quote the numbers",
                      name, self->first_row_line);
    return ICX_OK;
}

icx_status number_file_parse(field_list *result, char *text, const char *name, const char *column) {
    const char *extension = strrchr(name, '.');
    reader self = {.has_column = column != NULL,
                   .is_csv = extension && strcasecmp(extension, ".csv") == 0};
    uint64_t index = 0;
    if (column && !column[strspn(column, "-0123456789")])
        TRY(number_parse_between(&index, column, "--column", 1, 1000000));
    self.column = index;
    self.column_name = index ? NULL : column;
    mpz_init(self.n);
    icx_status status = read_lines(result, &self, text, name);
    mpz_clear(self.n);
    free(self.fields.items);
    return status;
}
