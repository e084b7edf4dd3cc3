#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "host/formats/archive.h"

enum { MOST_BLOCKS = 4096, PIECE_BYTES = 1 << 16 };

static bool fail_damaged(const pf_archive *in, const char *how, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT, "%s is damaged: %s", in->path.text, how);
}

static bool read_at(const pf_archive *in, int64_t offset, void *bytes, size_t size,
                    pf_error *error) {
    if (fseeko(in->stream, offset, SEEK_SET) == 0 && fread(bytes, 1, size, in->stream) == size)
        return true;
    if (feof(in->stream)) return fail_damaged(in, "it is cut short", error);
    return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", in->path.text, strerror(errno));
}

bool pf_archive_read(const pf_archive *in, const pf_block *block, int64_t offset, void *bytes,
                     size_t size, pf_error *error) {
    return read_at(in, block->start + offset, bytes, size, error);
}

static bool verify_block(const pf_archive *in, const pf_block *block, pf_error *error) {
    unsigned char piece[PIECE_BYTES];
    uint32_t found = (uint32_t)crc32_z(0, (const void *)&block->header, sizeof block->header),
             stated;
    for (int64_t done = 0; done < block->bytes; done += PIECE_BYTES) {
        const size_t size =
            block->bytes - done < PIECE_BYTES ? (size_t)(block->bytes - done) : PIECE_BYTES;
        if (!pf_archive_read(in, block, done, piece, size, error)) return false;
        found = (uint32_t)crc32_z(found, piece, size);
    }
    return pf_archive_read(in, block, block->bytes, &stated, sizeof stated, error) &&
           (found == stated || fail_damaged(in, "a checksum does not match", error));
}

/* Adds the block at `offset`, and moves that past it. */
static bool list_block(pf_archive *in, int64_t *offset, int64_t file_size, pf_error *error) {
    pf_block block = {.start = *offset + (int64_t)sizeof block.header};
    const pf_block_header *header = &block.header;
    if (!read_at(in, *offset, &block.header, sizeof block.header, error)) return false;
    if (in->block_count == MOST_BLOCKS || header->name[sizeof header->name - 1] ||
        header->type[1] < '1' || header->type[1] > '8' || header->type[2] || header->width == 0)
        return fail_damaged(in, "a block's header makes no sense", error);
    const uint64_t row_bytes = header->width * pf_type_size(header->type);
    if (header->rows > (uint64_t)(file_size - block.start) / row_bytes)
        return fail_damaged(in, "it is cut short", error);
    block.bytes = (int64_t)(header->rows * row_bytes);
    *offset = block.start + block.bytes + (int64_t)sizeof(uint32_t);
    in->blocks[in->block_count++] = block;
    return true;
}

static bool check_format(pf_archive *in, pf_error *error) {
    const pf_block *block = pf_archive_find(in, "format", "i4", 1);
    int32_t format;
    if (!block) return fail_damaged(in, "it states no format", error);
    if (!verify_block(in, block, error) ||
        !pf_archive_read(in, block, 0, &format, sizeof format, error))
        return false;
    in->too_new = format > PF_NEWEST_ARCHIVE_FORMAT;
    return !in->too_new || pf_fail(error, PF_ERROR_INPUT,
                                   "%s has format %d, and pebbleflow " PF_VERSION
                                   " reads up to format %d. Use the newer release that wrote it",
                                   in->path.text, format, PF_NEWEST_ARCHIVE_FORMAT);
}

bool pf_archive_open(pf_archive *in, const char *path, pf_error *error) {
    *in = (pf_archive){.stream = fopen(path, "rbe")};
    struct stat found;
    if (!in->stream || fstat(fileno(in->stream), &found) != 0)
        return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
    snprintf(in->path.text, sizeof in->path.text, "%s", path);
    in->blocks = calloc(MOST_BLOCKS, sizeof *in->blocks);
    if (!in->blocks) return pf_fail_memory(error);
    char magic[PF_MAGIC_BYTES];
    if (!read_at(in, 0, magic, sizeof magic, error)) return false;
    if (memcmp(magic, PF_ARCHIVE_MAGIC, sizeof magic) != 0)
        return fail_damaged(in, "it does not start as a checkpoint does", error);
    int64_t offset = PF_MAGIC_BYTES;
    if (!list_block(in, &offset, found.st_size, error) || !check_format(in, error)) return false;
    while (strcmp(in->blocks[in->block_count - 1].header.name, "end") != 0)
        if (!list_block(in, &offset, found.st_size, error)) return false;
    return true;
}

bool pf_archive_verify(const pf_archive *in, pf_error *error) {
    for (int i = 0; i < in->block_count; i++)
        if (!verify_block(in, &in->blocks[i], error)) return false;
    return true;
}

const pf_block *pf_archive_find(const pf_archive *in, const char *name, const char *type,
                                size_t width) {
    for (int i = 0; i < in->block_count; i++) {
        const pf_block_header *header = &in->blocks[i].header;
        if (strcmp(header->name, name) == 0 && strcmp(header->type, type) == 0 &&
            header->width == width)
            return &in->blocks[i];
    }
    return NULL;
}

bool pf_archive_lacks(const pf_archive *in, const char *name, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT,
                   "%s is damaged: \"%s\" is missing or does not fit its case", in->path.text,
                   name);
}

char *pf_archive_text(const pf_archive *in, const char *name, pf_error *error) {
    const pf_block *block = pf_archive_find(in, name, "S1", 1);
    if (!block) pf_archive_lacks(in, name, error);
    if (!block || !verify_block(in, block, error)) return NULL;
    char *text = calloc((size_t)block->bytes + 1, 1);
    if (!text) (void)pf_fail_memory(error);
    if (text && pf_archive_read(in, block, 0, text, (size_t)block->bytes, error)) return text;
    free(text);
    return NULL;
}

void pf_archive_close(pf_archive *in) {
    if (in->stream) fclose(in->stream);
    free(in->blocks);
    in->stream = NULL;
    in->blocks = NULL;
    in->block_count = 0;
}
