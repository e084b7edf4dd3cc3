/* A vector that changes in time: a table, or an oscillation. A constant is one of no amplitude. */
#ifndef PF_KERNELS_MATH_COURSE_H
#define PF_KERNELS_MATH_COURSE_H

#include "kernels/math/math3.h"

typedef struct {
    double time;
    pf_vec value;
} pf_course_row;

typedef struct {
    pf_vec mean, amplitude;
    double frequency, phase;
    int32_t first_row, row_count; /* among the rows of all courses; none in an oscillation */
} pf_course;

/* The first row that is later than `time`, or `count`. */
PF_FN int32_t pf_row_after(const pf_course_row *rows, int32_t count, double time) {
    int32_t low = 0;
    while (low < count) {
        const int32_t middle = (low + count) / 2;
        if (rows[middle].time <= time)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Linear between the rows, and held outside. */
PF_FN pf_vec pf_table_at(const pf_course_row *rows, int32_t count, double time) {
    const int32_t next = pf_row_after(rows, count, time);
    if (next == 0 || next == count) return rows[next ? count - 1 : 0].value;
    const pf_course_row before = rows[next - 1], after = rows[next];
    return pf_add_scaled(before.value, (time - before.time) / (after.time - before.time),
                         pf_sub(after.value, before.value));
}

PF_FN pf_vec pf_table_integral(const pf_course_row *rows, int32_t count, double from, double to) {
    pf_vec sum = pf_zero();
    for (int32_t next = pf_row_after(rows, count, from); from < to; next++) {
        const double until = next < count ? pf_min(rows[next].time, to) : to;
        sum = pf_add_scaled(sum, until - from, pf_table_at(rows, count, 0.5 * (from + until)));
        from = until;
    }
    return sum;
}

/* Of 2 pi `turns`, by Taylor's series within a quarter turn. So the back ends need no library, and
   a card no local memory for large angles. */
PF_FN double pf_sine_of_turns(double turns) {
    const double near = turns - rint(turns),
                 angle = 2 * PF_PI * (fabs(near) > 0.25 ? copysign(0.5, near) - near : near);
    double sum = 1;
    for (int power = 21; power > 1; power -= 2)
        sum = 1 - sum * angle * angle / (power * (power - 1));
    return angle * sum;
}

PF_FN pf_vec pf_course_at(const pf_course *course, const pf_course_row *rows, double time) {
    if (course->row_count) return pf_table_at(rows + course->first_row, course->row_count, time);
    return pf_add_scaled(course->mean,
                         pf_sine_of_turns(course->frequency * time + course->phase / (2 * PF_PI)),
                         course->amplitude);
}

/* Over the unit of time around `middle`. So no pulse is too short to count. */
PF_FN pf_vec pf_course_mean(const pf_course *course, const pf_course_row *rows, double middle) {
    if (course->row_count)
        return pf_table_integral(rows + course->first_row, course->row_count, middle - 0.5,
                                 middle + 0.5);
    if (course->frequency == 0) return course->mean;
    return pf_add_scaled(course->mean,
                         pf_sine_of_turns(course->frequency / 2) / (PF_PI * course->frequency),
                         pf_sub(pf_course_at(course, rows, middle), course->mean));
}

#endif
