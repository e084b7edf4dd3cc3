/* The mean of independent samples, and how well it is known. */
#ifndef PF_RESULTS_SWEEP_FOLDER_STATISTICS_H
#define PF_RESULTS_SWEEP_FOLDER_STATISTICS_H

/* Starts as all zeros. */
typedef struct {
    int count;
    double mean, squares; /* the second is summed about the first */
} pf_samples;

void pf_add_sample(pf_samples *samples, double value);

/* NAN where there are too few samples. */
typedef struct {
    int count;
    double mean, deviation, standard_error;
    double confidence; /* half the width of Student's 95% interval */
} pf_mean;

pf_mean pf_mean_of(pf_samples samples);

#endif
