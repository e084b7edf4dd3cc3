// The means of a sweep over its seeds.

const describeMean = ({ mean, confidence }) =>
  confidence === null ? number(mean) : `${number(mean)} ± ${number(confidence, 2)}`;

// Each ensemble stands as one run, with its means as results and no seeds among its keys.
function meansAsRuns(data) {
  const kept = (list) => list.filter((_, key) => !data.seeds[key]);
  const runs = data.ensembles.map(({ runs: indices, means }) => {
    const members = indices.map((index) => data.runs[index]);
    const results = Object.fromEntries(Object.entries(means).map(([result, { mean }]) => [result, mean]));
    const steady = members.every((run) => run.steady);
    return { values: kept(members[0].values), results, means, members, steady };
  });
  if (data.seeds.every(Boolean)) {
    return { ...data, keys: ["runs"], units: [""], runs: [{ ...runs[0], values: ["all seeds"] }] };
  }
  return { ...data, keys: kept(data.keys), units: kept(data.units), runs };
}

// A mean with its error bar, over the pale points of its runs.
function withSpread(series, result) {
  const means = series.runs.map((ensemble) => ensemble.means[result]);
  const singles = series.runs.flatMap(({ members }, i) =>
    members.filter((run) => run.status === "completed" && result in run.results).map((run) => [series.x[i], run]),
  );
  const pale = { colour: series.colour, scattered: true, dots: true, pale: true };
  return [
    { ...pale, x: singles.map(([x]) => x), y: singles.map(([, run]) => run.results[result]), labels: singles.map(([, run]) => run.name) },
    { ...series, errors: means.map(({ confidence }) => confidence), labels: means.map(({ count }) => `Mean of ${count}`) },
  ];
}

function meansTable(means, main) {
  const head = [...means.keys.map((_, key) => keyTitle(means, key)), "Runs", ...main.map((result) => withUnit(means.labels[result]))];
  const cellsOf = (ensemble) => [
    ...ensemble.values,
    html("div", { class: "row" }, statusCounts(ensemble.members)),
    ...main.map((result) => (result in ensemble.means ? describeMean(ensemble.means[result]) : "")),
  ];
  return tableCard("means", head, means.runs, cellsOf, "sweep_means.csv");
}

function meansSection(data, present, main) {
  const means = meansAsRuns(data);
  return section(
    "Means over the seeds",
    resultCards(means, present, main, () => []),
    meansTable(means, main),
    faint("A bar or a ± is the 95% confidence interval of a mean, over the runs that completed. Pale points are those runs."),
  );
}
