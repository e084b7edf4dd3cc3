/* The images make a counterflow at the grain. See docs/settling.md. */
#include "host/commands/settle/width.h"

#include "kernels/math/portable.h"

enum { IMAGES = 300 };

/* For a square array of point forces in Oseen flow, with none passing through the plane: the mean
   backflow of the wakes, less what the images drag along. Per unit of force over density. */
static double counterflow(double speed, double width, double viscosity) {
    /* Below this the sum is at its limit for creeping flow, and would take ever more images. */
    const double slowest = 0.03;
    const double decay = pf_max(speed * width / (2 * viscosity), slowest);
    double dragged = 0;
    for (int i = 1; i < IMAGES; i++)
        for (int j = 0; j < IMAGES; j++) dragged += 4 * exp(-decay * hypot(i, j)) / hypot(i, j);
    return (2 * PF_PI / decay - dragged) / (8 * PF_PI * viscosity * width);
}

/* The grain and its near wake also narrow the passage, in proportion to (diameter / width)^3. The
   factor is Faxen's in creeping flow, and from Re 40 on is fitted to spheres in boxes of 3 to 10
   diameters. */
static double narrowing(double reynolds) {
    const double creeping = -0.56, with_wake = 2.1, halfway = 3;
    return with_wake + (creeping - with_wake) / (1 + reynolds / halfway);
}

pf_width_allowance pf_allow_for_width(const pf_confined_fall *fall) {
    const double blockage = pow(fall->diameter / fall->width, 3) * fall->speed,
                 backflow = fall->drag * counterflow(fall->speed, fall->width, fall->viscosity);
    return (pf_width_allowance){
        backflow + narrowing(fall->speed * fall->diameter / fall->viscosity) * blockage,
        0.1 * backflow + 0.6 * blockage};
}
