// The case, in words.

const isZero = (vector) => !vector || (Array.isArray(vector) && vector.every((value) => !value));
const amount = (value, unit = "", digits = 6) => Number.isFinite(value) && `${number(value, digits)} ${unit}`;

// Three numbers, a table or an oscillation; nothing if it is zero.
function optional(vector, unit) {
  if (isZero(vector)) return false;
  if (Array.isArray(vector)) return `${triple(vector)} ${unit}`;
  if (vector.table) {
    const row = ([time, ...value]) => `${triple(value)} ${unit} at ${amount(time, "s")}`;
    const { 0: first, length } = vector.table;
    return `a table from ${row(first)} to ${row(vector.table[length - 1])}`;
  }
  const swing = `± ${triple(vector.amplitude)} ${unit} at ${amount(vector.frequency, "Hz")}`;
  return isZero(vector.mean) ? swing : `${triple(vector.mean)} ${swing}`;
}

const gravityValues = (gravity) =>
  Array.isArray(gravity) ? [gravity] : (gravity.table?.map((row) => row.slice(1)) ?? [gravity.mean, gravity.amplitude]);

// Along gravity; -1 if the box stays.
function travelAxis({ domain, gravity }) {
  if (domain.follow === undefined) return -1;
  return AXES.findIndex((_, axis) => gravityValues(gravity).some((value) => value?.[axis]));
}

function describeMaterial(material) {
  const parts = [
    ["Young's modulus", material.youngs_modulus, "Pa"],
    ["Poisson's ratio", material.poisson_ratio],
    ["restitution", material.restitution],
    ["friction", material.friction],
    ["rolling friction", material.rolling_friction],
  ];
  return parts
    .filter(([, value]) => value !== undefined)
    .map(([name, value, unit]) => `${name} ${amount(value, unit).trim()}`)
    .join(", ");
}

function describeFaces(faces, axis) {
  const one = ({ type, velocity, material, particles }) =>
    [type, particles && "that particles leave by", material && `of ${material}`, !isZero(velocity) && `at ${optional(velocity, "m/s")}`]
      .filter(Boolean)
      .join(" ");
  const [low, high] = [one(faces[`${axis}_min`]), one(faces[`${axis}_max`])];
  return low === high ? low : `${low}; ${high}`;
}

function describeShape(shape) {
  const parts = [
    shape.diameter && `diameter ${amount(shape.diameter, "m")}`,
    shape.elongation && `elongation ${number(shape.elongation)}`,
    shape.flatness && `flatness ${number(shape.flatness)}`,
    shape.seed && `seed ${shape.seed}`,
    shape.axes && `axes ${triple(shape.axes)} m`,
    shape.points && `${shape.points.length} control points`,
    shape.volume && `volume ${amount(shape.volume, "m³")}`,
    shape.description,
  ];
  return parts.filter(Boolean).join(", ");
}

function describeEntry(entry) {
  const parts = [
    entry.material,
    amount(entry.density, "kg/m³"),
    entry.position ? `at ${triple(entry.position)} m` : `placed at random, seed ${entry.seed}`,
    entry.rate && `${amount(entry.rate).trim()} a second from ${amount(entry.start, "s")}`,
    entry.scale !== 1 && `scale ${[entry.scale].flat().join(" to ")}`,
    optional(entry.velocity, "m/s"),
    entry.motion !== "free" && entry.motion,
  ];
  return [`${entry.count ?? 1} × ${entry.shape}`, parts.filter(Boolean).join(", ")];
}

function describeWall(wall) {
  const { cylinder, cone, sphere, box } = wall;
  const ends = ({ from, to }) => `from ${triple(from)} to ${triple(to)} m`;
  const parts = [
    cylinder && `a cylinder of radius ${amount(cylinder.radius, "m")} ${ends(cylinder)}`,
    cone && `a cone of radii ${triple(cone.radii)} m ${ends(cone)}`,
    sphere && `a sphere of radius ${amount(sphere.radius, "m")} at ${triple(sphere.centre)} m`,
    box && `a box ${ends({ from: box[0], to: box[1] })}`,
    wall.mesh && "a mesh",
    wall.inside && "open within",
    wall.material && `of ${wall.material}`,
    !isZero(wall.velocity) && `moving at ${optional(wall.velocity, "m/s")}`,
    !isZero(wall.angular_velocity) && `turning at ${optional(wall.angular_velocity, "rad/s")}`,
    wall.until && `until ${amount(wall.until, "s")}`,
  ];
  return [wall.name, parts.filter(Boolean).join(", ")];
}

function wallsCard(walls) {
  const shown = walls.slice(0, 12);
  const hidden = walls.length - shown.length;
  return card("Walls", facts([...shown.map(describeWall), ["…", hidden && `${hidden} more`]]));
}

function setupSection(data, title, ...moreCards) {
  const { domain, fluid, gravity, time, shapes, particles, contact, scheme } = data.case;
  const cells = fluid && domain.size.map((side) => Math.round(side / domain.dx)).join(" × ");
  const box = facts([
    ["Size", `${domain.size.map((side) => number(side, 6)).join(" × ")} m`],
    ["Lattice", fluid && `${cells} cells of ${amount(domain.dx, "m")}`],
    ...AXES.map((axis, i) => [
      `Faces in ${axis}`,
      i === travelAxis(data.case)
        ? `travelling with particle ${domain.follow}`
        : describeFaces(domain.boundaries, axis),
    ]),
    ["Fluid density", fluid ? amount(fluid.density, "kg/m³") : "no fluid"],
    ["Kinematic viscosity", amount(fluid?.kinematic_viscosity, "m²/s")],
    ["Initial velocity", optional(fluid?.initial_velocity, "m/s")],
    ["Driving acceleration", optional(fluid?.acceleration, "m/s²")],
    ["Gravity", optional(gravity, "m/s²")],
    ["Time", `${amount(time.end, "s")} in steps of ${amount(time.dt, "s")}`],
    ["Scheme", fluid && scheme],
  ]);
  const shown = particles.slice(0, 8);
  const hidden = particles.length - shown.length + data.entriesLeftOut;
  const names = new Set(shown.map((entry) => entry.shape));
  const grains = facts([
    ...shown.map(describeEntry),
    ["…", hidden && `${hidden} more entries`],
    ...[...names].map((name) => [`Shape ${name}`, describeShape(shapes[name])]),
    ["Contact law", contact.model === "hertz" && "Hertz"],
    ["Young's modulus", amount(contact.youngs_modulus, "Pa")],
    ["Restitution", amount(contact.restitution)],
    ["Friction", amount(contact.friction)],
    ["Rolling friction", amount(contact.rolling_friction)],
    ...Object.entries(data.case.materials ?? {}).map(([name, each]) => [name, describeMaterial(each)]),
    ...(contact.pairs ?? []).map((pair) => [pair.between.join(" on "), describeMaterial(pair)]),
    ["Collision time", amount(contact.collision_time, "s")],
    ["Normal stiffness", amount(contact.normal_stiffness, "N/m")],
    ["Lubrication", fluid && (contact.lubrication ? "on" : "off")],
  ]);
  const cut = data.entriesLeftOut ? `, without its last ${data.entriesLeftOut} particle entries` : "";
  return section(
    title,
    cards(
      card("Box", box),
      data.case.walls && wallsCard(data.case.walls),
      particles.length > 0 && card("Particles", grains),
      moreCards,
    ),
    html(
      "details",
      { class: "card" },
      html("summary", {}, `case.json${cut}`),
      html("pre", {}, data.caseText),
    ),
  );
}
