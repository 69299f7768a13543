/* `icx-gpu --complete WORD...`, which packaging/icx-gpu.bash calls with the words so far. */
#include "cli/arguments.h"
#include "cli/catalogue.h"
#include "cli/help.h"

#include <stdio.h>
#include <string.h>

static void print_flags(const flag_spec *flags) {
    for (; flags->name; flags++) printf("--%s\n", flags->name);
}

static void print_choices(const char *value) {
    if (!strchr(value, '|')) return;
    for (; *value; value++) putchar(*value == '|' ? '\n' : *value);
    putchar('\n');
}

/* The topics of that name, or without one, the commands. */
static void print_commands(const char *name) {
    for (const command *const *each = catalogue; *each; each++) {
        if (!name && (each == catalogue || strcmp(each[-1]->name, (*each)->name) != 0))
            puts((*each)->name);
        if (name && (*each)->topic && strcmp(name, (*each)->name) == 0) puts((*each)->topic);
    }
}

void completion_print(char *const *words, int count) {
    if (count == 0) return;
    char *operands[2] = {0};
    int operand_count = 0;
    bool has_base = false;
    const flag_spec *open = NULL; /* the flag whose value comes next */
    for (int i = 0; i + 1 < count; i++) {
        const flag_spec *named = flags_find_word(catalogue, words[i]);
        if (!open && !named && operand_count < 2) operands[operand_count++] = words[i];
        has_base |= named && strcmp(named->name, "base") == 0;
        open = named && named->value && !strchr(words[i], '=') ? named : NULL;
    }

    const command *chosen =
        has_base && !operand_count ? &base_command : catalogue_find(operands, operand_count);
    bool is_flag = words[count - 1][0] == '-';
    if (open) {
        const flag_spec *own = chosen ? flags_find(chosen->flags, open->name) : NULL;
        print_choices((own ? own : open)->value);
        return;
    }
    if (!chosen && operand_count < 2) print_commands(operands[0]);
    if (is_flag && chosen) print_flags(chosen->flags);
    if (is_flag) print_flags(general_flags);
}
