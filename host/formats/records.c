#include "host/formats/records.h"

#include <stdlib.h>
#include <string.h>

static size_t width_of(const pf_member_layout *member) {
    return member->repeats * member->bytes / pf_type_size(member->type);
}

/* Where piece `n` of a member's block lies in the array of structs. */
static size_t place_of(const pf_record *record, const pf_member_layout *member, size_t n) {
    return n / member->repeats * record->size + member->offset +
           n % member->repeats * member->stride;
}

void pf_write_records(pf_archive_writer *out, const pf_record *record, const void *items,
                      size_t count) {
    char pieces[1 << 14];
    for (const pf_member_layout *member = record->members; member->name; member++) {
        if (member->keeping == PF_NOT_SAVED) continue;
        pf_archive_begin(out, member->name, member->type, width_of(member), count);
        size_t used = 0;
        for (size_t n = 0; n < count * member->repeats; n++, used += member->bytes) {
            if (used + member->bytes > sizeof pieces) pf_archive_put(out, pieces, used), used = 0;
            memcpy(pieces + used, (const char *)items + place_of(record, member, n), member->bytes);
        }
        pf_archive_put(out, pieces, used);
    }
}

static const pf_block *block_of(const pf_archive *in, const pf_member_layout *member) {
    return pf_archive_find(in, member->name, member->type, width_of(member));
}

bool pf_count_records(const pf_archive *in, const pf_record *record, int32_t *count,
                      pf_error *error) {
    const pf_block *block = block_of(in, record->members);
    if (!block || block->header.rows > INT32_MAX)
        return pf_archive_lacks(in, record->members->name, error);
    *count = (int32_t)block->header.rows;
    return true;
}

static bool read_member(const pf_archive *in, const pf_block *block, const pf_record *record,
                        const pf_member_layout *member, char *items, pf_error *error) {
    char *pieces = malloc((size_t)block->bytes + 1);
    if (!pieces) return pf_fail_memory(error);
    const bool ok = pf_archive_read(in, block, 0, pieces, (size_t)block->bytes, error);
    for (size_t n = 0; ok && n < block->header.rows * member->repeats; n++)
        memcpy(items + place_of(record, member, n), pieces + n * member->bytes, member->bytes);
    free(pieces);
    return ok;
}

bool pf_read_records(const pf_archive *in, const pf_record *record, void *items, size_t count,
                     bool *whole, pf_error *error) {
    for (const pf_member_layout *member = record->members; member->name; member++) {
        if (member->keeping == PF_NOT_SAVED) continue;
        const pf_block *block = block_of(in, member);
        if (block && block->header.rows == count) {
            if (!read_member(in, block, record, member, items, error)) return false;
        } else if (member->keeping == PF_ESSENTIAL) {
            return pf_archive_lacks(in, member->name, error);
        } else if (member->keeping == PF_SAVED) {
            *whole = false;
        }
    }
    return true;
}
