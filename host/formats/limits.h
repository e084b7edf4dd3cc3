/* What the readers of text refuse. The JSON limits leave room to write out the largest case. */
#ifndef PF_FORMATS_LIMITS_H
#define PF_FORMATS_LIMITS_H

enum {
    PF_MAX_JSON_BYTES = 256 << 20,
    PF_MAX_CSV_BYTES = 1 << 30, /* a run's particles.csv holds every output time */
    PF_MAX_JSON_DEPTH = 32,
    PF_MAX_JSON_VALUES = 16000000,
    PF_MAX_CSV_COLUMNS = 256
};

#endif
