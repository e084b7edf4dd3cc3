/* The fields go out a batch of cells at a time, each array to its own place in the file, so a
   snapshot takes no memory in proportion to the lattice. */
#include <errno.h>
#include <stdlib.h>

#include "host/base/numbers.h"
#include "host/results/output/vtk.h"
#include "host/solver/sim/fields.h"

enum { VELOCITY, PRESSURE, SOLID, ARRAYS };

static const int bytes_per_cell[ARRAYS] = {12, 4, 1};

typedef struct {
    float velocity[3 * PF_SAMPLE_CELLS], pressure[PF_SAMPLE_CELLS];
    uint8_t solid[PF_SAMPLE_CELLS];
} batch;

/* Writes the text around the arrays, and notes where each starts. VTK's reader loads only the first
   SCALARS unless it is told otherwise, but every array of a FIELD. */
static bool write_frame(FILE *stream, const pf_sim *sim, int64_t starts[ARRAYS]) {
    const pf_lattice *lattice = &sim->model.world.lattice;
    const double dx = sim->model.units.length;
    const pf_vec first = pf_add_scaled(pf_sim_origin(sim), dx / 2, pf_v(1, 1, 1));
    char text[ARRAYS][512];
    pf_format(text[VELOCITY], sizeof *text,
              "# vtk DataFile Version 3.0\npebbleflow fluid, SI units, t = %.15g "
              "s\nBINARY\nDATASET STRUCTURED_POINTS\n"
              "DIMENSIONS %d %d %d\nORIGIN %.15g %.15g %.15g\nSPACING %.15g %.15g "
              "%.15g\nPOINT_DATA %d\nVECTORS velocity float\n",
              pf_sim_time(sim), lattice->size[0], lattice->size[1], lattice->size[2], first.x,
              first.y, first.z, dx, dx, dx, lattice->cells);
    pf_format(text[PRESSURE], sizeof *text, "\nSCALARS pressure float 1\nLOOKUP_TABLE default\n");
    pf_format(text[SOLID], sizeof *text, "\nFIELD flags 1\nsolid 1 %d unsigned_char\n",
              lattice->cells);
    for (int array = 0; array < ARRAYS; array++) {
        fputs(text[array], stream);
        starts[array] = ftello(stream);
        if (fseeko(stream, (int64_t)bytes_per_cell[array] * lattice->cells, SEEK_CUR) != 0)
            return false;
    }
    return fputc('\n', stream) != EOF;
}

static bool write_arrays(pf_new_file *file, pf_sim *sim, batch *values, pf_error *error) {
    const int64_t cells = sim->model.world.lattice.cells;
    const void *arrays[ARRAYS] = {values->velocity, values->pressure, values->solid};
    int64_t starts[ARRAYS];
    if (!write_frame(file->stream, sim, starts))
        return pf_fail_write(error, file->path.text, errno);
    for (int64_t first = 0; first < cells; first += PF_SAMPLE_CELLS) {
        const size_t count =
            cells - first < PF_SAMPLE_CELLS ? (size_t)(cells - first) : PF_SAMPLE_CELLS;
        if (!pf_sim_read_fields(sim, (int32_t)first, (int32_t)count, values->velocity,
                                values->pressure, values->solid, error))
            return false;
        pf_to_big_endian(values->velocity, 3 * count);
        pf_to_big_endian(values->pressure, count);
        for (int array = 0; array < ARRAYS; array++)
            if (fseeko(file->stream, starts[array] + first * bytes_per_cell[array], SEEK_SET) !=
                    0 ||
                fwrite(arrays[array], bytes_per_cell[array], count, file->stream) != count)
                return pf_fail_write(error, file->path.text, errno);
    }
    return true;
}

bool pf_write_vtk_fields(const char *path, pf_sim *sim, pf_error *error) {
    batch *values = malloc(sizeof *values);
    if (!values) return pf_fail_memory(error);
    pf_new_file file;
    const bool ok = pf_new_file_open(&file, path, error) &&
                    write_arrays(&file, sim, values, error) &&
                    pf_new_file_commit(&file, false, error);
    pf_new_file_discard(&file);
    free(values);
    return ok;
}
