#include "bound/bound.h"
#include "cli/commands.h"
#include "cli/number_file.h"
#include "cli/terminal.h"
#include "core/text_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DECIMALS = 6, LONGEST_SHOWN = 400 };

typedef struct value_printer {
    const invocation *call;
    json_t *rows; /* JSON waits for the end; text and CSV leave as they come */
    size_t count, inexact;
} value_printer;

static void view_value(json_t *row) {
    if (flag_of(row, "exact")) {
        printf("f(%s) = %.0f\n", text_of(row, "n"), real_of(row, "complexity"));
        render_line("  defect", "%.*f", DECIMALS, real_of(row, "defect"));
    } else {
        printf("%.0f <= f(%s) <= %.0f, not exact\n", real_of(row, "lower"), text_of(row, "n"),
               real_of(row, "upper"));
    }
    render_line("  formula", "%s", text_of(row, "short_form"));
    render_line("  in ones", "%s", text_of(row, "expression"));
}

static icx_status print_value(void *context, const icx_formula *found) {
    value_printer *self = context;
    bool exact = found->lower == found->ones;
    json_t *row =
        json_pack("{ss so? sb sI sI so ss ss}", "n", found->n, "complexity",
                  exact ? json_integer((json_int_t)found->ones) : NULL, "exact", exact, "lower",
                  (json_int_t)found->lower, "upper", (json_int_t)found->ones, "defect",
                  json_rounded(exact ? (double)found->ones - 3 * found->log3_n : NAN, DECIMALS),
                  "short_form", found->short_form, "expression", found->expression);
    if (json_array_append_new(self->rows, row) != 0) return OUT_OF_MEMORY();
    self->inexact += !exact;
    self->count++;
    if (self->call->format == FORMAT_JSON) return ICX_OK;
    terminal_clear();
    if (self->call->format == FORMAT_CSV)
        render_csv(self->rows, self->count == 1);
    else
        view_value(row);
    json_array_clear(self->rows);
    return render_flush();
}

static icx_status gather_numbers(field_list *numbers, char **text, const invocation *call) {
    const char *path = arguments_flag(call, "input"), *column = arguments_flag(call, "column");
    for (int i = 0; i < call->word_count; i++) {
        if (!path && strcmp(call->words[i], "-") == 0)
            path = "-";
        else
            TRY(LIST_PUSH(numbers, call->words[i]));
    }
    if (!path && numbers->count == 0 && isatty(STDIN_FILENO))
        return REFUSE("value needs numbers, or --input FILE");
    if (!path && numbers->count == 0) path = "-";
    if (!path) return column ? REFUSE("--column needs --input FILE") : ICX_OK;
    TRY(text_file_read(text, path));
    return number_file_parse(numbers, *text, strcmp(path, "-") == 0 ? "standard input" : path,
                             column);
}

icx_status command_value(const invocation *call) {
    field_list numbers = {0};
    char *text = NULL;
    value_printer printer = {.call = call, .rows = json_array()};
    icx_status status = gather_numbers(&numbers, &text, call);
    if (status == ICX_OK)
        status = icx_values(print_value, &printer, (const char *const *)numbers.items,
                            numbers.count, call->options);
    if (status == ICX_OK && call->format == FORMAT_JSON)
        status = render(call, json_pack("{sO}", "values", printer.rows), NULL, NULL);
    if (status == ICX_OK && printer.inexact)
        status = FAIL("%zu of %zu results are not exact: the search met --time-limit or --memory",
                      printer.inexact, printer.count);
    json_decref(printer.rows);
    free(numbers.items);
    free(text);
    return status;
}

static void view_bound(json_t *document) {
    const char *n = text_of(document, "n"), *formula = text_of(document, "short_form");
    if (strlen(n) > 80)
        render_line("n", "%.20s...%s (%zu digits)", n, n + strlen(n) - 20, strlen(n));
    else
        render_line("n", "%s", n);
    render_line("lower bound", "%.0f", real_of(document, "lower"));
    putchar('\n');
    render_table(json_object_get(document, "methods"));
    putchar('\n');
    if (strlen(formula) > LONGEST_SHOWN &&
        json_array_size(json_object_get(document, "methods")) > 1)
        render_line(text_of(document, "method"), "%.60s... (--method best prints it all)", formula);
    else
        render_line(text_of(document, "method"), "%s", formula);
    if (json_is_false(json_object_get(document, "cheapest_order")))
        puts("\nThere were too many orders of divisions to try all; this is the best of those "
             "tried.");
}

static icx_status add_bound(json_t *document, json_t *rows, const invocation *call,
                            const char *method) {
    icx_formula *found = NULL;
    TRY(icx_bound(&found, call->words[0], method, call->options));
    json_t *row = json_pack("{ss sI so}", "method", method, "ones", (json_int_t)found->ones,
                            "ones_per_log3", json_rounded((double)found->ones / found->log3_n, 4));
    int failed =
        json_object_set_new(document, "n", json_string(found->n)) |
        json_object_update(document, row) | json_array_append_new(rows, row) |
        json_object_update_new(document, json_pack("{sI so* ss ss}", "lower",
                                                   (json_int_t)found->lower, "cheapest_order",
                                                   strcmp(method, bound_methods[BOUND_BEST]) == 0
                                                       ? json_boolean(found->cheapest_order)
                                                       : NULL,
                                                   "short_form", found->short_form, "expression",
                                                   found->expression));
    icx_formula_free(found);
    return failed ? OUT_OF_MEMORY() : ICX_OK;
}

icx_status command_bound(const invocation *call) {
    const char *method = arguments_flag(call, "method");
    json_t *document = json_object(), *rows = json_array();
    icx_status status = method ? add_bound(document, rows, call, method) : ICX_OK;
    for (int i = 0; !method && i < BOUND_METHODS && status == ICX_OK; i++)
        status = add_bound(document, rows, call, bound_methods[i]);
    if (status == ICX_OK && json_object_set(document, "methods", rows) != 0)
        status = OUT_OF_MEMORY();
    if (status == ICX_OK)
        status = render(call, json_incref(document), method ? NULL : rows, view_bound);
    json_decref(document);
    json_decref(rows);
    return status;
}
