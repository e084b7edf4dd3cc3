#include "host/commands/selftest/selftest.h"

#include <stdio.h>

#include "host/cli/commands.h"
#include "host/cli/options.h"

static bool describe_card(const pf_backend_options *card, pf_error *error) {
    pf_backend *backend = pf_choose_backend(card, error);
    if (!backend) return false;
    printf("pebbleflow " PF_VERSION " on %s\n", backend->description);
    fflush(stdout);
    backend->destroy(backend);
    return true;
}

static bool test_kernels(const pf_backend_options *card, int *failures, pf_error *error) {
    pf_check_record records[PF_CHECK_COUNT];
    if (!pf_check_kernels(card, records, error)) return false;
    printf("\n%-20s %6s  %s\n", "kernel", "calls", "share of the tolerance");
    for (int check = 0; check < PF_CHECK_COUNT; check++) {
        const pf_check_record *record = &records[check];
        const bool passed = pf_check_passed(check, record);
        printf("%-20s %6d  ", pf_check_name(check), record->calls);
        if (passed)
            printf("%-9.2g ok\n", record->worst);
        else if (record->wrong_calls)
            printf("FAILED in %d: %s\n", record->wrong_calls, record->evidence);
        else
            printf("FAILED: no scene uses it\n");
        *failures += !passed;
    }
    return true;
}

static bool test_cases(const pf_backend_options *card, bool quick, int *failures, pf_error *error) {
    printf("\n%-20s %6s  %-9s %-9s %-9s %s\n", "case", "steps", "flow", "particles", "tolerance",
           "repeats");
    for (const pf_test_scene *scene = pf_test_scenes; scene->name; scene++) {
        if (quick && scene->large) continue;
        fflush(stdout);
        pf_case_record record;
        if (!pf_check_case(scene, card, &record, error)) return false;
        const bool passed = record.flow <= scene->tolerance &&
                            record.particles <= scene->tolerance && record.repeats;
        printf("%-20s %6d  %-9.1e %-9.1e %-9.0e %-8s %s\n", scene->name, scene->steps, record.flow,
               record.particles, scene->tolerance, record.repeats ? "yes" : "no",
               passed ? "ok" : "FAILED");
        *failures += !passed;
    }
    return true;
}

int pf_command_selftest(int argc, char **argv) {
    pf_backend_options card = {.wish = PF_WANT_CUDA};
    bool quick = false;
    const pf_flag flags[] = {
        {"device", 0, "N", "the card to test, from 0", .number = &card.device, .most = 255},
        {"threads", 0, "N", "CPU threads; by default one a core", .number = &card.threads,
         .least = 1, .most = 1024},
        {"quick", 0, NULL, "leave out the cases that fill the card", .toggle = &quick},
        {0}};
    const pf_command_line line = {
        "selftest [options]",
        "Compares every kernel, and then a few whole cases, on the GPU and on the CPU.", flags,
        NULL, NULL};
    int status, failures = 0;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_error error;
    /* With a kernel that is wrong, whole cases would tell nothing more. */
    const bool ran = describe_card(&card, &error) && test_kernels(&card, &failures, &error) &&
                     (failures || test_cases(&card, quick, &failures, &error));
    if (ran && !failures) {
        puts("\npassed: the GPU agrees with the CPU");
        return PF_EXIT_DONE;
    }
    if (ran)
        pf_error_set(&error, PF_ERROR_DEVICE,
                     "the GPU failed %d check%s. Use --backend cpu, and report this output",
                     failures, failures == 1 ? "" : "s");
    fflush(stdout);
    return pf_cli_report(&error);
}
