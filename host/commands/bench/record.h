/* The results of a benchmark as JSON, with all that tells one machine from another. */
#ifndef PF_COMMANDS_BENCH_RECORD_H
#define PF_COMMANDS_BENCH_RECORD_H

#include "host/commands/bench/measure.h"
#include "host/commands/bench/scenes.h"
#include "host/formats/json_writer.h"

void pf_begin_bench_record(pf_json_writer *out, const pf_backend *backend, int rounds);
void pf_record_scene(pf_json_writer *out, const pf_scene *scene, const pf_sim *sim,
                     const pf_measurement *result);

/* `failure` is NULL if every scene ran. Returns the text, for the caller to free, or NULL. */
char *pf_end_bench_record(pf_json_writer *out, const char *failure);

#endif
