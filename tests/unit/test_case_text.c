/* JSON as people save it, in any locale, and JSON that is broken. */
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/unit/test_case_support.h"

typedef struct {
    char text[2048];
} case_text;

/* The base case with every `old` replaced. */
static case_text edited(const char *old, const char *replacement) {
    case_text out = {""};
    const char *at = base_case;
    int used = 0;
    for (const char *found; (found = strstr(at, old)) != NULL; at = found + strlen(old))
        used += pf_format(out.text + used, sizeof out.text - used, "%.*s%s", (int)(found - at), at,
                          replacement);
    require(at != base_case, "the case lacks %s", old);
    pf_format(out.text + used, sizeof out.text - used, "%s", at);
    return out;
}

static void assert_as_base(const char *bytes, size_t size) {
    assert_same_case(accept_bytes(bytes, size, NULL, NULL), accept_base(NULL));
}

static void assert_edit_refused(const char *old, const char *replacement, const char *message) {
    const case_text changed = edited(old, replacement);
    assert_bytes_refused(changed.text, strlen(changed.text), NULL, message);
}

static void comments_commas_and_line_ends_change_nothing(void **state) {
    (void)state;
    static const char *const edits[][2] = {
        {"\n", "\r\n"},      {"\n", " // \"note\", \xb0 {\r"}, {":", "/* a\n // b */:/**/"},
        {"}", ",}"},         {"]", ", /* last */ ]"},          {"{\n", "\xef\xbb\xbf{\n"},
        {"6e-5", "0.6E-04"}, {"\"dx\"", "\"d\\u0078\""},       {" ", "\t"}};
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        const case_text changed = edited(edits[i][0], edits[i][1]);
        assert_as_base(changed.text, strlen(changed.text));
    }
}

static void wide_encodings_change_nothing(void **state) {
    (void)state;
    char bytes[4 * sizeof base_case];
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        assert_as_base(bytes, widen(base_case, 4, big_endian, true, bytes));
        assert_as_base(bytes, widen(base_case, 2, big_endian, true, bytes));
        assert_as_base(bytes, widen(base_case, 2, big_endian, false, bytes));
    }
    assert_bytes_refused(bytes, 7, NULL, "case:2:2: this is not text");
}

static void text_survives_utf16_and_writing(void **state) {
    (void)state;
    char bytes[4096];
    const size_t size =
        widen(edited("{\n", "{\"description\":\"??\xb5 // \\\"\\n\",").text, 2, true, false, bytes);
    const unsigned char rock[] = {0xd8, 0x3e, 0xde, 0xa8};
    memcpy(bytes + 2 * strlen("{\"description\":\""), rock, sizeof rock);
    char *json = into_json(accept_bytes(bytes, size, NULL, NULL));
    pf_case spec = accept_bytes(json, strlen(json), NULL, NULL);
    assert_string_equal(spec.description, "\U0001faa8\u00b5 // \"\n");
    pf_case_destroy(&spec);
    free(json);
}

static void a_repeated_key_is_named(void **state) {
    (void)state;
    assert_edit_refused("\"end\": 2", "\"end\": 2,\n\"end\": 3",
                        "case:5:1: time.end: this key is given twice; the first is on line 4");
    assert_edit_refused("0.015}", "0.015}, \"ball\": {}", "shapes.ball: this key is given twice");
}

static void an_unknown_key_gets_its_path_and_the_nearest(void **state) {
    (void)state;
    assert_edit_refused("kinematic_viscosity", "viscosty",
                        "case:3:29: fluid.viscosty: unknown key. Did you mean "
                        "\"kinematic_viscosity\"?");
    assert_edit_refused("position", "postion", "particles.0.postion: unknown key. Did you mean");
    assert_edit_refused("\"end\"", "\"friction\"", "`contact` has a key of that name");
    assert_edit_refused("{\n", "{\"heat\": 1, \"format\": 2,", "Use a newer version");
}

static void broken_json_gets_line_column_and_cause(void **state) {
    (void)state;
    static const char *const edits[][3] = {
        {"960,", "960,,", "case:3:28: fluid: stray comma"},
        {"960,", "960", "case:3:28: fluid: expected ',' or '}'"},
        {"960", "-960", "case:3:13: fluid.density: expected a number above 0"},
        {"]\n}", "]\n} x", "case:7:3: expected nothing after the end"},
        {"]\n}", "]", "expected ',' or '}', but the text ends"},
        {"0.001", "0,001", "decimal point, not a comma"},
        {"0.001", "1mm", "case:2:46: domain.dx: expected a number such as"},
        {"0.001", "NaN", "found 'NaN'. Every number must be finite"},
        {"\"end\"", "'end'", "straight double quotes"},
        {"\"end\"", "\u201cend\u201d", "straight double quotes"},
        {"\"end\":", "\"end\" =", "time.end: expected ':'"},
        {"\"end\"", "\"end", "case:4:12: time: this string lacks its closing quote"},
        {"\"end\"", "# \"end\"", "A comment starts with //"},
        {"\"end\"", "/* \"end\"", "case:4:12: time: this comment is never closed"},
        {"\"ball\",", "\"C:\\shapes\",", "particles.0.shape: this is not a valid escape"},
        {"\"ball\",", "\"ball\\u0000\",", "cannot hold the character NUL"},
        {"\"ball\",", "\"\\ud800\",", "half of a \\u pair"},
        {"\"ball\",", "\"\u00b5\xb5\",", "case:6:29: particles.0.shape: this character is not"}};
    for (size_t i = 0; i < COUNT_OF(edits); i++)
        assert_edit_refused(edits[i][0], edits[i][1], edits[i][2]);
    char brackets[2000];
    memset(brackets, '[', sizeof brackets);
    assert_bytes_refused(brackets, sizeof brackets, NULL, "case:1:33: brackets are nested");
    assert_bytes_refused("", 0, NULL, "case:1:1: the text is empty");
    assert_bytes_refused("[]", 2, NULL, "case:1:1: expected an object");
}

static void enter_decimal_comma_locale(void) {
    pf_path path;
    pf_format(path.text, sizeof path.text, "%s/de_DE", scratch_folder);
    char *const command[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", path.text, NULL};
    pid_t child = 0;
    require(posix_spawnp(&child, command[0], NULL, NULL, command, environ) == 0 &&
                waitpid(child, NULL, 0) == child,
            "cannot run localedef");
    setenv("LOCPATH", scratch_folder, 1);
    require(setlocale(LC_NUMERIC, "de_DE"), "no German locale; install the package `locales`");
    unsetenv("LOCPATH");
}

static char *frozen_case_as_json(void) {
    const pf_case_options options = options_with(SETTINGS("time.end=2.5"), NULL);
    pf_case spec;
    pf_error error;
    require(pf_case_load(&spec, DATA_FOLDER "/format1_case.json", &options, &error), "%s",
            error.message);
    return into_json(spec);
}

static void a_decimal_comma_locale_changes_nothing(void **state) {
    (void)state;
    char *plain = frozen_case_as_json();
    enter_decimal_comma_locale();
    char *german = frozen_case_as_json();
    assert_refused(SETTINGS("contact.restitution=1.5"), "found 1.5");
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    assert_string_equal(german, plain);
    free(plain);
    free(german);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comments_commas_and_line_ends_change_nothing),
        cmocka_unit_test(wide_encodings_change_nothing),
        cmocka_unit_test(text_survives_utf16_and_writing),
        cmocka_unit_test(a_repeated_key_is_named),
        cmocka_unit_test(an_unknown_key_gets_its_path_and_the_nearest),
        cmocka_unit_test(broken_json_gets_line_column_and_cause),
        cmocka_unit_test(a_decimal_comma_locale_changes_nothing)};
    return cmocka_run_group_tests(tests, make_scratch_folder, remove_scratch_folder);
}
