/* Numbers to and from text, with a decimal point whatever the host program's locale. */
#ifndef PF_BASE_NUMBERS_H
#define PF_BASE_NUMBERS_H

#include <locale.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* Between these two calls the calling thread, and no other, uses the C locale. */
locale_t pf_enter_c_locale(void);
void pf_leave_c_locale(locale_t previous);

/* vsnprintf and snprintf in the C locale. */
int pf_vformat(char *text, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
int pf_format(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A positive number, up to so many digits: a least value that still holds as printed. */
double pf_round_up(double value, int digits);

typedef struct {
    char text[32];
} pf_number_text;

/* The shortest of 15, 16 and 17 digits that reads back as the same double. */
pf_number_text pf_exact_number(double value);

/* Whether all of the text is a finite decimal number. */
bool pf_parse_number(const char *text, double *number);

#endif
