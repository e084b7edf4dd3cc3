// Charts of a sweep's results against its varied keys.

const distinct = (values) => [...new Set(values)];
const isNumeric = (text) => /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) && Number.isFinite(+text);

function spansDecades(values) {
  const [low, high] = extent(values);
  return low > 0 && high / low >= 30;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function describeValues(data, run, without = -1) {
  const pairs = data.keys.map((path, key) => `${path} = ${run.values[key]}`);
  return pairs.filter((_, key) => key !== without).join(", ");
}

const keyTitle = (data, key) => withUnit({ title: data.keys[key], unit: data.units[key] });

// The axis of a varied key, and where a run stands on it.
function keyAxis(data, key) {
  const values = distinct(data.runs.map((run) => run.values[key]));
  const title = keyTitle(data, key);
  if (!values.every(isNumeric)) {
    return [{ title, categories: values }, (run) => values.indexOf(run.values[key])];
  }
  const numbers = values.map(Number);
  const log = spansDecades(numbers) && !title.endsWith("seed");
  return [{ title, log, whole: numbers.every(Number.isInteger) }, (run) => +run.values[key]];
}

// Runs that differ in `key` alone form a line. Keys that were varied in step give one line.
function linesAlong(data, key) {
  const groups = groupBy(data.runs, (run) => describeValues(data, run, key));
  const places = distinct(data.runs.map((run) => run.values[key])).length;
  const inStep = groups.size === data.runs.length && places === data.runs.length;
  return inStep ? [["", data.runs]] : [...groups];
}

function resultSeries(lines, result, placeOf) {
  return lines.map(([name, all], index) => {
    const runs = all
      .filter((run) => result in run.results && Number.isFinite(placeOf(run)))
      .sort((a, b) => placeOf(a) - placeOf(b));
    const terminal = /^(terminal|reynolds|drag|lift|torque)/.test(result);
    return {
      name,
      runs,
      x: runs.map(placeOf),
      y: runs.map((run) => run.results[result]),
      labels: runs.map((run) => run.name),
      hollow: runs.map((run) => terminal && !run.steady),
      colour: colourOf(index),
      dashed: index % 16 >= 8,
      dots: true,
    };
  });
}

function resultChart(data, key, result) {
  const [axis, placeOf] = keyAxis(data, key);
  let series = resultSeries(linesAlong(data, key), result, placeOf);
  for (const one of series) one.scattered = Boolean(axis.categories);
  const label = data.labels[result];
  const ofMeans = "means" in data.runs[0];
  if (ofMeans) series = series.flatMap((one) => withSpread(one, result));
  const log = spansDecades(series.flatMap((one) => one.y.flatMap((y, i) => [y, ...errorEnds(one, i)])));
  return chart(ofMeans ? `${label.title}: mean` : label.title, axis, { title: withUnit(label), log }, series);
}

function dragChart(data, key) {
  const lines = linesAlong(data, key);
  const series = resultSeries(lines, "drag_coefficient", (run) => run.results.reynolds);
  for (const one of series) Object.assign(one, { scattered: true, name: one.name || "runs" });
  const [low, high] = extent(series.flatMap((one) => one.x));
  const x = Array.from({ length: 40 }, (_, i) => (low / 1.3) * ((1.69 * high) / low) ** (i / 39));
  const y = x.map((reynolds) => Math.max((24 / reynolds) * (1 + 0.15 * reynolds ** 0.687), 0.44));
  const name = "a sphere far from walls (Schiller and Naumann)";
  const sphere = { name, x, y, colour: "var(--faint)", dashed: true };
  const axes = ["Reynolds number", "drag coefficient"].map((title) => ({ title, log: true }));
  return chart("Drag against Reynolds number", ...axes, [sphere, ...series]);
}

// How a run's curve is named and drawn among those of other values of the key.
function lineOf(data, key, run) {
  const place = distinct(data.runs.map((one) => one.values[key])).indexOf(run.values[key]);
  const label = `${run.name}, ${describeValues(data, run)}`;
  return { name: run.values[key], label, colour: colourOf(place), dashed: place % 16 >= 8 };
}

function curveChart(data, key) {
  const column = data.runs.some((run) => run.speed?.some(Boolean)) ? "speed" : "topFlowSpeed";
  const series = data.runs
    .filter((run) => run[column])
    .map((run) => ({ ...lineOf(data, key, run), x: run.time, y: run[column] }));
  const title = `${column === "speed" ? "Particle" : "Highest flow"} speed, by ${data.keys[key]}`;
  const time = { title: "time, s", range: extent(series.flatMap((one) => one.x)) };
  return series.length > 0 && chart(title, time, { title: "speed, m/s" }, series);
}

function profileCharts(data, key) {
  const runs = data.runs.filter((run) => run.profile);
  if (!data.case || runs.length === 0) return [];
  const parts = runs.map((run) => run.profile[0]);
  const plot = (title, measure, column) => {
    const lines = runs.map((run, i) => ({ ...lineOf(data, key, run), part: parts[i], column }));
    return profileChart({ ...data.case, domain: null }, `${title}, by ${data.keys[key]}`, measure, lines);
  };
  const [flow, drift] = ["u", "v"].map((prefix) => mainAxis(parts, prefix));
  return [
    plot("Solid fraction", "share of the volume", "solid_fraction"),
    plot(`Fluid's mean velocity along ${flow}`, "velocity, m/s", `u${flow}`),
    plot(`Particles' mean velocity along ${drift}`, "velocity, m/s", `v${drift}`),
  ];
}

// The results against a key that the reader picks. `moreCards` gives the others for that key.
function resultCards(data, present, main, moreCards) {
  const others = present.filter((result) => !main.includes(result));
  const counts = data.keys.map((_, key) => distinct(data.runs.map((run) => run.values[key])).length);
  const state = { key: counts.indexOf(Math.max(...counts)), other: 0 };
  const holder = cards();
  const draw = (change) => {
    const { key, other } = Object.assign(state, change);
    refill(
      holder,
      [...main, others[other - 1]].map((result) => result && resultChart(data, key, result)),
      moreCards(key),
    );
  };
  draw({});
  const titles = ["nothing", ...others.map((result) => data.labels[result].title)];
  const against = chooser("Against", data.keys, (key) => draw({ key }), state.key);
  return [html("div", { class: "row" }, against, chooser("Also plot", titles, (other) => draw({ other }))), holder];
}
