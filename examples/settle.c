/* Drops a sphere through oil and prints its height and speed.
   cc settle.c $(pkg-config --cflags --libs pebbleflow) */
#include <pebbleflow.h>
#include <stdio.h>

static const char sphere_in_oil[] = "{\"domain\": {\"size\": [0.1, 0.1, 0.16], \"dx\": 0.0025},"
                                    " \"fluid\": {\"density\": 962, \"dynamic_viscosity\": 0.113},"
                                    " \"gravity\": [0, 0, -9.81],"
                                    " \"time\": {\"end\": 1},"
                                    " \"shapes\": {\"ball\": {\"diameter\": 0.015}},"
                                    " \"particles\": [{\"shape\": \"ball\", \"density\": 1120,"
                                    "                  \"position\": [0.05, 0.05, 0.1275]}]}";

static pf_status settle(pf_simulation *simulation, pf_error *error) {
    pf_info info = PF_INFO_INIT;
    double position[3], velocity[3];
    do {
        if (pf_simulation_step(simulation, 50, error) ||
            pf_simulation_info(simulation, &info, error) ||
            pf_simulation_get_particles(simulation, PF_PARTICLE_POSITION, 0, position, 3, error) ||
            pf_simulation_get_particles(simulation, PF_PARTICLE_VELOCITY, 0, velocity, 3, error))
            return error->status;
        printf("t = %.3f s, z = %.4f m, vz = %.5f m/s\n", info.time, position[2], velocity[2]);
    } while (info.step < info.end_step);
    return PF_OK;
}

int main(void) {
    pf_simulation *simulation;
    pf_error error;
    const int failed = pf_simulation_create(&simulation, sphere_in_oil, NULL, &error) ||
                       settle(simulation, &error);
    if (failed) fprintf(stderr, "error: %s\n", error.message);
    pf_simulation_destroy(simulation);
    return failed;
}
