#include "host/cli/progress.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "host/cli/setup.h"

static const double redraw_seconds = 0.1, log_seconds = 60;
enum { WIDEST_BAR = 30 };

pf_progress pf_progress_start(const pf_sim *sim) {
    return (pf_progress){.terminal = isatty(STDOUT_FILENO), .first_step = sim->monitor.step};
}

/* A line that wrapped could not be redrawn. */
static void draw_bar(double share, const char *text, int length) {
    struct winsize window;
    const int columns =
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
    const int width = (int)pf_min(columns - length - 4, WIDEST_BAR);
    putchar('\r');
    if (width > 0) {
        putchar('[');
        for (int i = 0; i < width; i++) putchar(i < share * width ? '#' : '.');
        fputs("] ", stdout);
    }
    printf("%.*s\033[K", columns - 1, text);
}

void pf_progress_show(pf_progress *progress, const pf_sim *sim, double seconds) {
    const double rate = (double)(sim->monitor.step - progress->first_step) / seconds,
                 share = (double)sim->monitor.step / (double)sim->model.steps,
                 left = (double)(sim->model.steps - sim->monitor.step) / rate,
                 waited = seconds - progress->shown_seconds;
    const int tenth = (int)(10 * share);
    if (progress->terminal ? progress->drawn && waited < redraw_seconds
                           : tenth == progress->shown_tenth && waited < log_seconds)
        return;
    const int32_t cells = sim->model.world.lattice.cells;
    char text[160];
    const int length =
        snprintf(text, sizeof text, "%3d%%  t = %.4g s  %.0f %s  %s left", (int)(100 * share),
                 pf_sim_time(sim), rate * (cells ? cells / 1e6 : 1), cells ? "MLUPS" : "steps/s",
                 pf_cli_duration(left).text);
    if (progress->terminal)
        draw_bar(share, text, length);
    else
        puts(text);
    fflush(stdout);
    *progress = (pf_progress){progress->terminal, true, seconds, tenth, progress->first_step};
}

void pf_progress_end(pf_progress *progress) {
    if (progress->terminal && progress->drawn) fputs("\r\033[K", stdout);
    progress->drawn = false;
}
