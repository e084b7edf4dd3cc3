/* cmocka, and assertions on doubles that print both values. */
#ifndef PF_TESTS_CHECK_H
#define PF_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* abort() is never reached; it tells the analyser that cmocka's fail does not return. */
#define require(condition, ...)       \
    do {                              \
        if (!(condition)) {           \
            print_error(__VA_ARGS__); \
            print_error("\n");        \
            fail();                   \
            abort();                  \
        }                             \
    } while (0)

#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        const double got_ = (value), want_ = (expected), within_ = (tolerance);                    \
        require(fabs(got_ - want_) <= within_, "%s is %.12g, not %.12g within %.3g", #value, got_, \
                want_, within_);                                                                   \
    } while (0)

#define assert_relative(value, expected, share) \
    assert_near(value, expected, fabs((double)(expected)) * (share))

#define assert_below(value, limit)                                                  \
    do {                                                                            \
        const double got_ = (value), most_ = (limit);                               \
        require(got_ < most_, "%s is %.12g, not below %.12g", #value, got_, most_); \
    } while (0)

#define assert_contains(text, part) \
    require(strstr(text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

#endif
