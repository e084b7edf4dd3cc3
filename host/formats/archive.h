/* The container of a checkpoint: named, typed tables of numbers, each with a CRC-32. The layout is
   given in docs/checkpoints.md. */
#ifndef PF_FORMATS_ARCHIVE_H
#define PF_FORMATS_ARCHIVE_H

#include <stdint.h>

#include "host/base/files.h"

#define PF_ARCHIVE_MAGIC "pebbleflow state"
enum { PF_NEWEST_ARCHIVE_FORMAT = 2, PF_MAGIC_BYTES = sizeof PF_ARCHIVE_MAGIC - 1 };

/* Stands before a block's values, as it is here. Texts are padded with NULs. */
typedef struct {
    char name[48];
    char type[4];   /* as NumPy spells it: b1, i4, i8, f4, f8, or S1 for text */
    uint32_t width; /* values in a row */
    uint64_t rows;
} pf_block_header;

_Static_assert(sizeof(pf_block_header) == 64 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "checkpoints are little-endian, with headers of 64 bytes");

static inline size_t pf_type_size(const char *type) {
    return (size_t)(type[1] - '0');
}

/* A write that fails is reported by pf_archive_commit. */
typedef struct {
    pf_new_file file;
    bool in_block;
    uint32_t checksum;
    int failure; /* errno */
} pf_archive_writer;

bool pf_archive_create(pf_archive_writer *out, const char *path, int32_t format, pf_error *error);
/* Starts a block. Its values follow by pf_archive_put, in pieces of any size. */
void pf_archive_begin(pf_archive_writer *out, const char *name, const char *type, size_t width,
                      size_t rows);
void pf_archive_put(pf_archive_writer *out, const void *bytes, size_t size);
void pf_archive_put_text(pf_archive_writer *out, const char *name, const char *text);
/* Waits for the disk and gives the file its name. If `older` is not NULL, the file that had the
   name is moved there, but only once the new one is whole. */
bool pf_archive_commit(pf_archive_writer *out, const char *older, pf_error *error);
void pf_archive_discard(pf_archive_writer *out);

typedef struct {
    pf_block_header header;
    int64_t start, bytes; /* of its values in the file */
} pf_block;

typedef struct {
    FILE *stream;
    pf_path path;
    int block_count;
    pf_block *blocks;
    bool too_new; /* it is sound, but of a format that this release does not know */
} pf_archive;

/* Lists the blocks. Call pf_archive_close whether or not it succeeds. */
bool pf_archive_open(pf_archive *in, const char *path, pf_error *error);
/* Reads the whole file, and checks every checksum. */
bool pf_archive_verify(const pf_archive *in, pf_error *error);
/* NULL unless there is a block of this name, type and width. */
const pf_block *pf_archive_find(const pf_archive *in, const char *name, const char *type,
                                size_t width);
bool pf_archive_read(const pf_archive *in, const pf_block *block, int64_t offset, void *bytes,
                     size_t size, pf_error *error);
/* Checks this block's checksum. The caller frees the text; NULL on failure. */
char *pf_archive_text(const pf_archive *in, const char *name, pf_error *error);
/* Records that the block is absent or does not fit the case. Always false. */
bool pf_archive_lacks(const pf_archive *in, const char *name, pf_error *error);
void pf_archive_close(pf_archive *in);

#endif
