// From where the 3D view looks at the box, and how it is turned.

const VIEW = { width: 560, height: 480, margin: 46, pixels: 2 }; // the last, to a unit of the first two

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
