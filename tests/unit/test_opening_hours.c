/* The text of a calendar. */
#include "harness/testing.h"
#include "sol/support/memory.h"
#include "sol/support/opening_hours.h"

/* The spans are written in hours from Monday 00:00. */
static void test_texts_give_their_spans(void **state) {
    (void)state;
    static const struct {
        const char *text, *spans;
    } CASES[] = {
        {"24/7", "0-168"},
        {"00:00-24:00", "0-168"},
        {" 24/7 ; Su off ; ", "0-144"},
        {"Tu 08:00-12:00,13:00-17:30", "32-36 37-41.5"},
        {"Mo-We 8:00 - 17:00", "8-17 32-41 56-65"},
        {"Mo\xE2\x80\x93Tu: 08:00\xE2\x80\x93"
         "17:00",
         "8-17 32-41"},
        {"mon,WEDNESDAY,fR 01:00-02:00", "1-2 49-50 97-98"},
        {"Sa-Mo,We 01:00-02:00", "1-2 49-50 121-122 145-146"},
        {"Th-Th 01:00-02:00", "73-74"},
        {"09:00-10:00", "9-10 33-34 57-58 81-82 105-106 129-130 153-154"},
        {"Sa-Su", "120-168"},
        {"Fr 22:00-06:00", "118-126"},
        {"Fr 22:00-00:00", "118-120"},
        {"Su 22:00-06:00", "0-6 166-168"},
        {"Mo-We 22:00-06:00; Tu off", "22-30 70-78"},
        {"Mo 22:00-06:00; Tu 06:00-07:00", "22-31"},
        {"Mo 13:00-15:00,08:00-12:00,11:00-14:00", "8-15"},
        {"Mo-We 08:00-17:00; Tu 09:00-10:00; We CLOSED", "8-17 33-34"},
        {"Tu off; Mo-Tu 08:00-17:00", "8-17 32-41"},
        {"Mo-Tu 08:00-12:00, Tu 14:00-15:00", "8-12 32-36 38-39"},
        {"Mo-Tu 08:00-12:00, Tu off", "8-12"},
        {"Mo 08:00-17:00; 12:00-13:00 off", "8-12 13-17"},
        {"Mo 22:00-06:00; Tu 02:00-03:00 off", "22-26 27-30"},
        {"24/7; Su 23:00-01:00 off", "1-167"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        OpeningHours hours;
        size_t offset;
        Buffer out = {0};
        if (opening_hours_parse(CASES[i].text, &hours, &offset, &out))
            for (uint32_t j = 0; j < hours.count; j++)
                buffer_printf(&out, "%s%g-%g", j > 0 ? " " : "", hours.spans[j].from / 60.0,
                              hours.spans[j].to / 60.0);
        assert_string_equal(buffer_text(&out), CASES[i].spans);
        buffer_free(&out);
    }
}

static void check_refusal(const char *text, size_t expected_offset, const char *cause) {
    OpeningHours hours;
    size_t offset;
    Buffer problem = {0};
    assert_false(opening_hours_parse(text, &hours, &offset, &problem));
    assert_contains(buffer_text(&problem), cause);
    assert_int_equal(offset, expected_offset);
    buffer_free(&problem);
}

static void test_wrong_texts_are_refused_at_their_fault(void **state) {
    (void)state;
    check_refusal("", 0, "expected days or times, as in Mo-Fr 08:00-17:00, but the text ends");
    check_refusal("Mo;;Tu", 3, "found ';'");
    check_refusal("Mo-Fx 08:00-17:00", 3, "found 'Fx'; the days are Mo, Tu");
    check_refusal("Mond 08:00-17:00", 0, "found 'Mond'");
    check_refusal("24/7; PH off", 6, "a day of the week");
    check_refusal("Mo, 08:00-17:00", 4, "a day of the week");
    check_refusal("Mo Tu 08:00-17:00", 3, "or 'off', but found 'Tu'");
    check_refusal("Mo \xE2\x86\x92", 3, "found '\xE2\x86\x92'");
    check_refusal("Mo 8-17", 3, "hours and minutes");
    check_refusal("Mo 0800-1700", 3, "hours and minutes");
    check_refusal("Mo 08:0-17:00", 3, "hours and minutes");
    check_refusal("Mo 08:00:00-17:00:00", 3, "hours and minutes");
    check_refusal("Mo 24/7", 3, "hours and minutes");
    check_refusal("Mo 08:60-17:00", 6, "00 to 59");
    check_refusal("Mo 08:00-24:01", 9, "at most 24:00");
    check_refusal("Mo 24:00-06:00", 3, "00:00 on the next day");
    check_refusal("Mo 9:00-5:00 pm", 8, "24-hour clock");
    check_refusal("Mo 08:00", 8, "the time of closing");
    check_refusal("Mo 08:00-", 9, "a time such as");
    check_refusal("Mo 08:00-12:00,", 15, "a time such as");
    check_refusal("Mo 08:00-08:00", 3, "ends as it starts");
    check_refusal("Mo 08:00-12:00 13:00-17:00", 15, "',' before another span");
    check_refusal("Mo 08:00-12:00 Tu 13:00-17:00", 15, "';' before another rule");
    check_refusal("off", 0, "never open");
    check_refusal("Mo 08:00-17:00; Mo off", 0, "never open");
}

static void test_the_spans_of_a_week_are_limited(void **state) {
    (void)state;
    Buffer text = {0};
    for (int i = 0; i <= MAX_OPEN_SPANS; i++) {
        OpeningHours hours;
        size_t offset;
        if (i == MAX_OPEN_SPANS) {
            assert_true(opening_hours_parse(buffer_text(&text), &hours, &offset, &text));
            assert_int_equal(hours.count, MAX_OPEN_SPANS);
        }
        buffer_printf(&text, "%s%d:%02d-%d:%02d", i > 0 ? "," : "Mo ", i / 30, i % 30 * 2, i / 30,
                      i % 30 * 2 + 1);
    }
    check_refusal(buffer_text(&text), 0, "at most 512 spans");
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_texts_give_their_spans),
        cmocka_unit_test(test_wrong_texts_are_refused_at_their_fault),
        cmocka_unit_test(test_the_spans_of_a_week_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
