/* Text as editors and spreadsheets save it, and the pieces of it that messages show. */
#ifndef PF_FORMATS_TEXT_H
#define PF_FORMATS_TEXT_H

#include "host/base/error.h"

/* Turns UTF-8, UTF-16 or UTF-32 with any line ends into a C string in UTF-8 with \n and no
   byte-order mark. Bytes of a legacy code page pass through, since they are harmless in a comment.
   `name` is for messages. The caller frees the text. */
bool pf_text_decode(const char *name, const char *bytes, size_t size, char **text, pf_error *error);

/* The bytes in the character that starts a C string; 0 if they are not valid UTF-8. */
int pf_utf8_length(const char *text);

/* Both count from 1, the column in characters. */
typedef struct {
    int line, column;
} pf_text_position;

pf_text_position pf_text_locate(const char *text, size_t offset);

typedef struct {
    char text[72];
} pf_excerpt;

/* The start of a user's text, with nothing in it that would upset a terminal. */
pf_excerpt pf_excerpt_of(const char *text, size_t length);
pf_excerpt pf_shown(const char *text);

/* Finds the name that a mistyped word most likely meant: set `word`, then offer each name. */
typedef struct {
    const char *word, *nearest;
    int distance;
    char offered[400];
} pf_spelling;

void pf_spelling_offer(pf_spelling *spelling, const char *name);
bool pf_spelling_is_close(const pf_spelling *spelling);

typedef struct {
    char text[560];
} pf_advice;

/* Asks whether the nearest name was meant or, if none is close, lists them all. */
pf_advice pf_spelling_advice(const pf_spelling *spelling);

/* Adds to a C string as much as fits. */
void pf_append(char *text, size_t size, const char *format, ...) PF_PRINTF(3);

#endif
