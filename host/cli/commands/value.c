/* `value`: gathers a list from the arguments and a file, and prints each answer as it comes. */
#include "cli/catalogue.h"
#include "cli/output/stream.h"
#include "cli/terminal.h"
#include "shared/lists/number_file.h"
#include "shared/util/number.h"
#include "shared/util/text_file.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DECIMALS = 6 };

typedef struct value_printer {
    row_stream stream;
    size_t inexact;
    uint64_t k; /* of the member in hand, in a family */
} value_printer;

static void view_value(json_t *row, size_t index) {
    (void)index;
    if (json_object_get(row, "k")) printf("k = %.0f: ", real_of(row, "k"));
    if (flag_of(row, "exact")) {
        printf("f(%s) = %.0f\n", text_of(row, "n"), real_of(row, "complexity"));
        render_line("  defect", "%.*f", DECIMALS, real_of(row, "defect"));
    } else {
        printf("%.0f <= f(%s) <= %.0f, not exact\n", real_of(row, "lower"), text_of(row, "n"),
               real_of(row, "upper"));
    }
    if (text_of(row, "operations")) render_line("  operations", "%s", text_of(row, "operations"));
    render_line("  formula", "%s", text_of(row, "short_form"));
    render_line("  in ones", "%s", text_of(row, "expression"));
}

static icx_status print_value(void *context, const icx_formula *found) {
    value_printer *self = context;
    bool exact = found->lower == found->ones;
    self->inexact += !exact;
    json_t *row = json_pack(
        "{so* ss so? sb sI sI so ss ss}", "k",
        arguments_flag(self->stream.call, "k") ? json_integer((json_int_t)self->k) : NULL, "n",
        found->n, "complexity", exact ? json_integer((json_int_t)found->ones) : NULL, "exact",
        exact, "lower", (json_int_t)found->lower, "upper", (json_int_t)found->ones, "defect",
        json_rounded(exact ? (double)found->ones - 3 * found->log3_n : NAN, DECIMALS), "short_form",
        found->short_form, "expression", found->expression);
    return stream_add(&self->stream, with_operations(row, self->stream.call, found->subtraction));
}

static icx_status gather_numbers(item_list *numbers, char **text, const invocation *call) {
    const char *path = arguments_flag(call, "input"), *column = arguments_flag(call, "column");
    for (int i = 0; i < call->word_count; i++) {
        if (!path && strcmp(call->words[i], "-") == 0)
            path = "-";
        else
            TRY(items_add_several(numbers, call->words[i]));
    }
    if (!path && call->word_count == 0 && isatty(STDIN_FILENO))
        return REFUSE("value needs numbers, or --input FILE");
    if (!path && call->word_count == 0) path = "-";
    if (!path) return column ? REFUSE("--column needs --input FILE") : ICX_OK;
    TRY(text_file_read(text, path));
    return number_file_parse(numbers, *text, strcmp(path, "-") == 0 ? "standard input" : path,
                             column);
}

static icx_status print_list(value_printer *printer, const invocation *call) {
    if (arguments_flag(call, "checkpoint")) return REFUSE("value takes --checkpoint only with --k");
    item_list numbers;
    items_init(&numbers, terminal_tell);
    char *text = NULL;
    icx_status status = gather_numbers(&numbers, &text, call);
    if (status == ICX_OK)
        status = icx_values(print_value, printer, (const char *const *)numbers.items.items,
                            numbers.items.count, call->options);
    items_clear(&numbers);
    free(text);
    return status;
}

static icx_status print_member(void *context, uint64_t k, const icx_formula *found) {
    ((value_printer *)context)->k = k;
    return print_value(context, found);
}

static icx_status print_family(value_printer *printer, const invocation *call) {
    if (call->word_count != 1 || arguments_flag(call, "input") || arguments_flag(call, "column"))
        return REFUSE("--k needs one expression in k, such as '2^k-1', and no file");
    uint64_t first = 0, last = 0;
    TRY(number_parse_words(&first, &last, arguments_flag(call, "k"), "--k", UINT32_MAX));
    return icx_family(print_member, printer, call->words[0], first, last, call->options);
}

static icx_status run_value(const invocation *call) {
    value_printer printer = {.stream = {.call = call, .key = "values", .view = view_value}};
    icx_status status = (arguments_flag(call, "k") ? print_family : print_list)(&printer, call);
    status = stream_end(&printer.stream, status);
    if (status == ICX_OK && printer.inexact)
        status = FAIL("%zu of %zu results are not exact: the search met --time-limit or --memory",
                      printer.inexact, printer.stream.count);
    return status;
}

const command value_command = {
    .name = "value",
    .operands = "N...",
    .summary = "the exact f(N), with an optimal formula",
    .details = "The exact f(N) and an optimal formula, for N below 2^128. It takes numbers, ranges "
               "such as 1..20 and lists, from the operands, a file or standard input. With --k, "
               "the operand is an expression in k.",
    .flags = {{"input", "FILE", "a list, a b-file or a CSV"},
              {"column", "COLUMN", "the file's column, by number or name"},
              {"k", "A..B", "answer the family for these k"},
              {"checkpoint", "FILE", "keep a family's answers there"},
              FLAG_TIME_LIMIT,
              FLAG_SUBTRACTION},
    .examples = {"icx-gpu value 353942783 2^50-1", "icx-gpu value 1..20 --format plain",
                 "icx-gpu value '2^k-1' --k 1..40 --checkpoint mersenne.json"},
    .most_operands = INT_MAX,
    .answer = "complexity",
    .run = run_value};
