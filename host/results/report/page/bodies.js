// The particles and walls of the 3D view: from their packed data to a raster. A camera is
// {rows, origin}, which give pixels as origin + rows · position, with `scale` pixels to a metre.

const RECORD_BYTES = 16;
const [STILL_WALL_COLOUR, CHANGING_WALL_COLOUR] = [[160, 170, 186], [190, 95, 60]];

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const cross = (a, b) => [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
const project = ({ rows, origin }, point) => rows.map((row, i) => origin[i] + dot(row, point));

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new DataView(bytes.buffer);
}

function unpackWords(base64) {
  const bytes = unpack(base64);
  return Array.from({ length: bytes.byteLength / 2 }, (_, i) => bytes.getUint16(2 * i, true));
}

const threes = (list) => Array.from({ length: list.length / 3 }, (_, i) => list.slice(3 * i, 3 * i + 3));
const placeIn = ({ low, size }, words) => words.map((word, axis) => low[axis] + (size[axis] * word) / 65535);
const unpackPoints = (packed) => threes(unpackWords(packed.points)).map((words) => placeIn(packed, words));
const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));

function unit(vector) {
  const length = Math.hypot(...vector) || 1;
  return vector.map((value) => value / length);
}

// Nothing for a sphere.
function unpackShape(shape) {
  if (!shape.points) return null;
  const points = unpackPoints(shape);
  const corners = unpackWords(shape.corners);
  const normals = points.map(() => [0, 0, 0]);
  for (const triangle of threes(corners)) {
    const normal = normalOf(triangle.map((corner) => points[corner]));
    for (const corner of triangle) normals[corner] = normals[corner].map((sum, axis) => sum + normal[axis]);
  }
  return {
    reach: Math.max(...points.map((point) => Math.hypot(...point))),
    points: Float64Array.from(points.flat()),
    normals: Float64Array.from(normals.flatMap(unit)),
    corners: Int32Array.from(corners, (corner) => 4 * corner),
    screen: new Float64Array(4 * points.length),
  };
}

function unpackParticles(frame) {
  const bytes = unpack(frame.records);
  return Array.from({ length: bytes.byteLength / RECORD_BYTES }, (_, i) => {
    const at = RECORD_BYTES * i;
    const word = (k) => bytes.getUint16(at + 2 * k, true);
    return {
      position: placeIn(frame, [word(0), word(1), word(2)]),
      diameter: (frame.diameter * word(3)) / 65535,
      shape: word(4),
      turn: unit([10, 11, 12, 13].map((k) => bytes.getInt8(at + k))),
      speed: (frame.speed * bytes.getUint8(at + 14)) / 255,
      material: bytes.getUint8(at + 15),
    };
  });
}

function columnsOfTurn([w, x, y, z]) {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
    [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
    [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
  ];
}

function drawParticle(raster, camera, centre, particle, shape) {
  const across = camera.scale * particle.diameter;
  if (!shape || across < 4) return raster.ball(...centre, Math.max(across / 2, 0.75));
  if (raster.hides(...centre, across * shape.reach)) return;
  const columns = columnsOfTurn(particle.turn);
  const [right, down, near] = camera.rows.map((row) => columns.map((column) => dot(row, column) / camera.scale));
  const { points, normals, corners, screen } = shape;
  const along = (row, list, i) => row[0] * list[i] + row[1] * list[i + 1] + row[2] * list[i + 2];
  for (let i = 0, at = 0; i < points.length; i += 3, at += 4) {
    screen[at] = centre[0] + across * along(right, points, i);
    screen[at + 1] = centre[1] + across * along(down, points, i);
    screen[at + 2] = centre[2] + across * along(near, points, i);
    screen[at + 3] = brightness(along(right, normals, i), -along(down, normals, i), along(near, normals, i));
  }
  for (let i = 0; i < corners.length; i += 3) {
    raster.triangle(screen, corners[i], corners[i + 1], corners[i + 2], false, false);
  }
}

// The nearest come first, which spares most of the work on those behind.
function drawParticles(raster, camera, particles, shapes, colourOfParticle) {
  const placed = particles.map((one) => ({ one, centre: project(camera, one.position) }));
  for (const { one, centre } of placed.sort((a, b) => b.centre[2] - a.centre[2])) {
    raster.colour = colourOfParticle(one);
    drawParticle(raster, camera, centre, one, shapes[one.shape]);
  }
}

// The part of a polygon where `height` is not negative.
function clipped(polygon, height) {
  if (polygon.every((point) => height(point) >= 0)) return polygon;
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [height(point), height(next)];
    const crossing = point.map((value, axis) => value + ((next[axis] - value) * here) / (here - there));
    return [here >= 0 && point, here * there < 0 && crossing].filter(Boolean);
  });
}

// A wall's polygons at a pose and at each of its periodic `shifts`, cut off at the box [low, high].
function wallPolygons(triangles, [centre, ...rotation], shifts, [low, high]) {
  const slack = 1e-4 * Math.max(...minus(high, low));
  return triangles.flatMap((triangle) => {
    const placed = triangle.map((point) => rotation.map((row, axis) => centre[axis] + dot(row, point)));
    const normal = unit(normalOf(placed));
    const polygons = [];
    for (const shift of shifts) {
      const beyond = (axis) =>
        placed.every((point) => point[axis] + shift[axis] < low[axis] - slack) ||
        placed.every((point) => point[axis] + shift[axis] > high[axis] + slack);
      if (beyond(0) || beyond(1) || beyond(2)) continue;
      let points = placed.map((point) => point.map((value, axis) => value + shift[axis]));
      for (const axis of [0, 1, 2]) {
        points = clipped(points, (point) => point[axis] - low[axis] + slack);
        points = clipped(points, (point) => high[axis] + slack - point[axis]);
      }
      if (points.length >= 3) polygons.push({ points, normal });
    }
    return polygons;
  });
}

function drawWall(raster, camera, { polygons, changes }, seenThrough) {
  const screen = new Float64Array(4 * 16); // a box cuts a triangle to nine corners at most
  raster.colour = changes ? CHANGING_WALL_COLOUR : STILL_WALL_COLOUR;
  for (const { points, normal } of polygons) {
    const [right, down, near] = camera.rows.map((row) => dot(row, normal) / camera.scale);
    const side = near < 0 ? -1 : 1;
    const light = brightness(side * right, -side * down, side * near);
    points.forEach((point, i) => {
      for (let k = 0; k < 3; k++) screen[4 * i + k] = camera.origin[k] + dot(camera.rows[k], point);
      screen[4 * i + 3] = light;
    });
    for (let i = 2; i < points.length; i++) raster.triangle(screen, 0, 4 * (i - 1), 4 * i, true, seenThrough);
  }
  raster.blendSheets();
}
