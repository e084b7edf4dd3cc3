/* Arrays of structs to and from an archive, a block for each member. */
#ifndef PF_FORMATS_RECORDS_H
#define PF_FORMATS_RECORDS_H

#include "host/formats/archive.h"

typedef enum {
    PF_SAVED,     /* an older file may lack it */
    PF_LATER,     /* a file that lacks it is whole: it had its starting value in that release */
    PF_ESSENTIAL, /* nothing can stand in for it */
    PF_NOT_SAVED  /* it has the same value between any two steps, or is worked out again */
} pf_keeping;

typedef struct {
    const char *name; /* of its block; NULL ends a record's members */
    const char *type;
    size_t offset, bytes;
    pf_keeping keeping;
    size_t repeats, stride; /* for a member of each element of an array within the struct */
} pf_member_layout;

typedef struct {
    size_t size;
    const pf_member_layout *members;
} pf_record;

void pf_write_records(pf_archive_writer *out, const pf_record *record, const void *items,
                      size_t count);

/* How many the archive holds, going by the record's first member. */
bool pf_count_records(const pf_archive *in, const pf_record *record, int32_t *count,
                      pf_error *error);

/* Overwrites the members that the archive has. If it lacks one, `whole` is cleared. */
bool pf_read_records(const pf_archive *in, const pf_record *record, void *items, size_t count,
                     bool *whole, pf_error *error);

#endif
