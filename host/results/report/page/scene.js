// The 3D view, which can be turned and played.

const VIEW = { width: 560, height: 480, margin: 46, pixels: 2 }; // the last, to a unit of the first two
const SPEED_COLOURS = [[70, 110, 220], [60, 200, 200], [250, 220, 90], [245, 90, 60]];
const KIND_COLOURS = [
  [235, 178, 120], [90, 160, 240], [80, 200, 150], [240, 115, 150],
  [170, 140, 240], [85, 205, 220], [215, 190, 70], [170, 180, 195],
];
const cssColour = (colour) => `rgb(${colour.join(" ")})`;

function speedColour(share) {
  const place = Math.min(share, 0.9999) * (SPEED_COLOURS.length - 1);
  const [from, to] = SPEED_COLOURS.slice(Math.floor(place));
  return from.map((value, k) => value + (to[k] - value) * (place % 1));
}

// Each way to colour the particles: its name, a particle's colour, and the key.
function colourings({ scene, case: spec }) {
  const top = extent(scene.frames.map((frame) => frame.speed))[1];
  const bar = html("i", { style: `background: linear-gradient(90deg, ${SPEED_COLOURS.map(cssColour)})` });
  const bySpeed = ["speed", (one) => speedColour(one.speed / top), ["0", bar, `${number(top, 3)} m/s`]];
  const byKind = (kind, names) => {
    const colour = (index) => KIND_COLOURS[index % KIND_COLOURS.length];
    const series = names.map((name, i) => ({ name, colour: cssColour(colour(i)) }));
    return [kind, (one) => colour(one[kind]), legend(series)];
  };
  const bare = spec.particles.some((entry) => entry.material === undefined);
  return [
    top > 0 && bySpeed,
    byKind("shape", scene.shapes.map(({ name }) => name)),
    spec.materials && byKind("material", [bare && "no material", ...scene.materials]),
  ].filter(Boolean);
}

// Against gravity, where that lies along one axis; else along z.
function upOf({ gravity }) {
  const pull = gravityValues(gravity).find((value) => !isZero(value)) ?? [0, 0, -1];
  return pull.filter(Boolean).length === 1 ? pull.map((value) => -Math.sign(value)) : [0, 0, 1];
}

// It looks at the middle of the box, from `view.turn` around the upright and `view.tilt` above.
function cameraOf(spec, view) {
  const up = upOf(spec);
  const across = up[0] ? [0, 1, 0] : [1, 0, 0];
  const ahead = cross(up, across);
  const mix = (a, b, angle) => a.map((value, axis) => value * Math.cos(angle) + b[axis] * Math.sin(angle));
  const right = mix(across, ahead, view.turn);
  const near = mix(cross(right, up), up, view.tilt);
  const { size } = spec.domain;
  // The box fits at any turn, so that its size holds still.
  const [tall, wide] = [Math.abs(dot(size, up)), Math.hypot(dot(size, across), dot(size, ahead))];
  const high = tall * Math.cos(view.tilt) + wide * Math.abs(Math.sin(view.tilt));
  const fit = Math.min((VIEW.width - 2 * VIEW.margin) / wide, (VIEW.height - 2 * VIEW.margin) / high);
  const scale = VIEW.pixels * view.zoom * fit;
  const rows = [right, cross(right, near), near].map((row) => row.map((value) => scale * value));
  const middle = [VIEW.width / 2, VIEW.height / 2, 0];
  return { rows, scale, origin: rows.map((row, i) => VIEW.pixels * middle[i] - dot(row, size) / 2) };
}

// The edges that lie behind what is in the box, those before it, and a label for each axis.
function boxEdges(size, camera) {
  const place = (point) => project(camera, point).slice(0, 2).map((value) => value / VIEW.pixels);
  const middle = place(size.map((side) => side / 2));
  const [behind, before, labels] = [[], [], []];
  const taken = [];
  for (const axis of [0, 1, 2]) {
    const others = [(axis + 1) % 3, (axis + 2) % 3];
    const edges = [0, 1, 2, 3].map((corner) => {
      const sides = [corner & 1, corner >> 1];
      const end = (far) => size.map((side, k) => side * (k === axis ? far : sides[others.indexOf(k)]));
      const seen = others.filter((k, i) => camera.rows[2][k] * (sides[i] - 0.5) > 0).length;
      const [[x1, y1], [x2, y2]] = [place(end(0)), place(end(1))];
      (seen === 2 ? before : behind).push(svg("line", { class: "frame", x1, y1, x2, y2 }));
      return { x1, y1, x2, y2, seen, centre: place(end(0.5)) };
    });
    const lowLeft = ({ centre: [x, y] }) => y - 0.3 * x;
    const [edge] = edges.filter(({ seen }) => seen === 1).sort((a, b) => lowLeft(b) - lowLeft(a));
    if (!edge || Math.hypot(edge.x2 - edge.x1, edge.y2 - edge.y1) < 2) continue;
    const words = `${AXES[axis]}: ${number(size[axis])} m`;
    const half = widthOf(words) / 2 + 3;
    const normal = unit([edge.y2 - edge.y1, edge.x1 - edge.x2]);
    const outward = Math.sign(dot([...normal, 0], [...minus(edge.centre, middle), 0])) || 1;
    const gap = outward * (4 + half * Math.abs(normal[0]) + 8 * Math.abs(normal[1]));
    const x = Math.min(Math.max(edge.centre[0] + gap * normal[0], half), VIEW.width - half);
    let y = Math.min(Math.max(edge.centre[1] + gap * normal[1] + 4, 14), VIEW.height - 6);
    const collides = (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 16;
    for (const step = y > VIEW.height - 70 ? -16 : 16; taken.some(collides); ) y += step;
    taken.push({ x, y, half });
    labels.push(svg("text", { class: "axis", "text-anchor": "middle", x, y }, words));
  }
  return { behind, before: [before, labels] };
}

// It gives the polygons of all walls in a frame, and keeps those that do not change.
function wallSource({ scene, case: spec }) {
  const steps = (axis) => (isPeriodic(spec, axis) ? [0, -1, 1] : [0]).map((lap) => lap * spec.domain.size[axis]);
  const shifts = steps(0).flatMap((x) => steps(1).flatMap((y) => steps(2).map((z) => [x, y, z])));
  const walls = (scene.walls ?? []).map((wall) => ({ ...wall, triangles: threes(unpackPoints(wall)) }));
  return (frame, box) =>
    walls.flatMap((wall, index) => {
      const pose = scene.wallPoses[wall.changes ? frame : 0][index];
      const state = JSON.stringify([pose, box]);
      if (wall.state !== state) wall.polygons = pose ? wallPolygons(wall.triangles, pose, shifts, box) : [];
      wall.state = state;
      return wall.polygons;
    });
}

// By dragging, or with the arrow keys.
function turningHandlers(view, change) {
  const turnBy = (right, down) => {
    const tilt = Math.min(Math.max(view.tilt + down, -Math.PI / 2), Math.PI / 2);
    change({ turn: view.turn - right, tilt });
  };
  let last = null;
  return {
    onpointerdown: (event) => {
      last = event;
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onpointermove: (event) => {
      if (!last) return;
      turnBy(0.01 * (event.clientX - last.clientX), 0.01 * (event.clientY - last.clientY));
      last = event;
    },
    onlostpointercapture: () => (last = null),
    onkeydown: (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!way) return;
      event.preventDefault();
      turnBy(...way.map((part) => (part * Math.PI) / 24));
    },
  };
}

function sceneCard(data) {
  const { scene, case: spec } = data;
  const { size } = spec.domain;
  const canvas = html("canvas", { width: VIEW.pixels * VIEW.width, height: VIEW.pixels * VIEW.height });
  const raster = new Raster(canvas);
  const [under, over] = [0, 1].map(() => svg("svg", { viewBox: `0 0 ${VIEW.width} ${VIEW.height}` }));
  const shapes = scene.shapes.map(unpackShape);
  const wallsAt = wallSource(data);
  const ways = colourings(data);
  const key = html("div", { class: "row key" });
  const view = { turn: Math.PI / 6, tilt: Math.PI / 8, zoom: 1, cut: 1, colouring: 0, walls: 0 };
  let particles = [];
  let due = false;
  const draw = () => {
    due = false;
    const camera = cameraOf(spec, view);
    const [, colourOfParticle, keyParts] = ways[view.colouring];
    // The cut takes away the side that faces the eye.
    const axis = data.plane.normal;
    const box = [[0, 0, 0], [...size]];
    const far = camera.rows[2][axis] > 0;
    box[+far][axis] = size[axis] * (far ? view.cut : 1 - view.cut);
    raster.clear();
    for (const one of particles) {
      if (view.cut < 1 && far === one.position[axis] > box[+far][axis]) continue;
      raster.colour = colourOfParticle(one);
      drawParticle(raster, camera, one, shapes[one.shape]);
    }
    if (view.walls < 2) drawPolygons(raster, camera, wallsAt(view.frame, box), view.walls === 0);
    raster.show();
    const { behind, before } = boxEdges(size, camera);
    refill(under, behind);
    refill(over, before);
    refill(key, scene.frames.length > 0 && keyParts);
  };
  const change = (changes) => {
    Object.assign(view, changes);
    if (!due) requestAnimationFrame(draw);
    due = true;
  };
  const player = playerControls("scene-", scene.time.length, openingFrame(data, scene.time), (frame) => {
    particles = scene.frames[frame] ? unpackParticles(scene.frames[frame]) : [];
    change({ frame });
    return `t = ${number(scene.time[frame])} s`;
  });
  const slider = (label, name, min, max) => {
    const oninput = (event) => change({ [name]: event.target.valueAsNumber });
    const range = { type: "range", min, max, step: 0.01, value: view[name] };
    return html("label", {}, `${label} `, html("input", { id: `scene-${name}`, ...range, oninput }));
  };
  const about = { id: "scene", tabindex: 0, role: "img", "aria-label": "3D view; drag it or use the arrow keys" };
  const wallWays = ["seen through", "solid", "hidden"];
  return card(
    `3D view${spec.domain.follow === undefined ? "" : " of the travelling box"}`,
    html("div", { ...about, ...turningHandlers(view, change) }, under, canvas, over),
    key,
    player.element,
    html(
      "div",
      { class: "row controls" },
      slider("Zoom", "zoom", 1, 6),
      slider(`Cut in ${AXES[data.plane.normal]}`, "cut", 0, 1),
      ways.length > 1 && chooser("Colour", ways.map(([name]) => `by ${name}`), (colouring) => change({ colouring })),
      scene.walls && chooser("Walls", wallWays, (walls) => change({ walls })),
    ),
    faint(`Drag to turn it.${scene.stride > 1 ? ` It shows one particle in ${scene.stride}.` : ""}`),
  );
}
