#include "host/cli/signals.h"

#include <signal.h>
#include <stddef.h>

static _Atomic int caught_signal;

static void note_signal(int number) {
    caught_signal = number;
}

/* A file that outgrows its limit must fail its write, not kill the run. Nor must a reader of the
   log, such as tee, that Ctrl-C has stopped first. */
void pf_catch_signals(void) {
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    struct sigaction hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* Under nohup it stays ignored. */
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

int pf_caught_signal(void) {
    return caught_signal;
}
