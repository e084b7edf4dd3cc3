// The 3D view, which can be turned and played.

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
  // A typical frame sets the scale, so that a first fall does not leave the rest in one colour.
  const speeds = scene.frames.map((frame) => frame.speed).sort((a, b) => a - b);
  const top = speeds[Math.floor(0.75 * speeds.length)] || speeds.at(-1);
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

// It gives the walls with their polygons in a frame, and keeps those that do not change.
function wallSource({ scene, case: spec }) {
  const steps = (axis) => (isPeriodic(spec, axis) ? [0, -1, 1] : [0]).map((lap) => lap * spec.domain.size[axis]);
  const shifts = steps(0).flatMap((x) => steps(1).flatMap((y) => steps(2).map((z) => [x, y, z])));
  const walls = (scene.walls ?? []).map((wall) => ({ ...wall, triangles: threes(unpackPoints(wall)) }));
  return (frame, box) =>
    walls.map((wall, index) => {
      const pose = scene.wallPoses[wall.changes ? frame : 0][index];
      const state = JSON.stringify([pose, box]);
      if (wall.state !== state) wall.polygons = pose ? wallPolygons(wall.triangles, pose, shifts, box) : [];
      wall.state = state;
      return wall;
    });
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
  let particles = null; // of the frame, once it is drawn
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
    particles ??= scene.frames[view.frame] ? unpackParticles(scene.frames[view.frame]) : [];
    const isKept = ({ position }) => view.cut === 1 || far === position[axis] < box[+far][axis];
    drawParticles(raster, camera, particles.filter(isKept), shapes, colourOfParticle);
    for (const wall of view.walls < 2 ? wallsAt(view.frame, box) : []) drawWall(raster, camera, wall, view.walls === 0);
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
    particles = null;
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
