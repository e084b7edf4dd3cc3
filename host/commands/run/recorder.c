#include "host/commands/run/recorder.h"

#include <stdlib.h>

#include "host/results/output/folder.h"
#include "host/results/output/profiles.h"
#include "host/results/output/table_marks.h"
#include "host/results/slice/picture.h"
#include "host/solver/checkpoint/checkpoint.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/sim/sampling.h"
#include "host/solver/sim/totals.h"

/* The first step from `step` on that is the nearest to a multiple of the interval. */
static double next_multiple(const pf_sim *sim, double interval, int64_t step) {
    const double steps = pf_max(interval / sim->model.units.time, 1);
    double multiple = floor((double)step / steps);
    while (round(multiple * steps) < (double)step) multiple++;
    return round(multiple * steps);
}

int64_t pf_next_due_step(const pf_sim *sim, double interval, int64_t step) {
    if (!(interval > 0)) return INT64_MAX;
    return (int64_t)pf_min(next_multiple(sim, interval, step), (double)sim->model.steps);
}

static bool is_due(const pf_sim *sim, double interval) {
    return pf_next_due_step(sim, interval, sim->monitor.step) == sim->monitor.step;
}

static bool is_on_schedule(const pf_sim *sim, double interval) {
    return next_multiple(sim, interval, sim->monitor.step) == (double)sim->monitor.step;
}

int64_t pf_recorder_next_step(const pf_sim *sim) {
    const pf_case_output *output = &sim->spec.output;
    const double intervals[] = {output->particles_every, output->fields_every, output->slices_every,
                                output->checkpoint_every, output->contacts_every};
    int64_t next = sim->model.steps;
    for (size_t i = 0; i < sizeof intervals / sizeof *intervals; i++) {
        const int64_t due = pf_next_due_step(sim, intervals[i], sim->monitor.step + 1);
        if (due < next) next = due;
    }
    return next;
}

pf_recorder pf_empty_recorder(const char *folder) {
    return (pf_recorder){.folder = folder,
                         .snapshots = {.folder = folder},
                         .contacts = {.folder = folder, .of_contacts = true},
                         .ledger = {.rows_step = -1, .snapshot_step = -1, .contacts_step = -1},
                         .checkpoint_step = -1,
                         .profile_step = -1};
}

/* Means that start anew must not be mistaken for those of an earlier stretch of the run. */
static bool drop_old_means(const char *folder, const pf_sim *sim, pf_error *error) {
    return !sim->model.world.averages.plan.interval || pf_sim_samples(sim) ||
           (pf_remove_file(folder, PF_MEAN_FIELDS, error) &&
            pf_remove_file(folder, PF_PROFILE, error) &&
            pf_remove_file(folder, PF_GROUP_PROFILES, error));
}

bool pf_recorder_open(pf_recorder *recorder, pf_sim *sim, bool aside, pf_error *error) {
    sim->departures.wanted = true;
    return drop_old_means(recorder->folder, sim, error) &&
           pf_tables_open(&recorder->tables, recorder->folder, sim, error) &&
           (sim->spec.output.fields_every <= 0 ||
            pf_snapshots_prepare(&recorder->snapshots, sim, aside, error));
}

/* A table that this run does not write keeps the mark that an earlier one gave it. */
static void mark_table(pf_recorder *recorder, pf_table_kind kind) {
    const pf_table *table = &recorder->tables.tables[kind];
    if (table->stream) recorder->ledger.tables[kind].bytes = table->whole_bytes;
}

static bool write_rows(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    if (!pf_tables_append(&recorder->tables, sim, error)) return false;
    if (!is_on_schedule(sim, sim->spec.output.particles_every)) return true;
    recorder->ledger.rows_step = sim->monitor.step;
    for (pf_table_kind kind = 0; kind < PF_TABLE_COUNT; kind++)
        if (kind != PF_TABLE_CONTACTS) mark_table(recorder, kind);
    return true;
}

static bool write_exits(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    if (!pf_tables_append_exits(&recorder->tables, sim, error)) return false;
    mark_table(recorder, PF_TABLE_EXITS);
    return true;
}

static bool write_contacts(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    pf_touch *touches;
    int32_t count;
    const bool ok = pf_sim_list_contacts(sim, &touches, &count, error) &&
                    pf_snapshots_add_contacts(&recorder->contacts, sim, touches, count, error) &&
                    pf_tables_append_contacts(&recorder->tables, sim, touches, count, error);
    free(touches);
    if (!ok || !is_on_schedule(sim, sim->spec.output.contacts_every)) return ok;
    recorder->ledger.contacts_step = sim->monitor.step;
    recorder->ledger.contacts_count = recorder->contacts.count;
    mark_table(recorder, PF_TABLE_CONTACTS);
    return true;
}

bool pf_recorder_write_means(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    pf_path path;
    if (!pf_sim_samples(sim)) return true;
    if (sim->spec.fluid.present && !(pf_path_join(&path, recorder->folder, PF_MEAN_FIELDS, error) &&
                                     pf_write_vtk_means(path.text, sim, error)))
        return false;
    if (sim->spec.output.profile == PF_PROFILE_NONE) return true;
    if (!pf_write_profiles(recorder->folder, sim, &recorder->transport_rate, error)) return false;
    recorder->profile_step = sim->monitor.step;
    return true;
}

static bool write_snapshot(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    if (!pf_snapshots_add(&recorder->snapshots, sim, error)) return false;
    if (!is_on_schedule(sim, sim->spec.output.fields_every)) return true;
    recorder->ledger.snapshot_step = sim->monitor.step;
    recorder->ledger.snapshot_count = recorder->snapshots.count;
    return true;
}

bool pf_recorder_write(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    const pf_case_output *output = &sim->spec.output;
    const int64_t step = sim->monitor.step;
    const bool rows = is_due(sim, output->particles_every) && recorder->ledger.rows_step != step &&
                      !sim->lacks_wall_loads,
               fields = is_due(sim, output->fields_every) && recorder->ledger.snapshot_step != step,
               slice = is_due(sim, output->slices_every),
               contacts =
                   is_due(sim, output->contacts_every) && recorder->ledger.contacts_step != step,
               last = step == sim->model.steps;
    /* Measuring the flow, as the rows do, keeps a diverged state out of the files and the verdict.
     */
    const bool unchecked =
        !rows && sim->spec.fluid.present && (fields || slice || contacts || last);
    pf_flow_state flow;
    if (unchecked && !pf_sim_measure_flow(sim, &flow, error)) return false;
    return write_exits(recorder, sim, error) && (!rows || write_rows(recorder, sim, error)) &&
           (!fields || write_snapshot(recorder, sim, error)) &&
           (!slice || pf_write_slice_picture(recorder->folder, sim, error)) &&
           (!contacts || write_contacts(recorder, sim, error)) &&
           (!last || pf_recorder_write_means(recorder, sim, error));
}

bool pf_recorder_checkpoint(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    if (recorder->checkpoint_step == sim->monitor.step) return true;
    if (sim->departures.count)
        return pf_fail(error, PF_ERROR_IO,
                       "exits.csv lacks rows that a resumed run could not make up");
    pf_path path, previous;
    pf_archive_writer out;
    /* What the ledger counts must be on the disk before the checkpoint is. */
    if (!pf_snapshots_sync(&recorder->snapshots, error) ||
        !pf_snapshots_sync(&recorder->contacts, error) ||
        !pf_seal_tables(recorder->folder, &recorder->ledger, error) ||
        !pf_path_join(&path, recorder->folder, PF_CHECKPOINT, error) ||
        !pf_path_join(&previous, recorder->folder, PF_PREVIOUS_CHECKPOINT, error) ||
        !pf_archive_create(&out, path.text, pf_checkpoint_format(sim), error))
        return false;
    pf_write_records(&out, &pf_ledger_record, &recorder->ledger, 1);
    pf_write_records(&out, &pf_snapshot_record, recorder->snapshots.list,
                     recorder->ledger.snapshot_count);
    pf_write_records(&out, &pf_contact_snapshot_record, recorder->contacts.list,
                     recorder->ledger.contacts_count);
    const bool ok =
        pf_checkpoint_save(&out, sim, error) && pf_archive_commit(&out, previous.text, error);
    pf_archive_discard(&out);
    if (ok) recorder->checkpoint_step = sim->monitor.step;
    return ok && pf_sync_path(recorder->folder, error);
}

void pf_recorder_close(pf_recorder *recorder, const pf_sim *sim) {
    pf_tables_close(&recorder->tables);
    pf_snapshots_close(&recorder->snapshots, sim);
    pf_snapshots_close(&recorder->contacts, sim);
}
