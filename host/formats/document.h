/* An input file as a tree whose nodes know where they came from, so that any message about a
   node can start with "file:line:column: key.path". */
#ifndef PF_FORMATS_DOCUMENT_H
#define PF_FORMATS_DOCUMENT_H

#include <cJSON.h>

#include "host/base/files.h"

/* cJSON keeps no positions, so each node's `valueint` holds its origin instead: an offset into
   `text`, or PF_SETTING_ORIGIN of the setting that made it. Numbers are read from `valuedouble`. */
#define PF_SETTING_ORIGIN(index) (-1 - (index))

/* What a document shares with the files that it names. It may be all zeros. */
typedef struct {
    const char *const *settings; /* the texts that PF_SETTING_ORIGIN counts */
    const char *folder;          /* where named files are looked for; NULL for "." */
    bool refuse_files;
    pf_warnings *warnings; /* may be NULL */
} pf_reading;

typedef struct {
    const char *name;
    pf_reading reading;
    pf_error *error;
    char *text; /* NULL for a tree that was never text */
    cJSON *root;
} pf_document;

/* Fills in `text` from the file `name`, which may be packed with gzip. */
bool pf_document_read(pf_document *document, size_t limit);
void pf_document_destroy(pf_document *document);

/* The path of the file that a string of `document` names. */
bool pf_document_locate(const pf_document *document, const cJSON *file, pf_path *path);

/* Starts `named` with the text of the file that a string of `document` names. `path` holds its
   name, and must outlive it. */
bool pf_document_follow(const pf_document *document, const cJSON *file, size_t limit, pf_path *path,
                        pf_document *named);

/* Gives a node and everything in it one origin. */
void pf_set_origin(cJSON *node, int origin);

/* NULL if `object` is NULL or lacks the key. */
cJSON *pf_member(const cJSON *object, const char *key);

/* The node to blame for a key: its own or, if it was left out, the object's. */
const cJSON *pf_member_or_self(const cJSON *object, const char *key);

/* Records an input error. `node` gives the key path, and may be NULL. */
void pf_document_fail(const pf_document *document, int origin, const cJSON *node,
                      const char *format, ...) PF_PRINTF(4);

/* Both are false, for `return pf_reject(...)`. */
#define pf_reject_at(...) (pf_document_fail(__VA_ARGS__), false)
#define pf_reject(document, node, ...) pf_reject_at(document, (node)->valueint, node, __VA_ARGS__)

/* Blames `node` for the input error that has just been recorded. Always false. */
bool pf_reject_with_cause(const pf_document *document, const cJSON *node);

/* Records a warning. Finding the place takes a pass over the document. */
void pf_caution(const pf_document *document, const cJSON *node, const char *format, ...)
    PF_PRINTF(3);

#endif
