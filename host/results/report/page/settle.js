// What `pebbleflow settle` found, on the standard drag curve.

function settleSection({ settle, dragCurve }) {
  const { speed, speed_error: error, reynolds, drag_coefficient: drag } = settle;
  // An error of the speed moves the point along a line of constant weight.
  const shares = [1 - error / speed, 1 + error / speed].filter((share) => share > 0);
  const series = [
    { name: "sphere (Brown and Lawler)", ...dragCurve, colour: colourOf(0) },
    {
      name: "estimated error",
      x: shares.map((share) => reynolds * share),
      y: shares.map((share) => drag / share ** 2),
      colour: colourOf(3),
    },
    { name: "this grain", x: [reynolds], y: [drag], colour: colourOf(1), dots: true },
  ];
  const axes = [
    { title: "Reynolds number", log: true },
    { title: "drag coefficient", log: true },
  ];
  const rows = [
    ["Terminal speed", `${number(speed)} ± ${number(error, 2)} m/s ${settle.direction}`],
    ["Path", settle.path],
    ["In this box", amount(settle.speed_in_box, "m/s")],
    ["Sphere of its volume", amount(settle.sphere_speed, "m/s")],
    ["Corey's shape factor", number(settle.shape_factor, 3)],
    ["Cells across", number(settle.cells)],
    ["Mean converged", settle.converged ? "yes" : "no"],
  ];
  const curve = chart("Standard drag curve", ...axes, series);
  return section("Settling", cards(curve, card("In unbounded fluid", facts(rows))));
}
