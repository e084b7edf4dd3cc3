#include "host/base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool make_path(pf_path *path, const char *start, const char *between, const char *end,
                      pf_error *error) {
    const int length = snprintf(path->text, sizeof path->text, "%s%s%s", start, between, end);
    if (length >= 0 && length < PF_PATH_LENGTH) return true;
    return pf_fail(error, PF_ERROR_INPUT, "the path %.80s... is too long", start);
}

bool pf_path_join(pf_path *path, const char *folder, const char *name, pf_error *error) {
    return make_path(path, folder, "/", name, error);
}

pf_path pf_folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    pf_path folder = {"."};
    if (slash) snprintf(folder.text, sizeof folder.text, "%.*s", (int)(slash - path), path);
    return folder;
}

bool pf_fail_write(pf_error *error, const char *path, int code) {
    const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
    return pf_fail(error, PF_ERROR_IO, "cannot write %s: %s%s", path, strerror(code ? code : EIO),
                   full ? ". Free some space, or write to another disk" : "");
}

bool pf_make_folders(const char *path, pf_error *error) {
    pf_path partial;
    if (!make_path(&partial, path, "/", "", error)) return false;
    for (char *slash = strchr(partial.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        struct stat found;
        const int code = mkdir(partial.text, 0777) == 0 ? 0 : errno;
        if (code && (stat(partial.text, &found) != 0 || !S_ISDIR(found.st_mode)))
            return pf_fail(error, PF_ERROR_IO, "cannot make the folder %s: %s", partial.text,
                           code == EEXIST ? "a file has that name" : strerror(code));
        *slash = '/';
    }
    return true;
}

static bool fail_too_large(const char *path, size_t limit, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT, "%s is larger than the limit of %g MiB", path,
                   (double)limit / (1 << 20));
}

static bool read_stream(FILE *stream, const char *path, size_t limit, char **bytes, size_t *size,
                        pf_error *error) {
    struct stat found;
    if (fstat(fileno(stream), &found) == 0 && S_ISREG(found.st_mode) &&
        (size_t)found.st_size > limit)
        return fail_too_large(path, limit, error);
    for (size_t capacity = 1 << 16;; capacity *= 2) {
        char *grown = realloc(*bytes, capacity + 1);
        if (!grown) return pf_fail_memory(error);
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, stream);
        grown[*size] = '\0';
        if (ferror(stream))
            return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
        if (*size > limit) return fail_too_large(path, limit, error);
        if (*size < capacity) return true;
    }
}

bool pf_read_file(const char *path, size_t limit, char **bytes, size_t *size, pf_error *error) {
    *bytes = NULL;
    *size = 0;
    FILE *stream = fopen(path, "rb");
    if (!stream) return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
    const bool ok = read_stream(stream, path, limit, bytes, size, error);
    fclose(stream);
    if (!ok) {
        free(*bytes);
        *bytes = NULL;
    }
    return ok;
}

bool pf_new_file_open(pf_new_file *file, const char *path, pf_error *error) {
    file->stream = NULL;
    if (!make_path(&file->path, path, "", "", error) ||
        !make_path(&file->temporary, path, "", ".part", error))
        return false;
    file->stream = fopen(file->temporary.text, "wb");
    return file->stream || pf_fail_write(error, path, errno);
}

bool pf_new_file_commit(pf_new_file *file, bool durable, pf_error *error) {
    bool ok = fflush(file->stream) == 0 && !ferror(file->stream);
    if (ok && durable) ok = fsync(fileno(file->stream)) == 0;
    ok = fclose(file->stream) == 0 && ok;
    file->stream = NULL;
    if (ok && rename(file->temporary.text, file->path.text) == 0) return true;
    const int code = errno;
    unlink(file->temporary.text);
    return pf_fail_write(error, file->path.text, code);
}

void pf_new_file_discard(pf_new_file *file) {
    if (!file->stream) return;
    fclose(file->stream);
    file->stream = NULL;
    unlink(file->temporary.text);
}

bool pf_write_file(const char *path, const void *bytes, size_t size, pf_error *error) {
    pf_new_file file;
    if (!pf_new_file_open(&file, path, error)) return false;
    fwrite(bytes, 1, size, file.stream);
    return pf_new_file_commit(&file, false, error);
}

bool pf_file_exists(const char *folder, const char *name) {
    pf_path path;
    pf_error too_long;
    return pf_path_join(&path, folder, name, &too_long) && access(path.text, F_OK) == 0;
}

bool pf_remove_file(const char *folder, const char *name, pf_error *error) {
    pf_path path;
    return pf_path_join(&path, folder, name, error) &&
           (unlink(path.text) == 0 || errno == ENOENT ||
            pf_fail(error, PF_ERROR_IO, "cannot remove %s: %s", path.text, strerror(errno)));
}

bool pf_sync_path(const char *path, pf_error *error) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return errno == ENOENT || pf_fail_write(error, path, errno);
    /* Some file systems cannot sync a folder. */
    const int code = fsync(file) == 0 || errno == EINVAL ? 0 : errno;
    close(file);
    return !code || pf_fail_write(error, path, code);
}
