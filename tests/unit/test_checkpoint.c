/* The table of saved state is complete, and no damage to an archive goes unnoticed. */
#include <unistd.h>

#include "host/solver/checkpoint/saved_state.h"
#include "tests/support/check.h"

/* `members` has a byte that is not 0 wherever the struct has a member. */
__attribute__((unused)) static void assert_covered(const char *name, const pf_record *record,
                                                   void *members) {
    unsigned char *left = members;
    for (const pf_member_layout *row = record->members; row->name; row++)
        for (size_t n = 0; n < row->repeats * row->bytes; n++) {
            unsigned char *byte =
                left + row->offset + n / row->bytes * row->stride + n % row->bytes;
            require(*byte, "%s: %s overlaps another row", name, row->name);
            *byte = 0;
        }
    for (size_t offset = 0; offset < record->size; offset++)
        require(!left[offset], "the member at byte %zu of %s needs a row in saved_state.c", offset,
                name);
}

static void every_member_of_the_state_has_a_row(void **state) {
    (void)state;
#if __has_builtin(__builtin_clear_padding)
#define CHECK(type)                                      \
    {                                                    \
        type members;                                    \
        memset(&members, 0xff, sizeof members);          \
        __builtin_clear_padding(&members);               \
        assert_covered(#type, &type##_record, &members); \
    }
    PF_SAVED_STRUCTS(CHECK)
#else
    skip();
#endif
}

static void block_names_fit_and_are_unique(void **state) {
    (void)state;
#define ADDRESS(type) &type##_record,
    const pf_record *const records[] = {PF_SAVED_STRUCTS(ADDRESS) NULL};
    const char *names[256];
    int count = 0;
    for (const pf_record *const *record = records; *record; record++)
        for (const pf_member_layout *row = (*record)->members; row->name; row++) {
            if (row->keeping == PF_NOT_SAVED) continue;
            assert_true(strlen(row->name) < sizeof((pf_block_header){0}.name) && count < 256);
            for (int i = 0; i < count; i++) assert_string_not_equal(names[i], row->name);
            names[count++] = row->name;
        }
}

typedef struct {
    int32_t number;
    struct {
        double kept, other;
    } parts[2];
} older;

typedef struct {
    double kept[2], added;
    int32_t number;
} newer;

static const pf_member_layout older_members[] = {
    {"number", "i4", offsetof(older, number), 4, PF_ESSENTIAL, 1, 0},
    {"kept", "f8", offsetof(older, parts[0].kept), 8, PF_SAVED, 2, 16},
    {"dropped", "f8", offsetof(older, parts[0].other), 8, PF_SAVED, 2, 16},
    {0}};

static int write_small_archive(void **state) {
    static char path[32];
    close(mkstemp(strcpy(path, "/tmp/pebbleflow-XXXXXX")));
    *state = path;
    const older items[] = {{7, {{1.5, 2}, {-3, 4}}}, {8, {{5, 6}, {1e-310, 8}}}};
    pf_archive_writer out;
    pf_error error;
    if (!pf_archive_create(&out, path, 1, &error)) return 1;
    pf_write_records(&out, &(pf_record){sizeof(older), older_members}, items, 2);
    return !pf_archive_commit(&out, NULL, &error);
}

static int remove_archive(void **state) {
    return unlink(*state);
}

static void a_file_outlives_the_layout_that_wrote_it(void **state) {
    pf_member_layout members[] = {{"kept", "f8", offsetof(newer, kept), 16, PF_SAVED, 1, 0},
                                  {"added", "f8", offsetof(newer, added), 8, PF_SAVED, 1, 0},
                                  {"number", "i4", offsetof(newer, number), 4, PF_ESSENTIAL, 1, 0},
                                  {0}};
    const pf_record record = {sizeof(newer), members};
    newer items[2] = {{.added = 9}};
    bool whole = true;
    pf_archive in;
    pf_error error;
    assert_true(pf_archive_open(&in, *state, &error));
    assert_true(pf_read_records(&in, &record, items, 2, &whole, &error) && !whole);
    assert_true(items[0].number == 7 && items[0].kept[1] == -3 && items[0].added == 9);
    assert_true(items[1].number == 8 && items[1].kept[0] == 5 && items[1].kept[1] == 1e-310);
    members[1].keeping = PF_ESSENTIAL;
    assert_false(pf_read_records(&in, &record, items, 2, &whole, &error));
    assert_contains(error.message, "\"added\" is missing");
    pf_archive_close(&in);
}

static bool is_sound(const char *path, const char *bytes, size_t size) {
    pf_archive in;
    pf_error error;
    assert_true(pf_write_file(path, bytes, size, &error));
    const bool sound = pf_archive_open(&in, path, &error) && pf_archive_verify(&in, &error);
    pf_archive_close(&in);
    if (!sound) assert_contains(error.message, "is damaged");
    return sound;
}

static void every_changed_byte_and_every_cut_is_noticed(void **state) {
    char *bytes;
    size_t size;
    pf_error error;
    require(pf_read_file(*state, 1 << 12, &bytes, &size, &error), "%s", error.message);
    for (size_t at = 0; at < size; at++) {
        assert_false(is_sound(*state, bytes, at));
        bytes[at] ^= (char)(1 << at % 7);
        assert_false(is_sound(*state, bytes, size));
        bytes[at] ^= (char)(1 << at % 7);
    }
    assert_true(is_sound(*state, bytes, size));
    free(bytes);
}

#define WITH_ARCHIVE(test) \
    cmocka_unit_test_setup_teardown(test, write_small_archive, remove_archive)

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_member_of_the_state_has_a_row),
                                       cmocka_unit_test(block_names_fit_and_are_unique),
                                       WITH_ARCHIVE(a_file_outlives_the_layout_that_wrote_it),
                                       WITH_ARCHIVE(every_changed_byte_and_every_cut_is_noticed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
