// Line charts in SVG. An axis is {title, range, log, whole, categories}, and a series is
// {name, label, x, y, colour, dashed, dots, scattered}, with lists `hollow`, `labels` and `breaks`
// by point if need be.

const CHART = { width: 560, height: 290, left: 70, right: 20, top: 12, bottom: 42 };
const colourOf = (index) => `var(--c${index % 8})`;

function evenTicks(low, high, count) {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.75);
  const first = Math.ceil(low / step - 1e-6);
  const length = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

function logTicks(low, high) {
  const decades = Math.log10(high / low);
  if (decades < 0.8) return evenTicks(low, high, 5);
  const every = Math.ceil(decades / 7);
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += every) {
    for (const factor of decades > 2.7 ? [1] : [1, 2, 5]) ticks.push(Number(`${factor}e${power}`));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

function extent(values) {
  return values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

function makeScale(axis, values, from, to) {
  const warp = axis.log ? Math.log10 : (value) => value;
  let [low, high] = axis.range ?? extent(values.map(warp).filter(Number.isFinite));
  if (axis.categories) [low, high] = [-0.5, axis.categories.length - 0.5];
  if (!(low <= high)) [low, high] = [0, 1];
  const flat = high - low <= 1e-7 * Math.abs(high);
  const margin = flat ? 0.1 * Math.abs(high) || 1 : axis.range ? 0 : 0.05 * (high - low);
  [low, high] = [low - margin, high + margin];
  const scale = (value) => from + ((warp(value) - low) / (high - low)) * (to - from);
  const room = Math.min(6, Math.max(1.5, Math.abs(to - from) / (to > from ? 75 : 44)));
  scale.ticks = axis.log ? logTicks(10 ** low, 10 ** high) : evenTicks(low, high, room);
  if (axis.whole || axis.categories) scale.ticks = scale.ticks.filter(Number.isInteger);
  scale.label = (value) => (axis.categories ? axis.categories[value] : number(value, 8));
  if (!axis.categories) return scale;
  if (axis.categories.length <= 12) scale.ticks = axis.categories.map((_, i) => i);
  const letters = Math.floor((to - from) / scale.ticks.length / 7);
  const whole = scale.label;
  scale.label = (i) => (whole(i).length > letters ? `…${whole(i).slice(1 - letters)}` : whole(i));
  return scale;
}

function drawAxes(area, x, y, xTitle, yTitle) {
  const { left, right, top, bottom } = area;
  const text = (anchor, place, words) => svg("text", { "text-anchor": anchor, ...place }, words);
  const turned = `translate(${left - CHART.left + 11} ${(top + bottom) / 2}) rotate(-90)`;
  return [
    x.ticks.map((tick) => [
      svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
      text("middle", { x: x(tick), y: bottom + 16 }, x.label(tick)),
    ]),
    y.ticks.map((tick) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      text("end", { x: left - 6, y: y(tick) + 4 }, y.label(tick)),
    ]),
    text("middle", { x: (left + right) / 2, y: bottom + 35 }, xTitle),
    text("middle", { transform: turned }, yTitle),
    svg("rect", { class: "frame", x: left, y: top, width: right - left, height: bottom - top }),
  ];
}

// The axes of a box, to scale unless a travelling one has made it very long. It returns the picture,
// the area inside them and the two scales.
function boxAxes(size, right, up, tallest, origin = [0, 0, 0]) {
  const widest = CHART.width - CHART.left - CHART.right;
  const zoom = Math.min(widest / size[right], tallest / size[up]);
  const least = origin.some(Boolean) ? 160 : 0;
  const [width, height] = [right, up].map((axis) => Math.max(least, zoom * size[axis]));
  const left = Math.max(CHART.left, (CHART.width - width) / 2);
  const bottom = CHART.top + height;
  const area = { left, right: left + width, top: CHART.top, bottom };
  const range = (axis) => ({ range: [origin[axis], origin[axis] + size[axis]] });
  const x = makeScale(range(right), [], area.left, area.right);
  const y = makeScale(range(up), [], area.bottom, area.top);
  const axes = drawAxes(area, x, y, `${AXES[right]}, m`, `${AXES[up]}, m`);
  const picture = svg("svg", { viewBox: `0 0 ${CHART.width} ${bottom + CHART.bottom}` }, axes);
  return { picture, area, x, y };
}

function placePoints(series, x, y) {
  return series.x
    .map((value, i) => ({ series, i, left: x(value), top: y(series.y[i] ?? NaN) }))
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
    return svg("circle", { class: "dot", cx: left, cy: top, r: 3.4, style });
  };
  return [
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
  const shown = entries.size > 1 && entries.size <= 12;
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
  const { width, height, left, top } = CHART;
  const area = { left, top, right: width - CHART.right, bottom: height - CHART.bottom };
  const x = makeScale(xAxis, series.flatMap((one) => one.x), area.left, area.right);
  const heights = series.flatMap((one) => one.y).filter((value) => value !== null);
  const y = makeScale(yAxis, heights, area.bottom, area.top);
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
    return `${name}: ${number(one.y[i], 6)} at ${place}`;
  };
  return card(title, legend(series), picture, addReadout(picture, points.flat(), describe));
}
