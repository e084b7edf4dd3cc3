#include "host/results/output/tables.h"

#include <errno.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/totals.h"

static const struct {
    const char *name, *header;
} layouts[PF_TABLE_COUNT] = {
    {"particles.csv",
     "time,id,x,y,z,qw,qx,qy,qz,vx,vy,vz,wx,wy,wz,fx,fy,fz,tx,ty,tz,cfx,cfy,cfz,diameter\n"},
    {"fluid.csv", "time,ux,uy,uz,max_speed,mass_drift\n"},
    {"walls.csv", "time,face,fx,fy,fz,cfx,cfy,cfz\n"}};

const char *pf_table_name(pf_table_kind kind) {
    return layouts[kind].name;
}

const char *pf_table_header(pf_table_kind kind) {
    return layouts[kind].header;
}

/* The ends of a travelling box are no walls. */
static bool has_walls(const pf_sim *sim, int axis) {
    const pf_box *box = &sim->model.world.box;
    return !pf_is_periodic(box, axis) && !(box->travel.stride && axis == box->travel.axis);
}

static bool is_needed(pf_table_kind kind, const pf_sim *sim) {
    if (kind == PF_TABLE_WALLS) return has_walls(sim, 0) || has_walls(sim, 1) || has_walls(sim, 2);
    return kind == PF_TABLE_PARTICLES || sim->spec.fluid.present;
}

static void close_table(pf_table *table) {
    if (table->stream) fclose(table->stream);
    table->stream = NULL;
}

/* Flushes every table, or cuts them all back to the last time that they all hold. */
static bool commit(pf_tables *tables, pf_error *error) {
    bool ok = true;
    pf_table *const end = tables->tables + PF_TABLE_COUNT;
    for (pf_table *table = tables->tables; ok && table < end; table++)
        if (table->stream && (fflush(table->stream) != 0 || ferror(table->stream)))
            ok = pf_fail_write(error, table->path.text, errno);
    for (pf_table *table = tables->tables; table < end; table++) {
        if (!table->stream) continue;
        if (ok) {
            table->whole_bytes = ftello(table->stream);
            continue;
        }
        close_table(table);
        if (truncate(table->path.text, table->whole_bytes) != 0)
            pf_error_prefix(error, "%s may end within a row", table->path.text);
    }
    return ok;
}

bool pf_tables_open(pf_tables *tables, const char *folder, const pf_sim *sim, pf_error *error) {
    *tables = (pf_tables){0};
    for (int kind = 0; kind < PF_TABLE_COUNT; kind++) {
        pf_table *table = &tables->tables[kind];
        if (!is_needed((pf_table_kind)kind, sim)) continue;
        if (!pf_path_join(&table->path, folder, layouts[kind].name, error)) return false;
        table->stream = fopen(table->path.text, "abe");
        if (!table->stream || fseeko(table->stream, 0, SEEK_END) != 0)
            return pf_fail_write(error, table->path.text, errno);
        table->whole_bytes = ftello(table->stream);
        if (table->whole_bytes == 0) fputs(layouts[kind].header, table->stream);
    }
    return commit(tables, error);
}

/* Seventeen digits read back exactly. Adding zero turns -0 into 0. */
static void put_number(FILE *stream, double value) {
    fprintf(stream, ",%.17g", value + 0.0);
}

static void put_vector(FILE *stream, pf_vec v) {
    for (int axis = 0; axis < 3; axis++) put_number(stream, pf_at(v, axis));
}

static void append_particles(FILE *stream, const char *time, const pf_sim *sim) {
    for (int32_t id = 0; id < sim->model.world.grains.count; id++) {
        const pf_particle_state state = pf_sim_particle(sim, id);
        const pf_quat q = state.orientation;
        const pf_vec rest[] = {
            pf_v(q.x, q.y, q.z),        state.velocity,      state.spin, state.hydrodynamic.linear,
            state.hydrodynamic.angular, state.contact.linear};
        fprintf(stream, "%s,%d", time, id);
        put_vector(stream, state.position);
        put_number(stream, q.w);
        for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) put_vector(stream, rest[i]);
        fprintf(stream, ",%.15g\n", state.diameter);
    }
}

static void append_fluid(FILE *stream, const char *time, const pf_flow_state *flow) {
    fputs(time, stream);
    put_vector(stream, flow->mean_velocity);
    put_number(stream, flow->max_speed);
    put_number(stream, flow->mass_drift);
    fputc('\n', stream);
}

static void append_walls(FILE *stream, const char *time, const pf_sim *sim,
                         const pf_row_totals *totals) {
    for (int face = 0; face < PF_FACES; face++) {
        if (!has_walls(sim, face / 2)) continue;
        fprintf(stream, "%s,%s", time, pf_face_name(face));
        put_vector(stream, totals->fluid_forces[face]);
        put_vector(stream, totals->contact_forces[face]);
        fputc('\n', stream);
    }
}

bool pf_tables_append(pf_tables *tables, pf_sim *sim, pf_error *error) {
    FILE *fluid = tables->tables[PF_TABLE_FLUID].stream,
         *walls = tables->tables[PF_TABLE_WALLS].stream;
    pf_row_totals totals;
    if (!pf_sim_measure(sim, &totals, error)) return false;
    char time[32];
    pf_format(time, sizeof time, "%.15g", pf_sim_time(sim));
    const locale_t previous = pf_enter_c_locale();
    if (fluid) append_fluid(fluid, time, &totals.flow);
    if (walls) append_walls(walls, time, sim, &totals);
    append_particles(tables->tables[PF_TABLE_PARTICLES].stream, time, sim);
    pf_leave_c_locale(previous);
    return commit(tables, error);
}

void pf_tables_close(pf_tables *tables) {
    for (int kind = 0; kind < PF_TABLE_COUNT; kind++) close_table(&tables->tables[kind]);
}
