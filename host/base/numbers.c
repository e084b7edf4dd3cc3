#include "host/base/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

locale_t pf_enter_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

void pf_leave_c_locale(locale_t previous) {
    if (previous) freelocale(uselocale(previous));
}

int pf_vformat(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t previous = pf_enter_c_locale();
    const int length = vsnprintf(text, size, format, arguments);
    pf_leave_c_locale(previous);
    return length;
}

int pf_format(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = pf_vformat(text, size, format, arguments);
    va_end(arguments);
    return length;
}

bool pf_parse_number(const char *text, double *number) {
    char *end;
    const locale_t previous = pf_enter_c_locale();
    *number = strtod(text, &end);
    pf_leave_c_locale(previous);
    return end != text && !*end && !text[strspn(text, "0123456789+-.eE")] && isfinite(*number);
}

double pf_round_up(double value, int digits) {
    const double unit = pow(10, floor(log10(value)) + 1 - digits);
    return unit * ceil(value / unit - 1e-9);
}

pf_number_text pf_exact_number(double value) {
    pf_number_text number;
    const locale_t previous = pf_enter_c_locale();
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value) break;
    }
    pf_leave_c_locale(previous);
    return number;
}
