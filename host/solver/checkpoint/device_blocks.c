#include "host/solver/checkpoint/device_blocks.h"

#include <stdlib.h>

enum { PIECE_BYTES = 1 << 22 };

static size_t piece_from(pf_device_block block, size_t done) {
    const size_t left = block.rows * block.width * pf_type_size(block.type) - done;
    return left < PIECE_BYTES ? left : PIECE_BYTES;
}

bool pf_save_block(pf_archive_writer *out, pf_device *device, pf_device_block block,
                   pf_error *error) {
    if (!block.on_device) return true;
    char *piece = malloc(PIECE_BYTES);
    bool ok = piece || pf_fail_memory(error);
    pf_archive_begin(out, block.name, block.type, block.width, block.rows);
    for (size_t done = 0, size; ok && (size = piece_from(block, done)); done += size) {
        ok = pf_download(device, piece, (char *)block.on_device + done, size, error);
        if (ok) pf_archive_put(out, piece, size);
    }
    free(piece);
    return ok;
}

bool pf_has_block(const pf_archive *in, pf_device_block block) {
    const pf_block *saved = pf_archive_find(in, block.name, block.type, block.width);
    return saved && saved->header.rows == block.rows;
}

bool pf_restore_block(const pf_archive *in, pf_device *device, pf_device_block block,
                      pf_error *error) {
    if (!block.on_device) return true;
    if (!pf_has_block(in, block)) return pf_archive_lacks(in, block.name, error);
    const pf_block *saved = pf_archive_find(in, block.name, block.type, block.width);
    char *piece = malloc(PIECE_BYTES);
    bool ok = piece || pf_fail_memory(error);
    for (size_t done = 0, size; ok && (size = piece_from(block, done)); done += size) {
        ok = pf_archive_read(in, saved, (int64_t)done, piece, size, error);
        if (ok) pf_upload(device, (char *)block.on_device + done, piece, size);
    }
    free(piece);
    return ok;
}
