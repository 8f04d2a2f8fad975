#include "sol/stats/selection.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"

enum { MOST_SUGGESTED = 4 };

Positions figures_matching(const Figure *figures, size_t count, const char *pattern) {
    Positions found = {0};
    for (size_t i = 0; i < count; i++) {
        if (!figure_pattern_matches(pattern, figures[i].name))
            continue;
        const bool is_whole_path = text_same_name(pattern, figures[i].name);
        found.count = is_whole_path ? 0 : found.count;
        ARRAY_PUSH(found, i);
        if (is_whole_path)
            break;
    }
    return found;
}

static void choose(Positions found, bool *is_chosen, Positions *chosen) {
    for (size_t i = 0; i < found.count; i++)
        if (!is_chosen[found.items[i]]) {
            is_chosen[found.items[i]] = true;
            ARRAY_PUSH(*chosen, found.items[i]);
        }
    free(found.items);
}

/* The first `length` bytes of the pattern, and then the ending. */
static Positions matching_with(const Figure *figures, size_t count, const char *pattern,
                               size_t length, const char *ending) {
    Buffer longer = {0};
    buffer_add(&longer, pattern, length);
    buffer_add_text(&longer, ending);
    const Positions found = figures_matching(figures, count, buffer_text(&longer));
    buffer_free(&longer);
    return found;
}

Positions figures_chosen(const Figure *figures, size_t count, const Text *patterns,
                         size_t pattern_count) {
    Positions chosen = {0};
    bool *is_chosen = memory_allocate(count, sizeof *is_chosen);
    for (size_t i = 0; i < pattern_count; i++) {
        choose(figures_matching(figures, count, patterns[i]), is_chosen, &chosen);
        choose(matching_with(figures, count, patterns[i], strlen(patterns[i]), "@*"), is_chosen,
               &chosen);
    }
    free(is_chosen);
    return chosen;
}

static void add_alternatives(const Figure *figures, Positions found, Buffer *out) {
    const size_t shown = found.count < MOST_SUGGESTED ? found.count : MOST_SUGGESTED;
    for (size_t i = 0; i < shown; i++)
        buffer_printf(out, "%s'%s'",
                      i == 0                 ? ""
                      : i + 1 == found.count ? " or "
                                             : ", ",
                      figures[found.items[i]].name);
    if (found.count > shown)
        buffer_printf(out, " or one of %zu more", found.count - shown);
}

/* Those with the ending that is nearest to the pattern. */
static Positions nearest_figures(const Figure *figures, size_t count, const char *pattern) {
    Positions found = {0};
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        NearestName nearest = {.wanted = pattern};
        nearest_name_consider(&nearest, figures[i].name);
        for (const char *dot = strchr(figures[i].name, '.'); dot; dot = strchr(dot + 1, '.'))
            nearest_name_consider(&nearest, dot + 1);
        if (!nearest.best || nearest.distance > least)
            continue;
        found.count = nearest.distance < least ? 0 : found.count;
        least = nearest.distance;
        ARRAY_PUSH(found, i);
    }
    return found;
}

/* The facility, table or the like that the first `length` bytes of the pattern name, if just one.
 */
static const Figure *find_item(const Figure *figures, size_t count, const char *pattern,
                               size_t length) {
    const Positions found = matching_with(figures, count, pattern, length, ".*");
    const Figure *first = found.count > 0 ? &figures[found.items[0]] : NULL;
    const bool is_one = first && first->section && first->section->subject != SUBJECT_COUNT &&
                        first->item == figures[found.items[found.count - 1]].item;
    free(found.items);
    return is_one ? first : NULL;
}

static void suggest_key(const Figure *item, const char *wanted, Buffer *out) {
    const Subject subject = item->section->subject;
    NearestName nearest = {.wanted = wanted};
    for (size_t i = 0; figure_key_at(subject, i); i++)
        nearest_name_consider(&nearest, figure_key_at(subject, i));
    if (nearest.best && nearest.distance > 0) {
        buffer_printf(out, "did you mean '%s.%s.%s'?", item->section->key, item->item,
                      nearest.best);
        return;
    }
    buffer_printf(out, "after '%s.%s.' write *", item->section->key, item->item);
    for (size_t i = 0; figure_key_at(subject, i); i++)
        buffer_printf(out, ", %s", figure_key_at(subject, i));
}

/* Explains a pattern that names an array without a subscript. */
static bool suggest_elements(const Figure *figures, size_t count, const char *pattern,
                             size_t length, Buffer *out) {
    Buffer rest = {0};
    buffer_printf(&rest, "[*]%s", pattern + length);
    const Positions found = matching_with(figures, count, pattern, length, buffer_text(&rest));
    if (found.count > 0)
        buffer_printf(out, "write '%.*s%s' for all elements, or name one, as in '%s'", (int)length,
                      pattern, rest.bytes, figures[found.items[0]].name);
    free(found.items);
    buffer_free(&rest);
    return found.count > 0;
}

static bool explain_periods(const Figure *figures, size_t count, const char *pattern, Buffer *out) {
    const char *at = pattern + length_before_period(pattern);
    if (*at == '\0')
        return false;
    size_t last = 0;
    for (size_t i = 0; i < count; i++)
        last = figure_period(&figures[i]) > last ? figure_period(&figures[i]) : last;
    const bool is_outside =
        text_is_digit(at[1]) && (at[1] == '0' || strtoul(at + 1, NULL, 10) > last);
    if (last == 0)
        buffer_add_text(out, "the figures of a period need --period");
    else if (is_outside)
        buffer_printf(out, "the periods are 1 to %zu", last);
    return last == 0 || is_outside;
}

static void suggest_nearest(const Figure *figures, size_t count, const char *pattern, Buffer *out) {
    const Positions nearest = nearest_figures(figures, count, pattern);
    buffer_add_text(out, nearest.count > 0 ? "did you mean " : "--figures '*' lists them");
    add_alternatives(figures, nearest, out);
    buffer_add_text(out, nearest.count > 0 ? "?" : "");
    free(nearest.items);
}

static void suggest(const Figure *figures, size_t count, const char *pattern, Buffer *out) {
    const size_t length = strlen(pattern);
    const char *dot = strrchr(pattern, '.');
    const size_t stem = dot ? (size_t)(dot - pattern) : length;
    if (explain_periods(figures, count, pattern, out) ||
        suggest_elements(figures, count, pattern, length, out) ||
        suggest_elements(figures, count, pattern, stem, out))
        return;
    const Figure *whole = find_item(figures, count, pattern, length);
    const Figure *owner = find_item(figures, count, pattern, stem);
    if (dot && stem > 0 && text_is_digit(dot[-1]) && text_is_digit(dot[1]) &&
        !strstr(pattern, "upto_"))
        buffer_printf(out, "write '%.*s_%s', with '_' for the point", (int)stem, pattern, dot + 1);
    else if (whole || owner)
        suggest_key(whole ? whole : owner, whole ? "" : pattern + stem + 1, out);
    else
        suggest_nearest(figures, count, pattern, out);
}

PatternMatch figures_match_pattern(const Figure *figures, size_t count, const char *pattern,
                                   Buffer *problem) {
    const Positions found = figures_matching(figures, count, pattern);
    const PatternMatch match = found.count == 0                           ? PATTERN_MISSING
                               : found.count > 1 && !strchr(pattern, '*') ? PATTERN_AMBIGUOUS
                                                                          : PATTERN_FOUND;
    if (match == PATTERN_MISSING) {
        buffer_printf(problem, "there is no figure '%s'; ", pattern);
        suggest(figures, count, pattern, problem);
    } else if (match == PATTERN_AMBIGUOUS) {
        buffer_printf(problem, "'%s' could be ", pattern);
        add_alternatives(figures, found, problem);
        buffer_printf(problem, "; name one, or write '*.%s' for all", pattern);
    }
    free(found.items);
    return match;
}

PatternMatch results_match_pattern(const Results *results, const char *pattern, Buffer *problem) {
    FigureList list = figure_list_of(results);
    const PatternMatch match =
        figures_match_pattern(list.figures.items, list.figures.count, pattern, problem);
    figure_list_free(&list);
    return match;
}
