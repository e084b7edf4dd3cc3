// Elements and numbers. Text goes into the page through these alone, and never as markup.

const AXES = ["x", "y", "z"];

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, {}, children);
}

function number(value, digits = 4) {
  if (!Number.isFinite(value)) return "";
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e10) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return size >= 1e-4 && size < 1e6 ? String(rounded) : rounded.toExponential().replace("+", "");
}

const triple = (values) => `(${values.map((value) => number(value, 6)).join(", ")})`;
const prettyUnit = (unit) => unit.replaceAll("2", "²").replaceAll("3", "³");
const withUnit = ({ title, unit }) => (unit ? `${title}, ${prettyUnit(unit)}` : title);
const faint = (text) => html("p", { class: "faint" }, text);
const cards = (...children) => html("div", { class: "cards" }, children);

function duration(seconds) {
  if (!Number.isFinite(seconds)) return "";
  if (seconds < 120) return `${number(seconds, 3)} s`;
  return seconds < 7200 ? `${number(seconds / 60, 3)} min` : `${number(seconds / 3600, 3)} h`;
}

function card(title, ...children) {
  return html("div", { class: "card" }, title && html("h3", {}, title), children);
}

function section(title, ...children) {
  return html("section", {}, html("h2", {}, title), children);
}

function notice(kind, text) {
  return html("div", { class: `notice ${kind.toLowerCase()}` }, html("b", {}, `${kind}: `), text);
}

function statusLabel(status, text = status) {
  const known = ["completed", "diverged", "failed"].includes(status);
  return html("span", { class: known ? `status ${status}` : "status" }, text);
}

// Calls `choose` with the index of the option that is picked.
function chooser(label, options, choose, first = 0) {
  const select = html(
    "select",
    { onchange: () => choose(select.selectedIndex) },
    options.map((option) => html("option", {}, option)),
  );
  select.selectedIndex = first;
  return html("label", {}, `${label} `, select);
}

// Rows of [name, value]; those without a value are left out.
function facts(rows) {
  const line = ([name, value]) => html("tr", {}, html("th", {}, name), html("td", {}, value));
  return html("table", {}, html("tbody", {}, rows.filter((row) => row && row[1]).map(line)));
}

// A line for each item; `source` is the file that has them all.
function tableCard(id, head, items, cellsOf, source) {
  const line = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  const lines = items.slice(0, 2000).map((item) => line("td", cellsOf(item)));
  const table = html("table", { id }, html("thead", {}, line("th", head)), html("tbody", {}, lines));
  const note = lines.length < items.length && faint(`The first ${lines.length}; ${source} has them all.`);
  return card("", html("div", { class: "scroll" }, table), note);
}
