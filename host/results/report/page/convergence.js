// What `pebbleflow converge` found.

function convergenceSection({ convergence: study }) {
  const { levels, value, error, order, converged } = study;
  const wet = Number.isFinite(levels[0].dx);
  const unitName = prettyUnit(String(study.unit ?? ""));
  const measure = withUnit({ title: study.quantity, unit: unitName });
  const done = levels.filter((level) => Number.isFinite(level.value));
  const x = done.map((level) => (wet ? level.dx : level.dt));
  const y = done.map((level) => level.value);
  const width = wet ? "cell width, m" : "time step, s";
  const labels = done.map((level) => level.run);
  const values = [
    { name: "runs", x, y, labels, colour: colourOf(0), dots: true },
    converged && { name: "limit and its error", x: [0], y: [value], errors: [error], colour: colourOf(1) },
  ];
  const changes = y.slice(1).map((next, i) => Math.abs(next - y[i]));
  const coarser = x.slice(0, -1);
  const slope = coarser.map((one) => changes.at(-1) * (one / coarser.at(-1)) ** 2);
  const shrinking = [
    { name: "runs", x: coarser, y: changes, labels, colour: colourOf(0), dots: true },
    { name: "second order", x: coarser, y: slope, colour: "var(--faint)", dashed: true },
  ];
  const rows = [
    ["Quantity", study.description],
    ["Converged", converged && study.message],
    ["Limit", converged && `${number(value, 7)} ± ${number(error, 3)} ${unitName}`],
    ["Observed order", number(order, 3)],
    ["Error from the grid", amount(study.grid_error, unitName, 3)],
    ["Error from change in time", study.time_error > 0 && amount(study.time_error, unitName, 3)],
  ];
  const head = ["Run", ...(wet ? ["dx, m", "Cells"] : []), "dt, s", measure];
  const cellsOf = (level) => [
    level.run,
    ...(wet ? [number(level.dx), number(level.cells)] : []),
    number(level.dt),
    number(level.value, 7) || statusLabel(level.status),
  ];
  const logAxes = [width, `change of ${measure}`].map((title) => ({ title, log: true }));
  return section(
    "Convergence",
    !converged && notice("Not converged", study.message),
    cards(
      done.length > 0 && chart("Approach to the limit", { title: width }, { title: measure }, values.filter(Boolean)),
      changes.length > 1 && changes.every(Boolean) && chart("Change to the next level", ...logAxes, shrinking),
      html("div", { id: "limit", class: "card" }, facts(rows)),
      tableCard("levels", head, levels, cellsOf, "converge.json"),
    ),
  );
}
