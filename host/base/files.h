/* Reading whole files, and writing files that appear complete or not at all. */
#ifndef PF_BASE_FILES_H
#define PF_BASE_FILES_H

#include <stdio.h>

#include "host/base/error.h"

enum { PF_PATH_LENGTH = 4096 };

typedef struct {
    char text[PF_PATH_LENGTH];
} pf_path;

bool pf_path_join(pf_path *path, const char *folder, const char *name, pf_error *error);

/* The folder that holds a file, for pf_path_join. */
pf_path pf_folder_of(const char *path);

/* Like mkdir -p. */
bool pf_make_folders(const char *path, pf_error *error);

/* Reads a file or pipe of at most `limit` bytes and ends it with a NUL. The caller frees it. */
bool pf_read_file(const char *path, size_t limit, char **bytes, size_t *size, pf_error *error);

/* A file that is written under a temporary name and renamed once it is whole. */
typedef struct {
    FILE *stream;
    pf_path path, temporary;
} pf_new_file;

bool pf_new_file_open(pf_new_file *file, const char *path, pf_error *error);
/* Closes and renames it; reports any write that failed. `durable` waits for the disk first. */
bool pf_new_file_commit(pf_new_file *file, bool durable, pf_error *error);
void pf_new_file_discard(pf_new_file *file);

bool pf_write_file(const char *path, const void *bytes, size_t size, pf_error *error);

bool pf_file_exists(const char *folder, const char *name);

/* It is no error if there is no such file. */
bool pf_remove_file(const char *folder, const char *name, pf_error *error);

/* Waits until a file or folder is on the disk. It is no error if it is not there. */
bool pf_sync_path(const char *path, pf_error *error);

/* Records that writing `path` failed with errno value `code`. Always false. */
bool pf_fail_write(pf_error *error, const char *path, int code);

#endif
