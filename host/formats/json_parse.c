#include "host/formats/json_parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/formats/limits.h"
#include "host/formats/text.h"

typedef struct {
    const pf_document *document;
    const char *at;
    int depth;
} parser;

static int offset(const parser *p) {
    return (int)(p->at - p->document->text);
}

#define reject_here(p, node, ...) pf_reject_at((p)->document, offset(p), node, __VA_ARGS__)

static size_t word_length(const char *text) {
    return strcspn(text, " \t\n,:[]{}\"/");
}

static const char *hint_for(const parser *p) {
    const char *at = p->at;
    if (*at == '\'' || strncmp(at, "\u201c", 3) == 0 || strncmp(at, "\u201d", 3) == 0)
        return ". Use straight double quotes";
    if (strncmp(at, "NaN", 3) == 0 || strncmp(at + (*at == '-'), "Infinity", 8) == 0)
        return ". Every number must be finite";
    if (*at == '#') return ". A comment starts with //";
    if (strncmp(at, "\u00a0", 2) == 0) return ". That is a no-break space; use a plain one";
    if (isdigit((unsigned char)*at) && offset(p) > 1 && at[-1] == ',' &&
        isdigit((unsigned char)at[-2]))
        return ". Numbers take a decimal point, not a comma";
    return "";
}

static bool reject_unexpected(const parser *p, const cJSON *node, const char *expected) {
    if (!*p->at) return reject_here(p, node, "expected %s, but the text ends", expected);
    const size_t length = word_length(p->at);
    return reject_here(p, node, "expected %s, found '%s'%s", expected,
                       pf_excerpt_of(p->at, length ? length : 1).text, hint_for(p));
}

static bool skip_blanks(parser *p, const cJSON *node) {
    for (;;) {
        p->at += strspn(p->at, " \t\n\r");
        if (strncmp(p->at, "//", 2) == 0) {
            p->at += strcspn(p->at, "\n");
        } else if (strncmp(p->at, "/*", 2) == 0) {
            const char *end = p->at + 2;
            while (*end && strncmp(end, "*/", 2) != 0) end++;
            if (!*end) return reject_here(p, node, "this comment is never closed with */");
            p->at = end + 2;
        } else {
            return true;
        }
    }
}

/* 0 for an escape that JSON lacks. */
static int escape_length(const char *text) {
    if (text[1] != 'u') return text[1] && strchr("\"\\/bfnrt", text[1]) ? 2 : 0;
    for (int i = 2; i < 6; i++)
        if (!isxdigit((unsigned char)text[i])) return 0;
    return 6;
}

static bool skip_string(parser *p, const cJSON *node) {
    const int start = offset(p);
    for (p->at++; *p->at != '"';) {
        if (!*p->at || *p->at == '\n')
            return pf_reject_at(p->document, start, node, "this string lacks its closing quote");
        if (strncmp(p->at, "\\u0000", 6) == 0)
            return reject_here(p, node, "text cannot hold the character NUL");
        const bool escape = *p->at == '\\';
        const int length = escape ? escape_length(p->at) : pf_utf8_length(p->at);
        if (length == 0)
            return reject_here(p, node, "%s",
                               escape ? "this is not a valid escape. In a path, write / for \\"
                                      : "this character is not UTF-8. Save the file as UTF-8");
        p->at += length;
    }
    p->at++;
    return true;
}

static bool parse_string(parser *p, const cJSON *node, char **string) {
    const parser start = *p;
    if (!skip_string(p, node)) return false;
    cJSON *decoded = cJSON_ParseWithLength(start.at, (size_t)(p->at - start.at));
    if (!decoded) return reject_here(&start, node, "this string holds half of a \\u pair");
    *string = decoded->valuestring;
    decoded->valuestring = NULL;
    cJSON_Delete(decoded);
    return true;
}

/* NULL if there is none, or `text` is NULL. */
static const char *after_digits(const char *text) {
    if (!text || !isdigit((unsigned char)*text)) return NULL;
    while (isdigit((unsigned char)*text)) text++;
    return text;
}

static const char *after_number(const char *text) {
    text += *text == '-';
    text = *text == '0' ? text + 1 : after_digits(text);
    if (text && *text == '.') text = after_digits(text + 1);
    if (text && (*text == 'e' || *text == 'E'))
        text = after_digits(text + 1 + (text[1] == '+' || text[1] == '-'));
    return text;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && strncmp(text, word, length) == 0;
}

static bool parse_word(parser *p, cJSON *node) {
    const size_t length = word_length(p->at);
    if (after_number(p->at) == p->at + length) {
        node->type = cJSON_Number;
        node->valuedouble = strtod(p->at, NULL);
    } else if (is_word(p->at, length, "true") || is_word(p->at, length, "false")) {
        node->type = *p->at == 't' ? cJSON_True : cJSON_False;
    } else if (!is_word(p->at, length, "null")) {
        const bool numeric = length > 0 && strchr("+-.0123456789", *p->at);
        return reject_unexpected(p, node,
                                 numeric ? "a number such as 0.5 or -1e-3, with no unit"
                                         : "a value (text goes in double quotes)");
    }
    p->at += length;
    return true;
}

typedef struct {
    const cJSON *node;
} member;

static int by_key_then_origin(const void *first, const void *second) {
    const cJSON *a = ((const member *)first)->node, *b = ((const member *)second)->node;
    const int order = strcmp(a->string, b->string);
    return order ? order : a->valueint - b->valueint;
}

static bool check_keys_differ(const pf_document *document, const cJSON *object) {
    const size_t count = (size_t)cJSON_GetArraySize(object);
    member *members = calloc(count + 1, sizeof *members);
    if (!members) return pf_fail_memory(document->error);
    size_t filled = 0;
    for (const cJSON *node = object->child; node; node = node->next) members[filled++].node = node;
    qsort(members, filled, sizeof *members, by_key_then_origin);
    bool ok = true;
    for (size_t i = 1; ok && i < filled; i++) {
        const cJSON *first = members[i - 1].node, *again = members[i].node;
        if (strcmp(first->string, again->string) == 0)
            ok = pf_reject(document, again, "this key is given twice; the first is on line %d",
                           pf_text_locate(document->text, (size_t)first->valueint).line);
    }
    free(members);
    return ok;
}

static bool parse_value(parser *p, cJSON *node);

static bool parse_key(parser *p, const cJSON *object, cJSON *node) {
    if (*p->at != '"') return reject_unexpected(p, object, "a key in double quotes");
    if (!parse_string(p, object, &node->string) || !skip_blanks(p, node)) return false;
    if (*p->at != ':') return reject_unexpected(p, node, "':' after the key");
    p->at++;
    return skip_blanks(p, node);
}

/* The node joins the tree first, so that an error inside it has a key path. */
static bool parse_item(parser *p, cJSON *container) {
    cJSON *node = cJSON_CreateNull();
    if (!node) return pf_fail_memory(p->document->error);
    node->valueint = offset(p);
    cJSON_AddItemToArray(container, node);
    return (cJSON_IsArray(container) || parse_key(p, container, node)) && parse_value(p, node) &&
           skip_blanks(p, container);
}

static bool parse_container(parser *p, cJSON *node) {
    const bool object = *p->at == '{';
    const char closer = object ? '}' : ']';
    if (++p->depth > PF_MAX_JSON_DEPTH)
        return reject_here(p, NULL, "brackets are nested more than %d deep", PF_MAX_JSON_DEPTH);
    node->type = object ? cJSON_Object : cJSON_Array;
    do {
        p->at++;
        if (!skip_blanks(p, node)) return false;
        if (*p->at == ',') return reject_here(p, node, "stray comma");
        if (*p->at != closer && !parse_item(p, node)) return false;
    } while (*p->at == ',');
    if (*p->at != closer) return reject_unexpected(p, node, object ? "',' or '}'" : "',' or ']'");
    p->at++;
    p->depth--;
    return !object || check_keys_differ(p->document, node);
}

static bool parse_value(parser *p, cJSON *node) {
    if (*p->at == '{' || *p->at == '[') return parse_container(p, node);
    if (*p->at != '"') return parse_word(p, node);
    node->type = cJSON_String;
    return parse_string(p, node, &node->valuestring);
}

/* Every value but the root follows a comma or a bracket, so this needs no tree. */
static bool check_value_count(const pf_document *document) {
    int count = 0;
    for (const char *at = document->text; *at; at++)
        if ((*at == ',' || *at == '[' || *at == '{') && ++count > PF_MAX_JSON_VALUES)
            return pf_reject_at(document, (int)(at - document->text), NULL,
                                "the file holds more than the limit of %d values",
                                PF_MAX_JSON_VALUES);
    return true;
}

bool pf_json_parse(pf_document *document) {
    parser p = {.document = document, .at = document->text};
    if (!check_value_count(document) || !skip_blanks(&p, NULL)) return false;
    if (!*p.at) return reject_here(&p, NULL, "the text is empty");
    document->root = cJSON_CreateNull();
    if (!document->root) return pf_fail_memory(document->error);
    document->root->valueint = offset(&p);
    if (!parse_value(&p, document->root) || !skip_blanks(&p, NULL)) return false;
    return !*p.at || reject_unexpected(&p, NULL, "nothing after the end of the JSON value");
}
