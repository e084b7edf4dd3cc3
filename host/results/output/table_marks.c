#include "host/results/output/table_marks.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include "host/results/output/tables.h"

enum { SEALED_BYTES = 4096 };

/* The checksum of `size` bytes from `start` on; -1 if they cannot be read. */
static int32_t seal_of(const char *path, int64_t start, size_t size) {
    unsigned char bytes[SEALED_BYTES];
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return -1;
    const bool whole = pread(file, bytes, size, start) == (ssize_t)size;
    close(file);
    return whole ? (int32_t)(crc32_z(0, bytes, size) & INT32_MAX) : -1;
}

static int32_t seal_before(const char *path, int64_t end) {
    const int64_t size = end < SEALED_BYTES ? end : SEALED_BYTES;
    return seal_of(path, end - size, (size_t)size);
}

bool pf_seal_tables(const char *folder, pf_ledger *ledger, pf_error *error) {
    for (pf_table_kind kind = 0; kind < PF_TABLE_COUNT; kind++) {
        pf_table_mark *mark = &ledger->tables[kind];
        pf_path path;
        if (mark->bytes == 0) continue;
        if (!pf_path_join(&path, folder, pf_table_name(kind), error) ||
            !pf_sync_path(path.text, error))
            return false;
        mark->seal = seal_before(path.text, mark->bytes);
    }
    return true;
}

bool pf_check_tables(const char *folder, pf_ledger *ledger, pf_warnings *warnings,
                     pf_error *error) {
    for (pf_table_kind kind = 0; kind < PF_TABLE_COUNT; kind++) {
        pf_table_mark *mark = &ledger->tables[kind];
        pf_path path;
        if (mark->bytes == 0) continue;
        if (!pf_path_join(&path, folder, pf_table_name(kind), error)) return false;
        if (!pf_file_exists(folder, pf_table_name(kind))) {
            pf_warn(warnings, "%s is gone, so a new one starts after the checkpoint's time",
                    path.text);
            *mark = (pf_table_mark){0};
        } else if (mark->seal < 0 || seal_before(path.text, mark->bytes) != mark->seal ||
                   !pf_has_known_header(path.text, kind)) {
            return pf_fail(
                error, PF_ERROR_INPUT,
                "%s has been changed since the checkpoint, or has the columns of another "
                "release. Put the original back, or move it away to have a new one "
                "started, and resume again",
                path.text);
        }
    }
    return true;
}

bool pf_cut_tables_back(const char *folder, const pf_sim *sim, const pf_ledger *ledger,
                        pf_error *error) {
    for (pf_table_kind kind = 0; kind < PF_TABLE_COUNT; kind++) {
        const int64_t bytes = ledger->tables[kind].bytes;
        pf_path path;
        /* Most runs have none of these, so a file of that name may be the user's own. */
        if (kind >= PF_TABLE_PROBES && !bytes && !pf_writes_table(sim, kind)) continue;
        if (!pf_path_join(&path, folder, pf_table_name(kind), error)) return false;
        if ((bytes ? truncate(path.text, bytes) : unlink(path.text)) != 0 && errno != ENOENT)
            return pf_fail_write(error, path.text, errno);
    }
    return true;
}
