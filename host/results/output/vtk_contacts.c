/* Force chains: a line for each contact, from centre to centre or to the surface. */
#include "host/results/output/vtk.h"

typedef enum { ENDS, NORMAL_FORCE, FORCE, OVERLAP, ID, OTHER } array;

static void put_floats(FILE *stream, pf_vec v, size_t count) {
    float words[3] = {(float)v.x, (float)v.y, (float)v.z};
    pf_put_words(stream, words, count);
}

static void put_array(FILE *stream, const pf_touch *touches, int32_t count, array which) {
    for (int32_t i = 0; i < count; i++) {
        pf_touch touch = touches[i];
        if (which == ENDS) put_floats(stream, touch.centre, 3), put_floats(stream, touch.end, 3);
        if (which == NORMAL_FORCE)
            put_floats(stream, pf_v(pf_dot(touch.force, touch.normal), 0, 0), 1);
        if (which == FORCE) put_floats(stream, touch.force, 3);
        if (which == OVERLAP) put_floats(stream, pf_v(touch.overlap, 0, 0), 1);
        if (which >= ID) pf_put_words(stream, which == ID ? &touch.label : &touch.other, 1);
    }
}

static void put_lines(FILE *stream, const pf_touch *touches, int32_t count) {
    fprintf(stream, "\nLINES %d %lld\n", count, 3LL * count);
    for (int32_t i = 0; i < count; i++) pf_put_words(stream, (int32_t[]){2, 2 * i, 2 * i + 1}, 3);
    fprintf(stream, "\nCELL_DATA %d\nSCALARS normal_force float 1\nLOOKUP_TABLE default\n", count);
    put_array(stream, touches, count, NORMAL_FORCE);
    fputs("\nVECTORS force float\n", stream);
    put_array(stream, touches, count, FORCE);
    fprintf(stream, "\nFIELD contact 3\noverlap 1 %d float\n", count);
    put_array(stream, touches, count, OVERLAP);
    fprintf(stream, "\nid 1 %d int\n", count);
    put_array(stream, touches, count, ID);
    fprintf(stream, "\nother 1 %d int\n", count);
    put_array(stream, touches, count, OTHER);
    /* ParaView's tubes take their radius from the points. */
    fprintf(stream, "\nPOINT_DATA %lld\nSCALARS normal_force float 1\nLOOKUP_TABLE default\n",
            2LL * count);
    for (int32_t end = 0; end < 2 * count; end++)
        put_array(stream, touches + end / 2, 1, NORMAL_FORCE);
}

bool pf_write_vtk_contacts(const char *path, const pf_sim *sim, const pf_touch *touches,
                           int32_t count, pf_error *error) {
    pf_new_file file;
    if (!pf_open_surfaces(&file, path, "contacts", pf_sim_time(sim), 2LL * count, 0, error))
        return false;
    put_array(file.stream, touches, count, ENDS);
    if (count) put_lines(file.stream, touches, count);
    fputc('\n', file.stream);
    return pf_new_file_commit(&file, false, error);
}
