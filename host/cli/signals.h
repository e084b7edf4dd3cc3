/* The signals that ask a run to stop. */
#ifndef PF_CLI_SIGNALS_H
#define PF_CLI_SIGNALS_H

void pf_catch_signals(void);

/* The last that came, or 0. Any thread may ask. */
int pf_caught_signal(void);

#endif
