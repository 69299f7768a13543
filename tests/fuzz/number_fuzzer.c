/* No text may crash or stall the number parser or the list reader, and what they accept must
 * survive being printed and read again. Run by scripts/fuzz. */
#include "cli/number_file.h"
#include "cli/terminal.h"
#include "core/number.h"

#include <stdlib.h>
#include <string.h>

void terminal_note(const char *format, ...) { (void)format; }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const columns[] = {NULL, "1", "2", "n"};
    char *text = strndup((const char *)data, size);
    if (!text) return 0;
    mpz_t first, second;
    mpz_inits(first, second, NULL);
    if (number_parse(first, text) == ICX_OK && mpz_sizeinbase(first, 10) < NUMBER_MAX_LENGTH) {
        char *printed = number_to_text(first);
        if (mpz_sgn(first) < 0 || number_parse(second, printed) != ICX_OK ||
            mpz_cmp(first, second) != 0)
            abort();
        free(printed);
    }
    number_parse_size(&(uint64_t){0}, text);

    field_list numbers = {0};
    number_file_parse(&numbers, text, size % 2 ? "list.csv" : "list",
                      columns[size / 2 % COUNT_OF(columns)]);
    for (size_t i = 0; i < numbers.count; i++)
        if (number_parse_positive(first, numbers.items[i], ICX_MAX_VALUE_BITS) != ICX_OK) abort();
    free(numbers.items);
    mpz_clears(first, second, NULL);
    free(text);
    return 0;
}
