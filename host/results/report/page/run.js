// The page of one run.

function resultTiles(data) {
  const held = data.history?.subjects && !data.history.free && data.case.fluid;
  let wanted = ["peak_speed", "terminal_speed", "reynolds", "drag_coefficient", "particles"];
  if (held) wanted = ["reynolds", "drag_coefficient", "drag_force", "lift_force", "torque"];
  if (data.settle) wanted = ["terminal_speed", "reynolds", "drag_coefficient"];
  if (!data.history?.subjects) wanted = ["mean_flow_speed", "peak_flow_speed", "cells", "steps"];
  if (data.history?.subjects && data.results.transport_rate) wanted.push("transport_rate");
  const tile = (key) => {
    const { title, unit } = data.labels[key];
    const value = html("b", {}, number(data.results[key]));
    return html("div", { class: "tile" }, html("div", { class: "faint" }, title), value, ` ${prettyUnit(unit)}`);
  };
  return html("div", { class: "tiles" }, wanted.filter((key) => key in data.results).map(tile));
}

// The box, or all that a travelling one has passed through.
function sweptBox({ case: spec, history }) {
  const swept = { origin: [0, 0, 0], size: [...spec.domain.size] };
  const axis = travelAxis(spec);
  if (axis < 0) return swept;
  const ways = history.tracks.map(({ position }) => position[axis]);
  const [low, high] = extent(ways.flatMap((way) => way.map((place) => place - way[0])));
  swept.origin[axis] = low;
  swept.size[axis] += high - low;
  return swept;
}

// It returns the card, and a function that moves the markers to a time.
function trajectoryCard(data) {
  const { history, plane } = data;
  const size = data.case.domain.size;
  const swept = sweptBox(data);
  const views = [[plane.right, plane.up], [plane.normal, plane.up], [plane.right, plane.normal]];
  const holder = html("div", { id: "trajectories" });
  let markers = [];
  let now = history.time.at(-1);
  const moveTo = (time) => {
    now = time;
    const gaps = history.time.map((one) => Math.abs(one - time));
    const row = gaps.indexOf(extent(gaps)[0]);
    for (const move of markers) move(row);
  };
  const draw = (view) => {
    const [right, up] = views[view];
    const { picture, x, y } = boxAxes(swept.size, right, up, 480, swept.origin);
    const wraps = (values, axis, i) =>
      isPeriodic(data.case, axis) && Math.abs(values[i] - values[i - 1]) > size[axis] / 2;
    const series = history.tracks.map(({ id, position }, index) => ({
      label: `Particle ${id}`,
      x: position[right],
      y: position[up],
      colour: colourOf(index),
      breaks: history.time.map((_, i) => position.some((values, axis) => wraps(values, axis, i))),
    }));
    const points = series.map((one) => placePoints(one, x, y));
    fill(picture, {}, series.map((one, i) => drawSeries(one, points[i])));
    markers = series.map((one) => {
      const dot = picture.appendChild(svg("circle", { r: 4.5, style: `fill: ${one.colour}` }));
      const radius = (row) => (one.x[row] === null ? 0 : 4.5);
      return (row) => fill(dot, { cx: x(one.x[row]), cy: y(one.y[row]), r: radius(row) }, []);
    });
    const describe = (one, i) =>
      `${one.label}: ${triple([one.x[i], one.y[i]])} m at t = ${number(history.time[i])} s`;
    refill(holder, picture, addReadout(picture, points.flat(), describe));
    moveTo(now);
  };
  draw(0);
  const count = history.tracks.length;
  const some = count < history.subjects ? ` of ${count} of the ${history.subjects} particles` : "";
  const names = views.map(([right, up]) => `${AXES[up]} against ${AXES[right]}`);
  const controls = html("div", { class: "row controls" }, chooser("View", names, draw));
  return [card(`Trajectories${some}`, holder, controls), moveTo];
}

function timeChart(history, title, measure, series, band) {
  const time = { title: "time, s", range: [history.time[0], history.time.at(-1)] };
  const timed = series.filter(Boolean).map((one) => ({ x: history.time, ...one }));
  return chart(title, time, { title: measure }, timed, band);
}

const components = (vectors) => vectors.map((y, i) => ({ name: AXES[i], y, colour: colourOf(i) }));
const sizeOf = ([x, y, z]) => x.map((_, i) => (x[i] === null ? null : Math.hypot(x[i], y[i], z[i])));
const anyIn = (vectors) => vectors.some((values) => values.some(Boolean));

function particleCharts(data, subject) {
  const { history } = data;
  const band = data.steadyTo !== null && [data.steadyFrom, data.steadyTo];
  const plot = (title, measure, vectors) => timeChart(history, title, measure, components(vectors), band);
  const speeds = [
    { name: "mean", y: subject.speed ?? sizeOf(subject.velocity), colour: colourOf(0) },
    subject.topSpeed && { name: "fastest", y: subject.topSpeed, colour: colourOf(1) },
  ];
  if (!subject.speed) speeds[0].name = "speed";
  const moves = history.free || anyIn(subject.velocity);
  return [
    subject.present && timeChart(history, "Particles present", "count", [{ y: subject.present, colour: colourOf(0) }]),
    moves && timeChart(history, "Speed", "speed, m/s", speeds, band),
    moves && plot("Velocity", "velocity, m/s", subject.velocity),
    data.case.fluid && plot("Hydrodynamic force", "force, N", subject.force),
    anyIn(subject.contactForce) && plot("Contact force", "force, N", subject.contactForce),
    moves && plot("Position", "position, m", subject.position),
    anyIn(subject.spin) && plot("Angular velocity", "angular velocity, rad/s", subject.spin),
    anyIn(subject.torque) && plot("Hydrodynamic torque", "torque, N m", subject.torque),
  ];
}

function particleSection(data) {
  const { tracks, mean, subjects, free } = data.history;
  const choices = subjects > 1 ? [mean, ...tracks] : tracks;
  const kind = free ? "free" : "prescribed";
  const names = choices.map((one) =>
    one === mean ? `the mean of ${mean.present ? "those present" : `${subjects} ${kind} particles`}` : `particle ${one.id}`,
  );
  const holder = cards();
  const show = (index) => refill(holder, particleCharts(data, choices[index]));
  show(0);
  const controls = html("div", { class: "row" }, chooser("Show", names, show));
  const note = data.steadyTo !== null && faint("The terminal values are means over the grey band.");
  return section("Particles", subjects > 1 && controls, holder, note);
}

function fluidSection({ history }) {
  const mean = components(history.flow).map((one) => ({ ...one, name: `mean ${one.name}` }));
  const fastest = { name: "highest speed", y: history.topFlowSpeed, colour: colourOf(3) };
  const drift = { y: history.massDrift, colour: colourOf(0) };
  return section(
    "Fluid",
    cards(
      timeChart(history, "Flow velocity", "velocity, m/s", [...mean, fastest]),
      timeChart(history, "Mass drift", "share of the initial density", [drift]),
    ),
  );
}

function solverCard(summary) {
  const rows = [
    ["Back end", [summary.backend, summary.device].filter(Boolean).join(": ")],
    ["Steps taken", number(summary.steps)],
    ["Collision", summary.collision],
    ["Relaxation time", number(summary.tau)],
    ["Wall time", duration(summary.wall_seconds)],
    ["Speed", summary.mlups && `${number(summary.mlups)} million cell updates a second`],
    ["Particles that left", summary.particles_left && `${summary.particles_left} of ${summary.particles_inserted}`],
    ["Contact failures", number(summary.contact_failures)],
    ["Version", summary.version],
  ];
  return card("Solver", facts(rows));
}

// `settle` allows for the box, and has its own stretch of the fall.
function adoptSettling(data) {
  const { speed, reynolds, drag_coefficient, averaged_from, averaged_to } = data.settle;
  Object.assign(data.results, { terminal_speed: speed, reynolds, drag_coefficient });
  Object.assign(data, { steadyFrom: averaged_from, steadyTo: averaged_to });
}

function runPage(data) {
  if (data.settle) adoptSettling(data);
  const { history, summary } = data;
  const [trajectories, moveTo] = history?.tracks ? trajectoryCard(data) : [null, () => {}];
  const thinned = history && history.time.length < history.timesInAll;
  return {
    statuses: [statusLabel(summary?.status ?? "unfinished")],
    body: [
      summary?.message && notice("Error", summary.message),
      [summary?.warnings ?? []].flat().map((text) => notice("Warning", text)),
      resultTiles(data),
      data.settle && settleSection(data),
      data.doubt && !data.settle && faint(`The run is ${data.doubt}.`),
      section("Motion", cards(sliceCard(data, moveTo), data.scene && sceneCard(data), trajectories)),
      data.profile && profileSection(data),
      data.groupProfiles && groupProfileSection(data),
      history?.tracks && particleSection(data),
      history?.flow && fluidSection(data),
      data.probes && probeSection(data),
      thinned && faint(`The plots show ${history.time.length} of ${history.timesInAll} times.`),
      setupSection(data, "Set-up", summary && solverCard(summary)),
    ],
  };
}
