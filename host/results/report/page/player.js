// The slice that can be played.

// `show` draws the frame of an index, and returns its caption. The ids start with `prefix`.
function playerControls(prefix, count, first, show) {
  let timer = 0;
  const caption = html(prefix ? "span" : "output", { id: `${prefix}caption`, class: "caption" });
  const go = (index) => {
    slider.value = index;
    caption.textContent = show(index);
  };
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    button.textContent = "Play";
  };
  const play = () => {
    const milliseconds = Math.min(350, Math.max(50, 4000 / count));
    timer = setInterval(() => go((slider.valueAsNumber + 1) % count), milliseconds);
    button.textContent = "Pause";
  };
  const button = html("button", { id: `${prefix}play`, onclick: () => (timer ? pause() : play()) }, "Play");
  const oninput = () => {
    pause();
    go(slider.valueAsNumber);
  };
  const range = { type: "range", min: 0, max: count - 1 };
  const slider = html("input", { id: `${prefix}frame`, "aria-label": "Frame", ...range, oninput });
  go(first);
  const element = html("div", { class: "row controls" }, button, slider, caption);
  return { element, redraw: () => go(slider.valueAsNumber) };
}

const isPeriodic = (spec, axis) => spec.domain.boundaries[`${AXES[axis]}_min`].type === "periodic";

// A path for each periodic image of the outlines.
function outlinePaths(spec, plane, width, height) {
  const shifts = (axis) => (isPeriodic(spec, axis) ? [-1, 0, 1] : [0]);
  return shifts(plane.right).flatMap((i) =>
    shifts(plane.up).map((j) => {
      const transform = `translate(${i * width} ${(1 + j) * height}) scale(1 -1)`;
      return svg("path", { class: "outlines", transform });
    }),
  );
}

// The page opens where the terminal values hold: at the start and the end, little may move.
function openingFrame({ steadyFrom, steadyTo }, times) {
  if (steadyTo === null) return times.length - 1;
  const gaps = times.map((time) => Math.abs(time - (steadyFrom + steadyTo) / 2));
  return gaps.indexOf(extent(gaps)[0]);
}

function filmCard(data, onTime) {
  const { film, plane } = data;
  const size = data.case.domain.size;
  const { picture, area } = boxAxes(size, plane.right, plane.up, 480);
  const [width, height] = [size[plane.right] / film.unit, size[plane.up] / film.unit];
  const [x, bottom, wide, tall] = film.cover?.map((length) => length / film.unit) ?? [0, 0, width, height];
  const cover = { x, y: height - bottom - tall, width: wide, height: tall };
  const image = svg("image", { id: "field", ...cover, preserveAspectRatio: "none" });
  const paths = outlinePaths(data.case, plane, width, height);
  const place = { x: area.left, y: area.top, viewBox: `0 0 ${width} ${height}` };
  const sides = { width: area.right - area.left, height: area.bottom - area.top };
  const air = svg("rect", { id: "box", class: "air", width, height });
  const pixel = (data.walls?.pixel ?? 0) / film.unit;
  const upright = `translate(0 ${height - pixel / 2}) scale(${pixel} ${-pixel})`;
  const walls = svg("path", { id: "walls", class: "walls", transform: upright });
  picture.append(svg("svg", { ...place, ...sides }, air, image, data.walls && walls, paths));
  const names = film.fields.map((one) => one.name);
  let field = film.fields[names.indexOf(data.case.output.slice.field)];
  const scale = html("div", { class: "row scale" });
  const controls = playerControls("", film.time.length, openingFrame(data, film.time), (index) => {
    for (const path of paths) path.setAttribute("d", film.outlines[index]);
    if (data.walls) walls.setAttribute("d", data.walls.paths[index] ?? data.walls.paths[0]);
    if (field) {
      image.setAttribute("href", field.images[index]);
      const bar = html("img", { src: field.bar, alt: "colour scale" });
      refill(scale, number(field.from), bar, `${number(field.to)} ${field.unit}`);
    }
    onTime(film.time[index]);
    return `t = ${number(film.time[index])} s`;
  });
  const choose = (index) => {
    field = film.fields[index];
    controls.redraw();
  };
  if (field) controls.element.append(chooser("", names, choose, film.fields.indexOf(field)));
  const frame = data.case.domain.follow === undefined ? "" : ", in the travelling box";
  const title = `Slice at ${AXES[plane.normal]} = ${number(plane.position)} m${frame}`;
  return card(title, picture, scale, controls.element);
}

function sliceCard(data, onTime) {
  if (data.film) return filmCard(data, onTime);
  const count = data.pictures.length;
  if (count === 0) {
    const remedy = "output.fields_every or output.slices_every gives it one.";
    return card("Slice", faint(`This run has no slice to play; ${remedy}`));
  }
  const image = html("img", { id: "field", class: "picture", alt: "a slice through the box" });
  const controls = playerControls("", count, count >> 1, (index) => {
    image.src = data.pictures[index];
    return `${index + 1} of ${count}`;
  });
  return card("Slice", image, controls.element);
}
