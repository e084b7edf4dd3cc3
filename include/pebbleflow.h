/* pebbleflow: resolved flow around pebble-shaped particles. All quantities are SI. */
#ifndef PEBBLEFLOW_H
#define PEBBLEFLOW_H

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases may add values. Treat an unknown one as a failure. */
typedef enum {
    PF_OK = 0,
    PF_ERROR_INPUT = 1,   /* a bad case, file or argument */
    PF_ERROR_MEMORY = 2,  /* not enough host or device memory */
    PF_ERROR_IO = 3,      /* a file could not be written */
    PF_ERROR_DEVICE = 4,  /* no such device, or the device failed */
    PF_ERROR_DIVERGED = 5 /* the solution blew up */
} pf_status;

/* Filled in by a call that fails. The message names the cause and, where there is one, a remedy. */
typedef struct {
    pf_status status;
    char message[1020];
} pf_error;

#ifdef __cplusplus
}
#endif

#endif
