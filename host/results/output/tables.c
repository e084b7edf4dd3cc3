#include "host/results/output/tables.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/results/output/rows.h"
#include "host/solver/sim/particles.h"

#define STATE_COLUMNS "x,y,z,qw,qx,qy,qz,vx,vy,vz,wx,wy,wz,fx,fy,fz,tx,ty,tz,cfx,cfy,cfz,diameter\n"

static const struct {
    const char *name, *header;
} layouts[PF_TABLE_COUNT] = {{"particles.csv", "time,id," STATE_COLUMNS},
                             {"fluid.csv", "time,ux,uy,uz,max_speed,mass_drift\n"},
                             {"walls.csv", "time,face,fx,fy,fz,cfx,cfy,cfz,tx,ty,tz,ctx,cty,ctz\n"},
                             {"exits.csv", "time,id,face," STATE_COLUMNS},
                             {"probes.csv", "time,probe,x,y,z,ux,uy,uz,pressure,solid\n"},
                             {"contacts.csv", "time,id,other,x,y,z,nx,ny,nz,overlap,fx,fy,fz\n"}};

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

bool pf_writes_table(const pf_sim *sim, pf_table_kind kind) {
    if (kind == PF_TABLE_EXITS) return sim->model.world.box.exits;
    if (kind == PF_TABLE_CONTACTS) return sim->spec.output.contacts_every > 0;
    if (sim->spec.output.particles_every <= 0) return false;
    if (kind == PF_TABLE_PROBES) return sim->spec.output.probes.count;
    if (kind == PF_TABLE_WALLS)
        return sim->spec.wall_count || pf_has_faces(&sim->spec, 0) || pf_has_faces(&sim->spec, 1) ||
               pf_has_faces(&sim->spec, 2);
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
        if (!pf_writes_table(sim, (pf_table_kind)kind)) continue;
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

bool pf_tables_append(pf_tables *tables, pf_sim *sim, pf_error *error) {
    FILE *fluid = tables->tables[PF_TABLE_FLUID].stream,
         *walls = tables->tables[PF_TABLE_WALLS].stream,
         *probes = tables->tables[PF_TABLE_PROBES].stream;
    pf_flow_state flow;
    pf_probe_reading *readings =
        calloc((size_t)sim->spec.output.probes.count + 1, sizeof *readings);
    const bool ok = (readings || pf_fail_memory(error)) && pf_sim_measure(sim, &flow, error) &&
                    (!probes || pf_sim_read_probes(sim, readings, error));
    if (ok) {
        const locale_t previous = pf_enter_c_locale();
        if (fluid) pf_put_fluid_row(fluid, sim, &flow);
        if (walls) pf_put_wall_rows(walls, sim, !tables->lacks_torques);
        if (probes) pf_put_probe_rows(probes, sim, readings);
        pf_put_particle_rows(tables->tables[PF_TABLE_PARTICLES].stream, sim);
        pf_leave_c_locale(previous);
    }
    free(readings);
    return ok && commit(tables, error);
}

bool pf_tables_append_contacts(pf_tables *tables, const pf_sim *sim, const pf_touch *touches,
                               int32_t count, pf_error *error) {
    const locale_t previous = pf_enter_c_locale();
    pf_put_contact_rows(tables->tables[PF_TABLE_CONTACTS].stream, sim, touches, count);
    pf_leave_c_locale(previous);
    return commit(tables, error);
}

bool pf_tables_append_exits(pf_tables *tables, pf_sim *sim, pf_error *error) {
    FILE *stream = tables->tables[PF_TABLE_EXITS].stream;
    pf_departures *log = &sim->departures;
    if (sim->monitor.departed && !pf_sim_fetch_particles(sim, error)) return false;
    if (!stream || !log->count) return true;
    const locale_t previous = pf_enter_c_locale();
    pf_put_exit_rows(stream, sim);
    pf_leave_c_locale(previous);
    if (!commit(tables, error)) return false;
    log->count = 0;
    return true;
}

void pf_tables_close(pf_tables *tables) {
    for (int kind = 0; kind < PF_TABLE_COUNT; kind++) close_table(&tables->tables[kind]);
}
