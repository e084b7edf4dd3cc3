#include "host/results/output/tables.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/totals.h"

#define STATE_COLUMNS "x,y,z,qw,qx,qy,qz,vx,vy,vz,wx,wy,wz,fx,fy,fz,tx,ty,tz,cfx,cfy,cfz,diameter\n"

static const struct {
    const char *name, *header;
} layouts[PF_TABLE_COUNT] = {{"particles.csv", "time,id," STATE_COLUMNS},
                             {"fluid.csv", "time,ux,uy,uz,max_speed,mass_drift\n"},
                             {"walls.csv", "time,face,fx,fy,fz,cfx,cfy,cfz,tx,ty,tz,ctx,cty,ctz\n"},
                             {"exits.csv", "time,id,face," STATE_COLUMNS}};

/* A walls.csv that was begun without the torques goes on without them. */
static const char walls_without_torques[] = "time,face,fx,fy,fz,cfx,cfy,cfz\n";

const char *pf_table_name(pf_table_kind kind) {
    return layouts[kind].name;
}

static bool starts_with(const char *path, const char *header) {
    char line[256] = "";
    FILE *file = fopen(path, "rbe");
    if (!file) return false;
    const bool found = fgets(line, sizeof line, file) && strcmp(line, header) == 0;
    fclose(file);
    return found;
}

bool pf_has_known_header(const char *path, pf_table_kind kind) {
    return starts_with(path, layouts[kind].header) ||
           (kind == PF_TABLE_WALLS && starts_with(path, walls_without_torques));
}

static bool is_needed(pf_table_kind kind, const pf_sim *sim) {
    if (kind == PF_TABLE_EXITS) return sim->model.world.box.exits;
    if (sim->spec.output.particles_every <= 0) return false;
    if (kind == PF_TABLE_WALLS)
        return sim->spec.wall_count || pf_has_faces(sim, 0) || pf_has_faces(sim, 1) ||
               pf_has_faces(sim, 2);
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
        if (kind == PF_TABLE_WALLS)
            tables->lacks_torques = starts_with(table->path.text, walls_without_torques);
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

static void put_state(FILE *stream, const pf_particle_state *state) {
    const pf_quat q = state->orientation;
    const pf_vec rest[] = {
        pf_v(q.x, q.y, q.z),         state->velocity,      state->spin, state->hydrodynamic.linear,
        state->hydrodynamic.angular, state->contact.linear};
    put_vector(stream, state->position);
    put_number(stream, q.w);
    for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) put_vector(stream, rest[i]);
    fprintf(stream, ",%.15g\n", state->diameter);
}

static void append_particles(FILE *stream, const char *time, const pf_sim *sim) {
    for (int32_t n = 0; n < pf_sim_present(sim); n++) {
        const pf_particle_state state = pf_sim_particle(sim, pf_sim_nth(sim, n));
        fprintf(stream, "%s,%d", time, (int)state.label);
        put_state(stream, &state);
    }
}

static void append_fluid(FILE *stream, const char *time, const pf_flow_state *flow) {
    fputs(time, stream);
    put_vector(stream, flow->mean_velocity);
    put_number(stream, flow->max_speed);
    put_number(stream, flow->mass_drift);
    fputc('\n', stream);
}

/* In quotes where a reader would else split it. */
static void put_name(FILE *stream, const char *name) {
    const bool quoted = strpbrk(name, ",\";#") || name[0] == ' ' || name[strlen(name) - 1] == ' ';
    fputs(quoted ? ",\"" : ",", stream);
    for (; *name; name++) {
        if (*name == '"') fputc('"', stream);
        fputc(*name, stream);
    }
    if (quoted) fputc('"', stream);
}

static void append_walls(FILE *stream, const char *time, const pf_sim *sim, bool with_torques) {
    for (int surface = 0; surface < PF_FACES + sim->spec.wall_count; surface++) {
        if (surface < PF_FACES && !pf_has_faces(sim, surface / 2)) continue;
        const pf_surface_load *load = &sim->loads[surface];
        fputs(time, stream);
        put_name(stream, surface < PF_FACES ? pf_face_name(surface)
                                            : sim->spec.walls[surface - PF_FACES].name);
        put_vector(stream, load->fluid.linear);
        put_vector(stream, load->contact.linear);
        if (with_torques) put_vector(stream, load->fluid.angular);
        if (with_torques) put_vector(stream, load->contact.angular);
        fputc('\n', stream);
    }
}

bool pf_tables_append(pf_tables *tables, pf_sim *sim, pf_error *error) {
    FILE *fluid = tables->tables[PF_TABLE_FLUID].stream,
         *walls = tables->tables[PF_TABLE_WALLS].stream;
    pf_flow_state flow;
    if (!pf_sim_measure(sim, &flow, error)) return false;
    char time[32];
    pf_format(time, sizeof time, "%.15g", pf_sim_time(sim));
    const locale_t previous = pf_enter_c_locale();
    if (fluid) append_fluid(fluid, time, &flow);
    if (walls) append_walls(walls, time, sim, !tables->lacks_torques);
    append_particles(tables->tables[PF_TABLE_PARTICLES].stream, time, sim);
    pf_leave_c_locale(previous);
    return commit(tables, error);
}

bool pf_tables_append_exits(pf_tables *tables, pf_sim *sim, pf_error *error) {
    FILE *stream = tables->tables[PF_TABLE_EXITS].stream;
    pf_departures *log = &sim->departures;
    if (sim->monitor.departed && !pf_sim_fetch_particles(sim, error)) return false;
    if (!stream || !log->count) return true;
    const locale_t previous = pf_enter_c_locale();
    for (const pf_departure *one = log->items; one < log->items + log->count; one++) {
        fprintf(stream, "%.15g,%d,%s", (double)one->exit.step * sim->model.units.time,
                (int)one->state.label, pf_face_name((int)one->exit.face));
        put_state(stream, &one->state);
    }
    pf_leave_c_locale(previous);
    if (!commit(tables, error)) return false;
    log->count = 0;
    return true;
}

void pf_tables_close(pf_tables *tables) {
    for (int kind = 0; kind < PF_TABLE_COUNT; kind++) close_table(&tables->tables[kind]);
}
