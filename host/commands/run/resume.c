#include "host/commands/run/resume.h"

#include <errno.h>
#include <stdlib.h>

#include "host/case/load.h"
#include "host/commands/run/earlier_case.h"
#include "host/commands/run/last_checkpoint.h"
#include "host/results/output/folder.h"
#include "host/results/output/summary.h"
#include "host/results/output/table_marks.h"
#include "host/solver/checkpoint/checkpoint.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/sim/control.h"

static bool open_checkpoint(pf_archive *in, const char *folder, pf_error *damage, pf_error *error) {
    if (pf_open_last_checkpoint(in, folder, damage, error)) return true;
    if (!in->too_new)
        pf_error_append(error, "The results so far are untouched. Put a good copy in its place, or "
                               "run from the start in another folder with -o");
    return false;
}

static bool check_case(const pf_sim *sim, const char *folder, pf_error *error) {
    pf_case earlier;
    if (!pf_read_earlier_case(folder, &earlier, error)) {
        pf_error_append(error, "Run from the start in another folder with -o");
        return false;
    }
    const bool same = pf_check_same_physics(&earlier, &sim->spec, error);
    pf_case_destroy(&earlier);
    return same;
}

static bool check_end(const pf_archive *in, const pf_sim *sim, pf_error *error) {
    int64_t step;
    if (!pf_checkpoint_step(in, &step, error)) return false;
    return step <= sim->model.steps ||
           pf_fail(error, PF_ERROR_INPUT,
                   "time.end is %g s, and that run has already reached %g s. Raise time.end",
                   sim->spec.time.end, (double)step * sim->model.units.time);
}

/* Their count has been read. */
static bool read_times(const pf_archive *in, const pf_record *record, pf_snapshots *snapshots,
                       pf_error *error) {
    snapshots->list = calloc((size_t)snapshots->count + 1, sizeof *snapshots->list);
    bool whole;
    return (snapshots->list || pf_fail_memory(error)) &&
           pf_read_records(in, record, snapshots->list, snapshots->count, &whole, error);
}

static bool read_ledger(const pf_archive *in, pf_recorder *recorder, pf_error *error) {
    if (!pf_count_records(in, &pf_snapshot_record, &recorder->snapshots.count, error))
        return !pf_file_exists(recorder->folder, "case.json") ||
               pf_fail(error, PF_ERROR_INPUT,
                       "%s was saved through the library, so the files beside it are another "
                       "run's. Move it to a folder of its own",
                       in->path.text);
    bool whole;
    if (!pf_read_records(in, &pf_ledger_record, &recorder->ledger, 1, &whole, error) ||
        !read_times(in, &pf_snapshot_record, &recorder->snapshots, error))
        return false;
    if (!recorder->ledger.contacts_count) return true;
    if (!pf_count_records(in, &pf_contact_snapshot_record, &recorder->contacts.count, error))
        return false;
    recorder->ledger.contacts_count = recorder->contacts.count;
    return read_times(in, &pf_contact_snapshot_record, &recorder->contacts, error);
}

/* Left in place, it would push the sound one out at the next checkpoint. */
static bool set_damaged_aside(const char *folder, pf_error *error) {
    pf_path from, to;
    return pf_path_join(&from, folder, PF_CHECKPOINT, error) &&
           pf_path_join(&to, folder, PF_DAMAGED_CHECKPOINT, error) &&
           (rename(from.text, to.text) == 0 || pf_fail_write(error, to.text, errno));
}

static bool take_up(pf_archive *in, pf_sim *sim, pf_recorder *recorder, pf_warnings *warnings,
                    pf_error *error) {
    const char *folder = recorder->folder;
    pf_error damage = {0};
    if (!open_checkpoint(in, folder, &damage, error) || !check_end(in, sim, error) ||
        !read_ledger(in, recorder, error) ||
        !pf_check_tables(folder, &recorder->ledger, warnings, error) ||
        !pf_checkpoint_restore(in, sim, warnings, error))
        return false;
    if (damage.status != PF_OK) {
        pf_warn(warnings,
                "%s. It is kept as " PF_DAMAGED_CHECKPOINT
                ", and the run goes on from the one before, at t = %g s",
                damage.message, pf_sim_time(sim));
        if (!set_damaged_aside(folder, error)) return false;
    }
    pf_warn_of_set_values(sim, warnings);
    if (pf_file_exists(folder, PF_CHECKPOINT)) recorder->checkpoint_step = sim->monitor.step;
    const bool has_contacts = recorder->contacts.count || pf_writes_table(sim, PF_TABLE_CONTACTS);
    return pf_reopen_folder(folder, error) &&
           pf_cut_tables_back(folder, sim, &recorder->ledger, error) &&
           pf_snapshots_cut_back(&recorder->snapshots, error) &&
           (!has_contacts || pf_snapshots_cut_back(&recorder->contacts, error));
}

static bool resume(pf_sim *sim, pf_recorder *recorder, pf_resumption *outcome,
                   pf_warnings *warnings, pf_error *error) {
    const char *folder = recorder->folder;
    if (pf_folder_has_results(folder) && !check_case(sim, folder, error)) return false;
    const int64_t completed = pf_completed_steps(folder);
    *outcome = completed == sim->model.steps ? PF_ALREADY_COMPLETE : PF_FROM_START;
    if (*outcome == PF_ALREADY_COMPLETE) return true;
    if (pf_file_exists(folder, PF_CHECKPOINT) || pf_file_exists(folder, PF_PREVIOUS_CHECKPOINT)) {
        pf_archive in = {0};
        const bool ok = take_up(&in, sim, recorder, warnings, error);
        pf_archive_close(&in);
        *outcome = PF_FROM_CHECKPOINT;
        return ok;
    }
    return completed < 0 ||
           pf_fail(error, PF_ERROR_INPUT,
                   "that run was completed and has no checkpoint, so its time.end cannot change. "
                   "Run from the start in another folder with -o, or in this one with --overwrite");
}

bool pf_resume(pf_sim *sim, pf_recorder *recorder, pf_resumption *outcome, pf_warnings *warnings,
               pf_error *error) {
    if (resume(sim, recorder, outcome, warnings, error)) return true;
    pf_error_prefix(error, "cannot resume %s", recorder->folder);
    return false;
}
