#include "host/solver/model/wall_case.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/courses.h"

static const double spare = 2;

enum { VEERING_ROWS = 5 };

static double widened(double extent, double value) {
    return fabs(value) > fabs(extent) ? spare * value : extent;
}

void pf_widen_extent(pf_control *control) {
    const pf_vec extent = control->extent, value = control->value;
    const double reach = pf_norm(extent);
    control->veers |= reach > 0 && !pf_stays_along(NULL, 0, value, pf_unit(extent));
    if (control->veers || reach == 0)
        control->extent = pf_v(widened(extent.x, value.x), widened(extent.y, value.y),
                               widened(extent.z, value.z));
    else if (pf_norm(value) > reach)
        control->extent = pf_scale(spare * pf_norm(value) / reach, extent);
}

/* One that veers is a table that holds the extent all through the run, and then each of its
   components alone. */
static void state_motion(pf_case *made, const pf_control *control, pf_vec *peak, int *course) {
    if (!control->is_set) return;
    *peak = control->extent;
    if (!control->veers) return;
    made->courses[made->course_count] =
        (pf_course){.first_row = made->course_row_count, .row_count = VEERING_ROWS};
    *course = ++made->course_count;
    for (int row = 0; row < VEERING_ROWS; row++)
        made->course_rows[made->course_row_count++] =
            (pf_course_row){row * made->time.end,
                            row < 2 ? *peak : pf_scale(pf_at(*peak, row - 2), pf_axis(row - 2))};
}

static void *copy_with_room(const void *items, size_t count, size_t room, size_t size) {
    void *copy = calloc(count + room, size);
    if (copy && count) memcpy(copy, items, count * size);
    return copy;
}

pf_case *pf_make_wall_case(const pf_case *spec, const pf_control *controls, double end) {
    const size_t motions = 2 * (size_t)spec->wall_count;
    pf_case *made = copy_with_room(spec, 1, 0, sizeof *spec);
    if (!made) return NULL;
    made->time.end = end;
    made->walls = copy_with_room(spec->walls, spec->wall_count, 0, sizeof *spec->walls);
    made->courses =
        copy_with_room(spec->courses, spec->course_count, motions, sizeof *spec->courses);
    made->course_rows = copy_with_room(spec->course_rows, spec->course_row_count,
                                       VEERING_ROWS * motions, sizeof *spec->course_rows);
    if (!made->walls || !made->courses || !made->course_rows) {
        pf_destroy_wall_case(made);
        return NULL;
    }
    for (int index = 0; index < spec->wall_count; index++) {
        pf_case_wall *wall = &made->walls[index];
        state_motion(made, &controls[pf_wall_control(index, false)], &wall->velocity,
                     &wall->velocity_course);
        state_motion(made, &controls[pf_wall_control(index, true)], &wall->angular_velocity,
                     &wall->angular_velocity_course);
    }
    return made;
}

void pf_destroy_wall_case(pf_case *wall_case) {
    if (!wall_case) return;
    free(wall_case->walls);
    free(wall_case->courses);
    free(wall_case->course_rows);
    free(wall_case);
}
