/* Short ways to write a row of the table of keys. */
#ifndef PF_CASE_KEY_ROWS_H
#define PF_CASE_KEY_ROWS_H

#include <stddef.h>

/* A key that is named after the member that holds it. */
#define KEY(type, member, key_kind) \
    .name = #member, .kind = PF_KEY_##key_kind, .stored = true, .offset = offsetof(type, member)
#define VECTOR(type, member) KEY(type, member, VECTOR), .columns = 3
#define CHANGING(type, member) \
    VECTOR(type, member), .course_offset = offsetof(type, member##_course)
#define POSITIVE(type, member) KEY(type, member, NUMBER), .range = &pf_positive
#define NOT_NEGATIVE(type, member) KEY(type, member, NUMBER), .range = &pf_not_negative
#define UNSTORED(key_name, key_kind) .name = (key_name), .kind = PF_KEY_##key_kind
#define END .name = NULL

#define BY_SOLVER "chosen by the solver"

#endif
