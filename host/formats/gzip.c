#include "host/formats/gzip.h"

#include <stdlib.h>
#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS };

/* Files that were joined with cat, or appended to, hold several streams. */
static int inflate_streams(z_stream *stream) {
    int status = inflate(stream, Z_NO_FLUSH);
    while (status == Z_STREAM_END && stream->avail_in > 0 && *stream->next_in != 0)
        status = inflateReset(stream) == Z_OK ? inflate(stream, Z_NO_FLUSH) : Z_DATA_ERROR;
    return status;
}

static bool unpack(z_stream *stream, const char *name, size_t limit, char **out, size_t *size,
                   pf_error *error) {
    for (size_t capacity = 1 << 16;; capacity = 2 * capacity <= limit ? 2 * capacity : limit + 1) {
        char *grown = realloc(*out, capacity + 1);
        if (!grown) return pf_fail_memory(error);
        *out = grown;
        stream->next_out = (Bytef *)grown + *size;
        stream->avail_out = (uInt)(capacity - *size);
        const int status = inflate_streams(stream);
        *size = capacity - stream->avail_out;
        grown[*size] = '\0';
        if (*size > limit)
            return pf_fail(error, PF_ERROR_INPUT, "%s unpacks to more than the limit of %g MiB",
                           name, (double)limit / (1 << 20));
        if (status == Z_STREAM_END) return true;
        if (status == Z_MEM_ERROR) return pf_fail_memory(error);
        const bool sound = status == Z_OK || status == Z_BUF_ERROR;
        if (!sound || stream->avail_out > 0)
            return pf_fail(error, PF_ERROR_INPUT, "%s is packed with gzip, but is %s", name,
                           sound ? "cut short" : "damaged");
    }
}

bool pf_unpack_gzip(const char *name, size_t limit, char **bytes, size_t *size, pf_error *error) {
    z_stream stream = {.next_in = (Bytef *)*bytes, .avail_in = (uInt)*size};
    if (*size < 2 || stream.next_in[0] != 0x1f || stream.next_in[1] != 0x8b) return true;
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) return pf_fail_memory(error);
    char *unpacked = NULL;
    *size = 0;
    const bool ok = unpack(&stream, name, limit, &unpacked, size, error);
    inflateEnd(&stream);
    free(*bytes);
    *bytes = unpacked;
    return ok;
}
