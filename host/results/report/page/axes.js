// Scales and their labels. An axis is {title, range, log, whole, categories}.

const CHART = { width: 560, height: 294, left: 70, right: 20, top: 12, bottom: 46 };
const LABEL_GAP = 8;
const TITLE_ROOM = 28; // left of the labels of a y axis
const RULER = document.createElement("canvas").getContext("2d");
RULER.font = "12px system-ui, sans-serif";

const widthOf = (text) => RULER.measureText(text).width;

// It loses its middle, as a path is told by its end, and the unit stands there too.
function shortened(text, room) {
  if (widthOf(text) <= room) return text;
  const letters = [...text];
  const cut = (kept) => `${letters.slice(0, kept).join("")}…${letters.slice(-2 * kept).join("")}`;
  let kept = Math.min(Math.floor(letters.length / 3), 60);
  while (kept > 1 && widthOf(cut(kept)) > room) kept--;
  return cut(kept);
}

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
  scale.label = (value) => number(value, 8);
  if (axis.categories) nameCategories(scale, axis.categories, to - from);
  return scale;
}

// Names that do not fit side by side give way to numbers, which `scale.key` explains.
function nameCategories(scale, names, length) {
  const room = length / (1.1 * names.length) - LABEL_GAP;
  const fit = names.every((name) => widthOf(name) <= room);
  if (fit || names.length <= 20) scale.ticks = names.map((_, i) => i);
  scale.label = (i) => (fit ? names[i] : `#${i + 1}`);
  if (!fit) scale.key = scale.ticks.map((i) => [scale.label(i), names[i]]);
}

const widestLabel = (scale) => Math.max(0, ...scale.ticks.map((tick) => widthOf(scale.label(tick))));

// Every nth tick, with the least n that keeps labels of this extent apart.
function spacedTicks(scale, extentOf) {
  const clear = (a, b) => Math.abs(scale(a) - scale(b)) >= (extentOf(a) + extentOf(b)) / 2 + LABEL_GAP;
  for (let every = 1; ; every++) {
    const ticks = scale.ticks.filter((_, i) => i % every === 0);
    if (ticks.every((tick, i) => i === 0 || clear(ticks[i - 1], tick))) return ticks;
  }
}

function drawAxes(area, x, y, xTitle, yTitle) {
  const { left, right, top, bottom } = area;
  const text = (anchor, place, words) => svg("text", { "text-anchor": anchor, ...place }, words);
  const title = (place, words, room) => {
    const shown = shortened(words, room);
    return text("middle", { class: "axis", ...place }, [shown, shown !== words && svg("title", {}, words)]);
  };
  const margin = Math.max(CHART.left, widestLabel(y) + TITLE_ROOM);
  const turned = `translate(${Math.max(left - margin, 0) + 12} ${(top + bottom) / 2}) rotate(-90)`;
  const fits = (tick) => x(tick) + widthOf(x.label(tick)) / 2 <= CHART.width;
  return [
    x.ticks.map((tick) => svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom })),
    y.ticks.map((tick) => svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) })),
    spacedTicks(x, (tick) => widthOf(x.label(tick)))
      .filter(fits)
      .map((tick) => text("middle", { x: x(tick), y: bottom + 20 }, x.label(tick))),
    spacedTicks(y, () => 10).map((tick) => text("end", { x: left - 6, y: y(tick) + 4 }, y.label(tick))),
    title({ x: (left + right) / 2, y: bottom + 38 }, xTitle, 2 * CHART.width - left - right - LABEL_GAP),
    title({ transform: turned }, yTitle, Math.max(bottom + top, 40)),
    svg("rect", { class: "frame", x: left, y: top, width: right - left, height: bottom - top }),
  ];
}

// The axes of a box, to scale unless a travelling one has made it very long. It returns the picture,
// the area inside them and the two scales.
function boxAxes(size, right, up, tallest, origin = [0, 0, 0]) {
  const margin = CHART.left + 12;
  const widest = CHART.width - margin - CHART.right;
  const zoom = Math.min(widest / size[right], tallest / size[up]);
  const least = origin.some(Boolean) ? 160 : 0;
  const [width, height] = [right, up].map((axis) => Math.max(least, zoom * size[axis]));
  const left = Math.max(margin, (CHART.width - width) / 2);
  const bottom = CHART.top + height;
  const area = { left, right: left + width, top: CHART.top, bottom };
  const range = (axis) => ({ range: [origin[axis], origin[axis] + size[axis]] });
  const x = makeScale(range(right), [], area.left, area.right);
  const y = makeScale(range(up), [], area.bottom, area.top);
  const axes = drawAxes(area, x, y, `${AXES[right]}, m`, `${AXES[up]}, m`);
  const picture = svg("svg", { viewBox: `0 0 ${CHART.width} ${bottom + CHART.bottom}` }, axes);
  return { picture, area, x, y };
}
