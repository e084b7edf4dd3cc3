#include "host/results/sweep_folder/statistics.h"

#include "kernels/math/math3.h"

static const double confidence_level = 0.95;

/* Welford's update. */
void pf_add_sample(pf_samples *samples, double value) {
    const double step = value - samples->mean;
    samples->mean += step / ++samples->count;
    samples->squares += step * (value - samples->mean);
}

/* The chance that Student's |t| is under sqrt(freedom) tan(angle): a finite series in the cosine.
 */
static double chance_within(double angle, int freedom) {
    const int odd = freedom % 2;
    const double cosine = cos(angle);
    double sum = 0, term = odd ? cosine : 1;
    for (int power = odd; power < freedom - 1; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return odd ? 2 / PF_PI * (angle + sin(angle) * sum) : sin(angle) * sum;
}

static double student_factor(int freedom) {
    double low = 0, high = PF_PI / 2;
    for (int i = 0; i < 50; i++) {
        const double middle = 0.5 * (low + high);
        *(chance_within(middle, freedom) < confidence_level ? &low : &high) = middle;
    }
    return sqrt(freedom) * tan(high);
}

pf_mean pf_mean_of(pf_samples samples) {
    const int count = samples.count;
    if (count < 2) return (pf_mean){count, count ? samples.mean : NAN, NAN, NAN, NAN};
    const double deviation = sqrt(samples.squares / (count - 1)), error = deviation / sqrt(count);
    return (pf_mean){count, samples.mean, deviation, error, student_factor(count - 1) * error};
}
