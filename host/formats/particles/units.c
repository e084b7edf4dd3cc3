#include "host/formats/particles/units.h"
#include "kernels/math/portable.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *name;
    pf_dimension dimension;
    double value;
} named_unit;

/* Speeds and volumes are made from the lengths. */
static const named_unit units[] = {
    {"m", PF_LENGTH, 1},          {"dm", PF_LENGTH, 0.1},
    {"cm", PF_LENGTH, 1e-2},      {"mm", PF_LENGTH, 1e-3},
    {"um", PF_LENGTH, 1e-6},      {"\u00b5m", PF_LENGTH, 1e-6},
    {"\u03bcm", PF_LENGTH, 1e-6}, {"micron", PF_LENGTH, 1e-6},
    {"nm", PF_LENGTH, 1e-9},      {"in", PF_LENGTH, 0.0254},
    {"ml", PF_VOLUME, 1e-6},      {"rad/s", PF_SPIN, 1},
    {"1/s", PF_SPIN, 1},          {"deg/s", PF_SPIN, PF_PI / 180},
    {"rpm", PF_SPIN, PF_PI / 30}, {"kg", PF_MASS, 1},
    {"g", PF_MASS, 1e-3},         {"mg", PF_MASS, 1e-6},
    {"kg/m3", PF_DENSITY, 1},     {"g/cm3", PF_DENSITY, 1e3},
    {"g/cc", PF_DENSITY, 1e3},    {"g/ml", PF_DENSITY, 1e3},
    {"kg/l", PF_DENSITY, 1e3},    {"-", PF_NO_DIMENSION, 1},
    {"1", PF_NO_DIMENSION, 1},
};

double pf_unit_in(const pf_unit_system *system, pf_dimension dimension) {
    const double length = system->length;
    const double values[] = {[PF_NO_DIMENSION] = 1,
                             [PF_LENGTH] = length,
                             [PF_VOLUME] = length * length * length,
                             [PF_SPEED] = length / system->time,
                             [PF_SPIN] = 1 / system->time,
                             [PF_MASS] = system->mass,
                             [PF_DENSITY] = system->density};
    return values[dimension];
}

/* In lower case, without brackets, spaces or carets, and with a plain 3 for a raised one. */
static bool simplify(pf_csv_cell name, char *text, size_t size) {
    size_t length = 0;
    for (size_t i = 0; i < name.length; i++) {
        if (length + 1 == size) return false;
        if (i + 1 < name.length && memcmp(name.text + i, "\u00b3", 2) == 0)
            text[length++] = '3', i++;
        else if (!strchr("()[] ^", name.text[i]))
            text[length++] = (char)tolower((unsigned char)name.text[i]);
    }
    text[length] = '\0';
    return true;
}

double pf_unit_named(pf_csv_cell name, pf_dimension dimension) {
    char text[24];
    if (!simplify(name, text, sizeof text)) return 0;
    for (const named_unit *known = units; known < units + sizeof units / sizeof *units; known++) {
        const size_t length = strlen(known->name);
        if (strncmp(text, known->name, length) != 0) continue;
        const char *rest = text + length;
        if (known->dimension == dimension && !*rest) return known->value;
        if (known->dimension != PF_LENGTH) continue;
        if (dimension == PF_SPEED && strcmp(rest, "/s") == 0) return known->value;
        if (dimension == PF_VOLUME && strcmp(rest, "3") == 0) return pow(known->value, 3);
    }
    return 0;
}

const char *pf_unit_examples(pf_dimension dimension) {
    static const char *const examples[] = {
        [PF_NO_DIMENSION] = "no unit",     [PF_LENGTH] = "m, cm, mm or um",
        [PF_VOLUME] = "m3, cm3 or mm3",    [PF_SPEED] = "m/s, cm/s or mm/s",
        [PF_SPIN] = "rad/s, deg/s or rpm", [PF_MASS] = "kg, g or mg",
        [PF_DENSITY] = "kg/m3 or g/cm3"};
    return examples[dimension];
}

double pf_in_si(double value, double unit) {
    const double parts = round(1 / unit);
    return fabs(parts * unit - 1) < 1e-14 ? value / parts : value * unit;
}
