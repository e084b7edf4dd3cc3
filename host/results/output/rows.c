#include "host/results/output/rows.h"

#include "host/base/numbers.h"
#include "host/formats/csv.h"
#include "host/solver/sim/particles.h"

static void put_vector(FILE *stream, pf_vec v) {
    for (int axis = 0; axis < 3; axis++) pf_csv_write_number(stream, pf_at(v, axis));
}

static pf_number_text time_of(const pf_sim *sim, int64_t step) {
    pf_number_text time;
    snprintf(time.text, sizeof time.text, "%.15g", (double)step * sim->model.units.time);
    return time;
}

static void put_state(FILE *stream, const pf_particle_state *state) {
    const pf_quat q = state->orientation;
    const pf_vec rest[] = {
        pf_v(q.x, q.y, q.z),         state->velocity,      state->spin, state->hydrodynamic.linear,
        state->hydrodynamic.angular, state->contact.linear};
    put_vector(stream, state->position);
    pf_csv_write_number(stream, q.w);
    for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) put_vector(stream, rest[i]);
    fprintf(stream, ",%.15g\n", state->diameter);
}

void pf_put_particle_rows(FILE *stream, const pf_sim *sim) {
    const pf_number_text time = time_of(sim, sim->monitor.step);
    for (int32_t n = 0; n < pf_sim_present(sim); n++) {
        const pf_particle_state state = pf_sim_particle(sim, pf_sim_nth(sim, n));
        fprintf(stream, "%s,%d", time.text, (int)state.label);
        put_state(stream, &state);
    }
}

void pf_put_exit_rows(FILE *stream, const pf_sim *sim) {
    const pf_departures *log = &sim->departures;
    for (const pf_departure *one = log->items; one < log->items + log->count; one++) {
        fprintf(stream, "%s,%d,%s", time_of(sim, one->exit.step).text, (int)one->state.label,
                pf_face_name((int)one->exit.face));
        put_state(stream, &one->state);
    }
}

void pf_put_fluid_row(FILE *stream, const pf_sim *sim, const pf_flow_state *flow) {
    fputs(time_of(sim, sim->monitor.step).text, stream);
    put_vector(stream, flow->mean_velocity);
    pf_csv_write_number(stream, flow->max_speed);
    pf_csv_write_number(stream, flow->mass_drift);
    fputc('\n', stream);
}

void pf_put_wall_rows(FILE *stream, const pf_sim *sim, bool with_torques) {
    for (int surface = 0; surface < PF_FACES + sim->spec.wall_count; surface++) {
        if (surface < PF_FACES && !pf_has_faces(&sim->spec, surface / 2)) continue;
        const pf_surface_load *load = &sim->loads[surface];
        fputs(time_of(sim, sim->monitor.step).text, stream);
        pf_csv_write_text(stream, pf_surface_name(&sim->spec, surface), false);
        put_vector(stream, load->fluid.linear);
        put_vector(stream, load->contact.linear);
        if (with_torques) put_vector(stream, load->fluid.angular);
        if (with_torques) put_vector(stream, load->contact.angular);
        fputc('\n', stream);
    }
}

void pf_put_probe_rows(FILE *stream, const pf_sim *sim, const pf_probe_reading *readings) {
    const pf_place_list *probes = &sim->spec.output.probes;
    for (int probe = 0; probe < probes->count; probe++) {
        fprintf(stream, "%s,%d", time_of(sim, sim->monitor.step).text, probe);
        for (int axis = 0; axis < 3; axis++)
            fprintf(stream, ",%s", pf_exact_number(pf_at(probes->places[probe], axis)).text);
        put_vector(stream, readings[probe].velocity);
        pf_csv_write_number(stream, readings[probe].pressure);
        pf_csv_write_number(stream, readings[probe].solid);
        fputc('\n', stream);
    }
}

void pf_put_contact_rows(FILE *stream, const pf_sim *sim, const pf_touch *touches, int32_t count) {
    const pf_number_text time = time_of(sim, sim->monitor.step);
    for (int32_t i = 0; i < count; i++) {
        const pf_touch *touch = &touches[i];
        fprintf(stream, "%s,%d", time.text, touch->label);
        if (touch->other >= 0)
            fprintf(stream, ",%d", touch->other);
        else
            pf_csv_write_name_among_numbers(stream, pf_surface_name(&sim->spec, -1 - touch->other));
        put_vector(stream, touch->point);
        put_vector(stream, touch->normal);
        pf_csv_write_number(stream, touch->overlap);
        put_vector(stream, touch->force);
        fputc('\n', stream);
    }
}
