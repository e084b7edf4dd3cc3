// Line charts in SVG. A series is {name, label, x, y, colour, dashed, dots, scattered, pale}, with
// lists `errors`, `hollow`, `labels` and `breaks` by point if need be.

const colourOf = (index) => `var(--c${index % 8})`;

// The two ends of a point's error bar; none if it has none.
const errorEnds = ({ y, errors }, i) => (errors?.[i] > 0 ? [y[i] - errors[i], y[i] + errors[i]] : []);

function placePoints(series, x, y) {
  const ends = (i) => series.errors?.[i] > 0 && errorEnds(series, i).map(y);
  return series.x
    .map((value, i) => ({ series, i, left: x(value), top: y(series.y[i] ?? NaN), ends: ends(i) }))
    .filter((point) => Number.isFinite(point.left + point.top));
}

function drawSeries(series, points) {
  const stroke = `stroke: ${series.colour}`;
  const move = ({ i, left, top }, k) =>
    `${k === 0 || series.breaks?.[i] ? "M" : "L"}${left.toFixed(1)} ${top.toFixed(1)}`;
  const dash = { "stroke-dasharray": series.dashed ? "5 4" : "none" };
  const dot = ({ i, left, top }) => {
    const inside = series.hollow?.[i] ? "var(--card)" : series.colour;
    const style = `${stroke}; stroke-width: 1.6; fill: ${inside}`;
    const look = series.pale ? { class: "pale", r: 2.2 } : { class: "dot", r: 3.4 };
    return svg("circle", { ...look, cx: left, cy: top, style });
  };
  const bar = ({ left, ends }) => {
    if (!ends) return null;
    const caps = ends.map((end) => `M${left - 5} ${end}h10`).join("");
    return svg("path", { class: "bar", d: `M${left} ${ends[0]}V${ends[1]}${caps}`, style: stroke });
  };
  return [
    points.map(bar),
    !series.scattered &&
      svg("path", { class: "line", d: points.map(move).join(""), style: stroke, ...dash }),
    (series.dots || points.length === 1) && points.map(dot),
  ];
}

function legend(series) {
  const entries = new Map(series.filter((one) => one.name).map((one) => [one.name, one]));
  const entry = ({ name, colour, dashed }) => {
    const style = `border-color: ${colour}; border-top-style: ${dashed ? "dashed" : "solid"}`;
    return html("span", {}, html("i", { style }), name);
  };
  const shown = entries.size > 1 && entries.size <= 16;
  return html("div", { class: "row legend" }, shown && [...entries.values()].map(entry));
}

// Marks the point nearest to the pointer, and returns the line that gives its values.
function addReadout(picture, points, describe) {
  const line = html("div", { class: "faint readout" });
  const ring = svg("circle", { r: 0, fill: "none", style: "stroke: var(--ink)" });
  const onpointermove = (event) => {
    const toPicture = picture.getScreenCTM().inverse();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture);
    const distance = (point) => Math.hypot(point.left - at.x, point.top - at.y);
    const nearest = points.reduce((a, b) => (distance(b) < distance(a) ? b : a), points[0]);
    if (!nearest) return;
    fill(ring, { cx: nearest.left, cy: nearest.top, r: 6 }, []);
    line.textContent = describe(nearest.series, nearest.i);
  };
  const onpointerleave = () => {
    fill(ring, { r: 0 }, []);
    line.textContent = "";
  };
  fill(picture, { onpointermove, onpointerleave }, [ring]);
  return line;
}

// `band` is a stretch of the x axis to shade.
function chart(title, xAxis, yAxis, series, band) {
  const { width, height, top } = CHART;
  const heights = series.flatMap((one) => [one.y, one.errors?.map((_, i) => errorEnds(one, i)) ?? []].flat(2));
  const y = makeScale(yAxis, heights.filter((value) => value !== null), height - CHART.bottom, top);
  const left = Math.max(CHART.left, widestLabel(y) + TITLE_ROOM);
  const area = { left, top, right: width - CHART.right, bottom: height - CHART.bottom };
  const x = makeScale(xAxis, series.flatMap((one) => one.x), area.left, area.right);
  const points = series.map((one) => placePoints(one, x, y));
  const shade = band && { x: x(band[0]), width: x(band[1]) - x(band[0]) };
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    shade && svg("rect", { class: "band", y: top, height: area.bottom - top, ...shade }),
    drawAxes(area, x, y, xAxis.title, yAxis.title),
    series.map((one, i) => drawSeries(one, points[i])),
  );
  const describe = (one, i) => {
    const place = xAxis.categories ? xAxis.categories[one.x[i]] : number(one.x[i], 6);
    const name = one.labels?.[i] ?? one.label ?? one.name ?? title;
    const error = one.errors?.[i] > 0 ? ` ± ${number(one.errors[i], 2)}` : "";
    return `${name}: ${number(one.y[i], 6)}${error} at ${place}`;
  };
  const entry = ([mark, name]) => html("span", {}, html("b", {}, mark), ` ${name}`);
  const key = x.key && html("div", { class: "row faint" }, x.key.map(entry));
  return card(title, legend(series), picture, key, addReadout(picture, points.flat(), describe));
}
