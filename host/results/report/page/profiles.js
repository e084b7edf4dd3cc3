// The profiles of a run, and its probes.

const PAIRS = ["xx", "yy", "zz", "xy", "yz", "xz"];
const STRESSES = ["total", "fluid", "contact", "kinetic"];

const anyOf = (values) => values?.some(Boolean);
const largestOf = (values) => extent((values ?? [0]).map(Math.abs))[1];
const strongest = (names, sizeOfName) => names.reduce((a, b) => (sizeOfName(b) > sizeOfName(a) ? b : a));

// `lines` are {name, part, column}, with whatever else a series takes. Nothing if all are zero.
function profileChart(spec, title, measure, lines) {
  const series = lines
    .map((line, i) => ({ colour: colourOf(i), ...line, x: line.part.position, y: line.part[line.column] }))
    .filter(({ y }) => y)
    .map((one) => ({ ...one, breaks: one.y.map((_, i) => one.y[i - 1] === null) }));
  const axis = AXES.indexOf(spec.output.profile);
  const along = { title: `${AXES[axis] ?? "position"}, m`, range: axis < 0 || !spec.domain ? undefined : [0, spec.domain.size[axis]] };
  return series.some(({ y }) => anyOf(y)) && chart(title, along, { title: measure }, series);
}

// The component of a vector or a stress that has the most to show.
const mainAxis = (parts, prefix) =>
  strongest(AXES, (axis) => Math.max(...parts.map((part) => largestOf(part[prefix + axis]))));

function mainStress(spec, profile) {
  const across = AXES.includes(spec.output.profile) ? spec.output.profile : "z";
  const shears = AXES.filter((axis) => axis !== across).map((axis) => axis + across);
  const size = (pair) => largestOf(profile[`total_stress_${pair}`]);
  const shear = strongest(shears, size);
  return size(shear) > 0.01 * size(across + across) ? shear : across + across;
}

// A row of choosers, and the cards that `draw` makes of what they have picked.
function choices(choosers, draw) {
  const picked = choosers.map(([, , first]) => first);
  const holder = cards(draw(...picked));
  const pick = (i, value) => {
    picked[i] = value;
    refill(holder, draw(...picked));
  };
  const one = ([label, options, first], i) =>
    chooser(label, options, (index) => pick(i, options[index]), options.indexOf(first));
  return [html("div", { class: "row" }, choosers.map(one)), holder];
}

const stressChooser = (spec, part) => ["Stress", AXES.flatMap((i) => AXES.map((j) => i + j)), mainStress(spec, part)];

function profileSection({ case: spec, profile: [part] }) {
  const plot = (title, measure, lines) => profileChart(spec, title, measure, lines.map((line) => ({ part, ...line })));
  const each = (prefix, names) => names.map((name) => ({ name, column: prefix + name }));
  const phase = (prefix, whose, dashed) =>
    AXES.map((axis, i) => ({ name: `${whose} ${axis}`, column: prefix + axis, colour: colourOf(i), dashed }));
  const draw = (pair) => [
    plot("Solid fraction", "share of the volume", [{ column: "solid_fraction" }]),
    plot("Mean velocity", "velocity, m/s", [...phase("u", "fluid", false), ...phase("v", "particles", true)]),
    plot(`Stress ${pair}`, "stress, Pa", STRESSES.map((name) => ({ name, column: `${name}_stress_${pair}` }))),
    plot("Reynolds stress", "stress over density, m²/s²", each("reynolds_", PAIRS)),
    plot("Pressure", "pressure, Pa", [{ column: "pressure" }]),
    plot("Transport in each layer", "volume flux over width, m²/s", each("q", AXES)),
    plot("Coordination number", "contacts of a particle", [{ column: "coordination" }]),
    plot("Granular temperature", "temperature, m²/s²", [{ column: "temperature" }]),
    plot("Direction of the long axes", "mean of the axis times itself", each("long_axis_", PAIRS)),
    plot("Direction of the short axes", "mean of the axis times itself", each("short_axis_", PAIRS)),
  ];
  const since = spec.output.average_from;
  return section(
    "Profiles",
    choices([stressChooser(spec, part)], draw),
    faint(`Means over each layer, and over time${since === undefined ? "" : ` from t = ${number(since)} s`}.`),
  );
}

function groupProfileSection({ case: spec, groupProfiles: parts, profile }) {
  const plot = (title, measure, column) => {
    const line = (part, i) => ({ name: part.name, part, column, dashed: i >= 8 });
    return profileChart(spec, title, measure, parts.map(line));
  };
  const draw = (axis, pair) => [
    plot("Solid fraction of each", "share of the volume", "solid_fraction"),
    plot(`Velocity of each, along ${axis}`, "velocity, m/s", `v${axis}`),
    plot(`Transport of each, along ${axis}`, "volume flux over width, m²/s", `q${axis}`),
    plot(`Contact stress ${pair} of each`, "stress, Pa", `contact_stress_${pair}`),
    plot("Coordination number of each", "contacts of a particle", "coordination"),
    plot("Granular temperature of each", "temperature, m²/s²", "temperature"),
    plot(`Long axes of each, along ${axis}`, "mean square of that part", `long_axis_${axis}${axis}`),
    plot(`Short axes of each, along ${axis}`, "mean square of that part", `short_axis_${axis}${axis}`),
  ];
  const choosers = [["Component", AXES, mainAxis(parts, "v")], stressChooser(spec, profile?.[0] ?? {})];
  return section(`Profiles by ${spec.output.profile_by ?? "group"}`, choices(choosers, draw));
}

function probeSection({ probes }) {
  const time = { title: "time, s", range: extent(probes.flatMap((probe) => probe.time)) };
  const plot = (title, measure, column) => {
    const series = probes.map((probe, i) => ({
      name: `${probe.name} at ${triple(AXES.map((axis) => probe[axis]?.[0]))} m`,
      x: probe.time,
      y: probe[column] ?? [],
      colour: colourOf(i),
      dashed: i >= 8,
    }));
    return chart(title, time, { title: measure }, series);
  };
  const draw = (axis) => [
    plot(`Velocity at the probes, along ${axis}`, "velocity, m/s", `u${axis}`),
    plot("Pressure at the probes", "pressure, Pa", "pressure"),
    probes.some((probe) => anyOf(probe.solid)) && plot("Solid at the probes", "share that is solid", "solid"),
  ];
  return section("Probes", choices([["Component", AXES, mainAxis(probes, "u")]], draw));
}
