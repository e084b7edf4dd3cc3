// The page of a sweep.

function resultsSection(data, present, main) {
  const moreCards = (key) => [
    present.includes("drag_coefficient") && !data.convergence && dragChart(data, key),
    curveChart(data, key),
    profileCharts(data, key),
  ];
  return section(
    "Results",
    resultCards(data, present, main, moreCards),
    data.runs.some((run) => !run.steady) &&
      faint("A hollow point or a * marks a run that was not steady."),
  );
}

function runTable(data, main) {
  const titles = main.map((result) => withUnit(data.labels[result]));
  const head = ["Run", ...data.keys.map((_, key) => keyTitle(data, key)), "Status", ...titles, "Wall time"];
  const cellsOf = (run) => [
    run.name,
    ...run.values,
    statusLabel(run.status, run.steady ? run.status : `${run.status}*`),
    ...main.map((result) => number(run.results[result])),
    duration(run.seconds),
  ];
  return section(
    "Runs",
    tableCard("runs", head, data.runs, cellsOf, "sweep.csv"),
    faint("For the slice and the plots of one run, give its folder to pebbleflow report."),
  );
}

const statusCounts = (runs) =>
  [...groupBy(runs, (run) => run.status)].map(([status, found]) => statusLabel(status, `${found.length} ${status}`));

// As the case gets it: a text without its JSON quotes. A long number is rounded.
function shownValue(text) {
  if (isNumeric(text)) return text.length > 14 ? number(+text, 10) : text;
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

// Each text once, with the runs that have it.
function sweepNotices(kind, runs, textsOf) {
  const pairs = runs.flatMap((run) => textsOf(run).map((text) => [text, run.name]));
  const groups = [...groupBy(pairs, ([text]) => text)];
  const notices = groups.map(([text, found]) => {
    const names = found.slice(0, 4).map(([, name]) => name);
    const more = found.length > names.length ? ` and ${found.length - names.length} more` : "";
    return notice(kind, `${names.join(", ")}${more}: ${text}`);
  });
  const rest = notices.splice(3);
  const summary = html("summary", {}, `${rest.length} more`);
  return [notices, rest.length > 0 && html("details", {}, summary, rest)];
}

function sweepPage(data) {
  const { runs } = data;
  for (const run of runs) run.values = run.values.map(shownValue);
  const present = Object.keys(data.labels).filter((key) => runs.some((run) => key in run.results));
  let usual = ["terminal_speed", "peak_speed", "reynolds", "drag_coefficient"];
  if (!present.includes("terminal_speed")) usual = ["peak_speed", "final_z"];
  if (!present.includes("peak_speed")) usual = ["mean_flow_speed", "peak_flow_speed"];
  if (runs.every((run) => !run.results.peak_speed) && present.includes("torque")) {
    usual = ["reynolds", "drag_coefficient", "lift_force", "torque"];
  }
  if (runs.some((run) => run.results.transport_rate)) usual.unshift("transport_rate");
  const main = usual.filter((result) => present.includes(result));
  const broken = runs.filter((run) => ["diverged", "failed"].includes(run.status));
  return {
    statuses: statusCounts(runs),
    body: [
      sweepNotices("Error", broken, (run) => [run.message]),
      sweepNotices("Warning", runs, (run) => [run.warnings ?? []].flat()),
      data.convergence && convergenceSection(data),
      data.ensembles && present.length > 0 && meansSection(data, present, main),
      present.length > 0 && resultsSection(data, present, main),
      runTable(data, main),
      data.case && setupSection(data, `Set-up of ${data.caseOf}`),
    ],
  };
}
