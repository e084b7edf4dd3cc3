#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "host/formats/archive.h"

static void emit(pf_archive_writer *out, const void *bytes, size_t size) {
    if (!out->failure && fwrite(bytes, 1, size, out->file.stream) != size)
        out->failure = errno ? errno : EIO;
}

static void end_block(pf_archive_writer *out) {
    if (out->in_block) emit(out, &out->checksum, sizeof out->checksum);
    out->in_block = false;
}

bool pf_archive_create(pf_archive_writer *out, const char *path, int32_t format, pf_error *error) {
    *out = (pf_archive_writer){0};
    if (!pf_new_file_open(&out->file, path, error)) return false;
    emit(out, PF_ARCHIVE_MAGIC, PF_MAGIC_BYTES);
    pf_archive_begin(out, "format", "i4", 1, 1);
    pf_archive_put(out, &format, sizeof format);
    return true;
}

void pf_archive_begin(pf_archive_writer *out, const char *name, const char *type, size_t width,
                      size_t rows) {
    end_block(out);
    pf_block_header header = {.width = (uint32_t)width, .rows = rows};
    snprintf(header.name, sizeof header.name, "%s", name);
    snprintf(header.type, sizeof header.type, "%s", type);
    out->in_block = true;
    out->checksum = 0;
    pf_archive_put(out, &header, sizeof header);
}

void pf_archive_put(pf_archive_writer *out, const void *bytes, size_t size) {
    if (size == 0) return;
    out->checksum = (uint32_t)crc32_z(out->checksum, bytes, size);
    emit(out, bytes, size);
}

void pf_archive_put_text(pf_archive_writer *out, const char *name, const char *text) {
    pf_archive_begin(out, name, "S1", 1, strlen(text));
    pf_archive_put(out, text, strlen(text));
}

bool pf_archive_commit(pf_archive_writer *out, const char *older, pf_error *error) {
    pf_archive_begin(out, "end", "S1", 1, 0);
    end_block(out);
    const char *path = out->file.path.text;
    if (!out->failure && (fflush(out->file.stream) != 0 || fsync(fileno(out->file.stream)) != 0))
        out->failure = errno;
    if (!out->failure && older && rename(path, older) != 0 && errno != ENOENT) out->failure = errno;
    if (out->failure) {
        pf_archive_discard(out);
        return pf_fail_write(error, path, out->failure);
    }
    return pf_new_file_commit(&out->file, false, error);
}

void pf_archive_discard(pf_archive_writer *out) {
    pf_new_file_discard(&out->file);
}
