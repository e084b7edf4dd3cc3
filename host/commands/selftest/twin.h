/* A back end that makes every call twice, on a card and plainly on the CPU, and compares all arrays
   afterwards. The card then gets the CPU's results, so that one bad kernel gets the blame alone. */
#ifndef PF_COMMANDS_SELFTEST_TWIN_H
#define PF_COMMANDS_SELFTEST_TWIN_H

#include "host/commands/selftest/selftest.h"

/* Takes over `card`, unless it fails and is NULL. It adds what it sees to the records. */
pf_backend *pf_twin_create(pf_backend *card, pf_check_record records[PF_CHECK_COUNT],
                           pf_error *error);

#endif
