/* The schema and the reference page match the table of keys. PF_UPDATE_DOCS=1 rewrites them. */
#include "host/base/buffer.h"
#include "host/case/describe.h"
#include "tests/unit/test_case_support.h"

static const char page_path[] = PF_SOURCE_DIR "/docs/case-reference.md";

/* Inlined, it draws a false -Wdangling-pointer from GCC 12. */
__attribute__((noinline)) static char *read_text(const char *path) {
    char *text = NULL;
    size_t size;
    pf_error error;
    require(pf_read_file(path, 1 << 20, &text, &size, &error), "%s", error.message);
    return text;
}

/* Frees `expected`. */
static void assert_file_holds(const char *path, char *expected) {
    pf_error error;
    require(expected, "out of memory");
    if (getenv("PF_UPDATE_DOCS"))
        require(pf_write_file(path, expected, strlen(expected), &error), "%s", error.message);
    char *found = read_text(path);
    const bool same = strcmp(found, expected) == 0;
    free(found);
    free(expected);
    require(same, "%s is out of date; run this test with PF_UPDATE_DOCS=1", path);
}

static void the_schema_is_current(void **state) {
    (void)state;
    assert_file_holds(PF_SOURCE_DIR "/docs/case.schema.json", pf_case_schema());
}

static void the_key_tables_are_current(void **state) {
    (void)state;
    char *page = read_text(page_path), *tables = pf_case_reference();
    const char *marker = strstr(page, "<!-- Generated");
    require(marker && tables, "the page lacks the line that starts its generated part");
    pf_buffer expected = {0};
    pf_buffer_format(&expected, "%.*s\n\n%s", (int)(marker - page + strcspn(marker, "\n")), page,
                     tables);
    free(page);
    free(tables);
    assert_file_holds(page_path, pf_buffer_finish(&expected));
}

static void the_example_on_the_page_is_a_case(void **state) {
    (void)state;
    char *page = read_text(page_path);
    const char fence[] = "```json\n";
    assert_contains(page, fence);
    const char *start = strstr(page, fence) + strlen(fence);
    pf_warnings warnings = {0};
    pf_case spec = accept_bytes(start, strcspn(start, "`"), NULL, &warnings);
    assert_true(spec.group_count == 2 && warnings.count == 0);
    pf_case_destroy(&spec);
    free(page);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_schema_is_current),
                                       cmocka_unit_test(the_key_tables_are_current),
                                       cmocka_unit_test(the_example_on_the_page_is_a_case)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
