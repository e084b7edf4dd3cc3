#include "host/formats/text.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"

typedef struct {
    size_t width; /* bytes in a code unit */
    bool big_endian;
} encoding;

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

static encoding detect_encoding(const char *bytes, size_t size) {
    if (starts_with(bytes, size, "\xff\xfe\0\0", 4)) return (encoding){4, false};
    if (starts_with(bytes, size, "\0\0\xfe\xff", 4)) return (encoding){4, true};
    if (starts_with(bytes, size, "\xff\xfe", 2)) return (encoding){2, false};
    if (starts_with(bytes, size, "\xfe\xff", 2)) return (encoding){2, true};
    /* Without a mark, UTF-16 shows in the zero half of the first character. */
    if (size >= 2 && !bytes[0] != !bytes[1]) return (encoding){2, !bytes[0]};
    return (encoding){1, false};
}

static uint32_t code_unit(const char *bytes, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit = unit << 8 | (unsigned char)bytes[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

static char *put_utf8(char *out, uint32_t code) {
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[extra] | code >> 6 * extra);
    for (int i = extra - 1; i >= 0; i--) *out++ = (char)(0x80 | (code >> 6 * i & 0x3f));
    return out;
}

/* Stops at the first thing that is not text, and is then false. */
static bool transcode(const char *bytes, size_t size, encoding form, char *out) {
    size_t at = 0;
    for (uint32_t previous = 0; at + form.width <= size; at += form.width) {
        uint32_t code = code_unit(bytes + at, form);
        if (form.width == 2 && code >> 10 == 0x36 && at + 4 <= size) {
            const uint32_t low = code_unit(bytes + at + 2, form);
            if (low >> 10 != 0x37) break;
            code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
            at += 2;
        }
        if (code == 0 || code > 0x10ffff || code >> 11 == 0x1b) break;
        if (code == '\r' || code == '\n') {
            if (code == '\r' || previous != '\r') *out++ = '\n';
        } else if (form.width == 1) {
            *out++ = (char)code;
        } else {
            out = put_utf8(out, code);
        }
        previous = code;
    }
    *out = '\0';
    return at == size;
}

static void drop_byte_order_marks(char *text) {
    const char *start = text;
    while (strncmp(start, "\xef\xbb\xbf", 3) == 0) start += 3;
    if (start != text) memmove(text, start, strlen(start) + 1);
}

bool pf_text_decode(const char *name, const char *bytes, size_t size, char **text,
                    pf_error *error) {
    const encoding form = detect_encoding(bytes, size);
    *text = calloc(size + (form.width == 2 ? size / 2 : 0) + 1, 1);
    if (!*text) return pf_fail_memory(error);
    const bool whole = transcode(bytes, size, form, *text);
    drop_byte_order_marks(*text);
    if (whole) return true;
    const pf_text_position at = pf_text_locate(*text, strlen(*text));
    free(*text);
    *text = NULL;
    return pf_fail(error, PF_ERROR_INPUT, "%s:%d:%d: %s", name, at.line, at.column,
                   starts_with(bytes, size, "PK\3\4", 4)
                       ? "this is a workbook or an archive, not text. Save a table as CSV"
                       : "this is not text, or it is damaged. Save the file as UTF-8");
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

int pf_utf8_length(const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)text[0];
    if (lead < 0x80) return 1;
    if (lead < 0xc0 || lead >= 0xf8) return 0;
    const int length = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t code = lead & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if (!continues_character(text[i])) return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3f);
    }
    return code >= least[length] && code <= 0x10ffff && code >> 11 != 0x1b ? length : 0;
}

pf_text_position pf_text_locate(const char *text, size_t offset) {
    pf_text_position at = {1, 1};
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n')
            at = (pf_text_position){at.line + 1, 1};
        else if (!continues_character(text[i]))
            at.column++;
    }
    return at;
}

pf_excerpt pf_excerpt_of(const char *text, size_t length) {
    pf_excerpt shown = {{0}};
    size_t at = 0;
    while (at < length && at < sizeof shown.text - 8) {
        const size_t bytes = (size_t)pf_utf8_length(text + at);
        if (bytes == 0 || (unsigned char)text[at] < ' ' || text[at] == 0x7f) {
            shown.text[at++] = '?';
        } else {
            memcpy(shown.text + at, text + at, bytes);
            at += bytes;
        }
    }
    if (at < length) memcpy(shown.text + at, "...", 4);
    return shown;
}

pf_excerpt pf_shown(const char *text) {
    return pf_excerpt_of(text, strlen(text));
}

enum { LONGEST_WORD = 48 };

static int smaller(int a, int b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters to add, drop, change or swap, ignoring case. */
static int edit_distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= rows; i++) cost[i][0] = i;
    for (int j = 0; j <= columns; j++) cost[0][j] = j;
    for (int i = 1; i <= rows; i++)
        for (int j = 1; j <= columns; j++) {
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

/* People drop the first word of a name, so "viscosty" must find "kinematic_viscosity". */
static int name_distance(const char *word, const char *name) {
    const char *rest = strchr(name, '_');
    const int whole = edit_distance(word, name);
    if (strlen(word) >= 3 && strncmp(word, name, strlen(word)) == 0) return smaller(whole, 1);
    return rest ? smaller(whole, edit_distance(word, rest + 1) + 1) : whole;
}

void pf_spelling_offer(pf_spelling *spelling, const char *name) {
    const int distance = name_distance(spelling->word, name);
    pf_append(spelling->offered, sizeof spelling->offered, "%s%s", spelling->nearest ? ", " : "",
              pf_shown(name).text);
    if (spelling->nearest && distance >= spelling->distance) return;
    spelling->nearest = name;
    spelling->distance = distance;
}

bool pf_spelling_is_close(const pf_spelling *spelling) {
    const int length = (int)strnlen(spelling->word, LONGEST_WORD);
    return spelling->nearest && spelling->distance <= smaller(1 + length / 4, length - 1);
}

pf_advice pf_spelling_advice(const pf_spelling *spelling) {
    pf_advice advice = {"None is defined"};
    if (!spelling->nearest) return advice;
    if (pf_spelling_is_close(spelling))
        pf_format(advice.text, sizeof advice.text, "Did you mean \"%s\"?",
                  pf_shown(spelling->nearest).text);
    else
        pf_format(advice.text, sizeof advice.text, "The choices are: %s", spelling->offered);
    return advice;
}

void pf_append(char *text, size_t size, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    pf_vformat(text + used, size - used, format, arguments);
    va_end(arguments);
}
