#include "arguments.h"

#include <string.h>

#include "sol/support/diagnostic.h"
#include "sol/support/file.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

enum { HELP_COLUMN = 31 };

static void say(const Command *command, Severity severity, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

static void say(const Command *command, Severity severity, const char *format, va_list arguments) {
    Buffer message = {0};
    Buffer line = {0};
    buffer_vprintf(&message, format, arguments);
    const Diagnostic diagnostic = {
        .severity = severity, .file = command->name, .message = buffer_text(&message)};
    diagnostic_render(&line, &diagnostic, platform_wants_colour(stderr));
    sink_drain(sink_to_stream(stderr), &line);
    buffer_free(&message);
    buffer_free(&line);
}

Status complain(const Command *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(command, SEVERITY_ERROR, format, arguments);
    va_end(arguments);
    return STATUS_BAD_INPUT;
}

void warn(const Command *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(command, SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

void note(const Command *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(command, SEVERITY_NOTE, format, arguments);
    va_end(arguments);
}

Status complain_of(const Command *command, Buffer *problem) {
    if (problem->length > 0)
        complain(command, "%s", buffer_text(problem));
    buffer_free(problem);
    return STATUS_BAD_INPUT;
}

static void add_help_line(Buffer *out, const Option *option) {
    if (!option->name) {
        buffer_printf(out, "\n%s:\n", option->help);
        return;
    }
    const size_t start = out->length;
    buffer_printf(out, "  %s %s", option->name, option->value ? option->value : "");
    const size_t width = out->length - start;
    buffer_add_repeated(out, ' ', width < HELP_COLUMN ? HELP_COLUMN - width : 1);
    buffer_printf(out, "%s\n", option->help);
}

static int answer(const Command *command, bool is_help) {
    Buffer text = {0};
    Buffer problem = {0};
    if (is_help) {
        buffer_printf(&text, "%s%s", command->usage, command->options[0].name ? "\n" : "");
        for (size_t i = 0; i < command->option_count; i++)
            add_help_line(&text, &command->options[i]);
        add_help_line(&text, &(Option){"--help", NULL, "print this"});
        add_help_line(&text, &(Option){"--version", NULL, "print the release number"});
    } else {
        buffer_printf(&text, "%s %s\n", command->name, SOL_VERSION);
    }
    const bool is_written = file_write("-", &text, &problem);
    buffer_free(&text);
    if (!is_written)
        complain_of(command, &problem);
    return is_written ? ARGUMENT_ANSWERED : ARGUMENT_BAD;
}

static int refuse_unknown(const Command *command, const char *argument, size_t length) {
    Buffer name = {0};
    buffer_add(&name, argument, length);
    NearestName nearest = {.wanted = buffer_text(&name)};
    for (size_t i = 0; i < command->option_count; i++)
        if (command->options[i].name)
            nearest_name_consider(&nearest, command->options[i].name);
    if (nearest.best && length > 2)
        complain(command, "unknown option '%s'; did you mean '%s'?", nearest.wanted, nearest.best);
    else
        complain(command, "unknown option '%s'; '%s --help' lists them", nearest.wanted,
                 command->name);
    buffer_free(&name);
    return ARGUMENT_BAD;
}

static int take_value(Arguments *arguments, int index, const char *attached, const char **value) {
    const Option *option = &arguments->command->options[index];
    *value = attached;
    if (option->value && !attached && *arguments->next)
        *value = *arguments->next++;
    if (option->value && (!*value || **value == '\0'))
        complain(arguments->command, "%s needs a value: %s %s", option->name, option->name,
                 option->value);
    else if (!option->value && attached)
        complain(arguments->command, "%s takes no value", option->name);
    else
        return index;
    return ARGUMENT_BAD;
}

int next_argument(Arguments *arguments, const char **value) {
    const Command *command = arguments->command;
    const char *argument = *value = *arguments->next;
    if (!argument)
        return ARGUMENT_END;
    arguments->next++;
    if (arguments->are_options_over || argument[0] != '-' || argument[1] == '\0')
        return ARGUMENT_PATH;
    if (strcmp(argument, "--") == 0) {
        arguments->are_options_over = true;
        return next_argument(arguments, value);
    }
    if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0 ||
        strcmp(argument, "--version") == 0)
        return answer(command, strcmp(argument, "--version") != 0);
    /* An option's own name may contain `=`, as -Werror=all does. */
    for (size_t i = 0; i < command->option_count; i++)
        if (command->options[i].name && strcmp(command->options[i].name, argument) == 0)
            return take_value(arguments, (int)i, NULL, value);
    const size_t length = strcspn(argument, "=");
    for (size_t i = 0; i < command->option_count; i++) {
        const char *name = command->options[i].name;
        if (name && strncmp(name, argument, length) == 0 && name[length] == '\0')
            return take_value(arguments, (int)i,
                              argument[length] == '=' ? argument + length + 1 : NULL, value);
        /* A short option with its value attached, as in -j4. */
        if (name && strlen(name) == 2 && name[1] == argument[1] && text_is_digit(argument[2]))
            return take_value(arguments, (int)i, argument + 2, value);
    }
    return refuse_unknown(command, argument, length);
}

int choose_word(const Command *command, int option, const char *value) {
    const char *words = command->options[option].value;
    int index = 0;
    for (const char *word = words; *word != '\0'; index++) {
        const size_t length = strcspn(word, "|");
        if (strlen(value) == length && strncmp(word, value, length) == 0)
            return index;
        word += length + (word[length] == '|');
    }
    complain(command, "%s takes one of %s, not '%s'", command->options[option].name, words, value);
    return ARGUMENT_BAD;
}
