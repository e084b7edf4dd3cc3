/* The table of case keys. It drives reading, defaults, range checks, settings, writing, the JSON
   Schema and the reference page, so a new key needs one row and a member to hold it. */
#ifndef PF_CASE_KEYS_H
#define PF_CASE_KEYS_H

#include "host/case/case.h"
#include "host/case/limits.h"

enum { PF_CASE_FORMAT = 1 };

/* With the C type that holds each. */
typedef enum {
    PF_KEY_NUMBER,   /* double */
    PF_KEY_INTEGER,  /* int or uint32_t, never negative */
    PF_KEY_FLAG,     /* bool */
    PF_KEY_CHOICE,   /* an enum, in the order of `choices` */
    PF_KEY_TEXT,     /* char *, owned */
    PF_KEY_VECTOR,   /* `columns` doubles */
    PF_KEY_MATRIX,   /* `rows` x `columns` doubles */
    PF_KEY_INTERVAL, /* 2 doubles, given as one number or as [min, max] */
    PF_KEY_POINTS,   /* pf_point_list, owned */
    PF_KEY_PLACES,   /* pf_place_list, owned */
    PF_KEY_TABLE,    /* rows of `columns` numbers, never stored */
    PF_KEY_NAMES,    /* a list of texts, never stored; `rows` of them, if that is not 0 */
    PF_KEY_MATERIAL, /* int; a name in the file, which its section's own code looks up */
    PF_KEY_SECTION,  /* the struct that `section` describes */
    PF_KEY_MAP,      /* sections by name, read by their own code */
    PF_KEY_LIST      /* sections in order, likewise */
} pf_key_kind;

typedef struct {
    double least, most;
    const char *words;
} pf_range;

extern const pf_range pf_any_number, pf_positive, pf_not_negative, pf_fraction;

typedef struct pf_section pf_section;

typedef struct {
    const char *name; /* NULL ends a section */
    pf_key_kind kind;
    int rows, columns;
    bool stored; /* if not, it is only checked, and its meaning is taken from the tree */
    bool required;
    size_t offset;              /* in the section's struct */
    size_t course_offset;       /* not 0 for a vector that may change in time; see case.h */
    const pf_range *range;      /* of each number; NULL for any */
    const char *const *choices; /* ends with NULL */
    const pf_section *section;
    double fallback;      /* the default of each number, flag or choice */
    const char *absent;   /* in words, what leaving it out means; a number is then unset */
    const char *one_of;   /* keys with the same label exclude each other, and share `required` */
    const char *needs;    /* a key that must stand beside it */
    const char *inherits; /* a key that stands in for it */
    bool (*applies)(const void *record); /* whether to write it; NULL for always */
    const char *unit, *help;
} pf_key;

struct pf_section {
    const char *title;
    const pf_key *keys;
    bool shorthand; /* a bare string stands for the first key */
};

typedef struct {
    int count;
    pf_control_point *points;
} pf_point_list;

/* How a shape was given: what pf_case_shape.source points to. */
typedef struct {
    char *description;
    double diameter, elongation, flatness;
    uint32_t seed;
    pf_vec axes;
    pf_point_list points;
    double volume, sphero_radius;
} pf_shape_source;

/* They describe pf_case, pf_case_face, pf_shape_source and pf_case_particles. */
extern const pf_section pf_case_section, pf_face_section, pf_shape_section, pf_particles_section;

/* They describe pf_case_contact, pf_case_surface and a pairing's pf_case_losses. */
extern const pf_section pf_contact_section, pf_material_section, pf_pairing_section;

/* It describes pf_case_wall. */
extern const pf_section pf_wall_section;

/* It describes pf_case_output. */
extern const pf_section pf_output_section;

/* It describes pf_course. */
extern const pf_section pf_course_section;

/* An element of an entry's `types`. */
extern const pf_section pf_type_section;

/* Its first PF_FACES keys are the faces, in order. */
extern const pf_section pf_boundaries_section;

static inline bool pf_key_has_fallback(const pf_key *key) {
    return !key->required && !key->absent;
}

static inline bool pf_key_takes_text(const pf_key *key) {
    return key->kind == PF_KEY_TEXT || key->kind == PF_KEY_MATERIAL;
}

static inline int pf_fewest_names(const pf_key *key) {
    return key->rows ? key->rows : 1;
}

static inline int pf_most_names(const pf_key *key) {
    return key->rows ? key->rows : PF_MAX_CSV_COLUMNS;
}

static inline const pf_range *pf_key_range(const pf_key *key) {
    return key->range ? key->range : &pf_any_number;
}

static inline bool pf_in_range(const pf_range *range, double value) {
    return value >= range->least && value <= range->most;
}

#endif
