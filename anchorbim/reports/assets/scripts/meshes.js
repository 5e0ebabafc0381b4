// Turns the shapes of `shapes.js` into triangles and lines.

import { circle, clipped, sides, trapezoids, valueAt } from "./areas.js";
import { cross, dot, minus, plus, scaled, unit } from "./vectors.js";

const ROUND = 20; // sides of a hole or a rod
const SHARP = Math.cos(Math.PI / 7); // a flatter corner is part of a curve, and gets no line
const NEAR = 0.02; // mm
const TICK = 6; // mm
const DASHES = 60; // along the longest side of a cropped prism
const HEAD = { width: 3, length: 4.5 }; // of an arrow, in diameters of its shaft

class Mesh {
  origin = [0, 0, 0];
  points = [];
  triangles = [];
  lines = [];

  #add(points) {
    const first = this.points.length / 3;
    for (const point of points) this.points.push(...point);
    return first;
  }

  /** A convex polygon. */
  face(points) {
    const first = this.#add(points);
    for (let index = 2; index < points.length; index++) this.triangles.push(first, first + index - 1, first + index);
  }

  /** Dashed, if the length of a dash is given. */
  line(start, end, dash) {
    const span = minus(end, start);
    const pieces = dash ? 2 * Math.min(Math.round(Math.hypot(...span) / dash / 2), 4 * DASHES) + 1 : 1;
    for (let piece = 0; piece < pieces; piece += 2) {
      const first = this.#add([plus(start, span, piece / pieces), plus(start, span, (piece + 1) / pieces)]);
      this.lines.push(first, first + 1);
    }
  }
}

const heading = (a, b) => unit([b[0] - a[0], b[1] - a[1], 0]);

function prism(mesh, { rings, low, high, holes = [], crop }) {
  rings = [...rings, ...holes.map(([x, y, diameter]) => circle(x, y, diameter, ROUND))];
  const levels = low === high ? [low] : [low, high];
  for (const piece of trapezoids(rings)) for (const z of levels) mesh.face(piece.map((point) => [...point, z]));
  // A side that lies on the crop is no face of the thing itself, which goes on there.
  const isOpen = (a, b) => crop?.some((at, side) => [a, b].every((point) => Math.abs(point[side % 2] - at) < NEAR));
  const dash = crop && Math.max(crop[2] - crop[0], crop[3] - crop[1]) / DASHES;
  for (const [[a, b], [, c]] of rings.flatMap((ring) => sides(sides(ring)))) {
    const face = [[...a, low], [...b, low], [...b, high], [...a, high]];
    mesh.face(face);
    if (crop && !isOpen(a, b)) mesh.face(face); // a true side of see-through concrete is darker
    for (const z of levels) mesh.line([...a, z], [...b, z], isOpen(a, b) && dash);
    if (dot(heading(a, b), heading(b, c)) < SHARP) {
      mesh.line([...b, low], [...b, high], (isOpen(a, b) || isOpen(b, c)) && dash);
    }
  }
}

function body(mesh, { rings, level, towards, depths }) {
  const base = (point) => [...point, level];
  const pieces = trapezoids(rings);
  for (const depth of depths) {
    // This slope bounds the body where it is the least of all, and not negative.
    const limits = [depth, ...depths.filter((other) => other !== depth).map((other) => minus(other, depth))];
    const far = (point) => [...point, level + towards * valueAt(depth, point)];
    const isCrease = (a, b) => limits.some((limit) => [a, b].every((point) => Math.abs(valueAt(limit, point)) < 1e-6));
    for (const piece of pieces.map((each) => clipped(each, limits))) {
      mesh.face(piece.map(base));
      mesh.face(piece.map(far));
      for (const [a, b] of sides(piece)) if (isCrease(a, b)) mesh.line(far(a), far(b));
    }
    for (const [side, following] of rings.flatMap((ring) => sides(sides(ring)))) {
      const left = clipped(side, limits);
      if (left.length < 2) continue;
      const along = (point) => dot([...point, 0], heading(...side));
      const [a, b] = [left.sort((one, other) => along(one) - along(other))[0], left.at(-1)];
      mesh.face([base(a), base(b), far(b), far(a)]);
      mesh.line(base(a), base(b));
      mesh.line(far(a), far(b));
      if (b === side[1] && dot(heading(...side), heading(...following)) < SHARP) mesh.line(base(b), far(b));
    }
  }
}

/** A tube along `path`, with a diameter for each point. Its ends are closed. */
function tube(mesh, path, diameters, count) {
  const steps = path.slice(1).map((point, index) => unit(minus(point, path[index])));
  let sideways = Math.abs(steps[0][0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const rings = path.map((point, index) => {
    const ahead = unit(plus(steps[index - 1] ?? steps[index], steps[index] ?? steps[index - 1]));
    const across = unit(cross(ahead, sideways));
    sideways = cross(across, ahead);
    return circle(0, 0, diameters[index], count).map(([x, y]) => plus(plus(point, sideways, x), across, y));
  });
  for (const [one, next] of sides(rings).slice(0, -1)) {
    sides(one).forEach(([a, b], index) => mesh.face([a, b, next[(index + 1) % count], next[index]]));
  }
  for (const end of [rings[0], rings.at(-1)]) {
    mesh.face(end);
    for (const [a, b] of sides(end)) mesh.line(a, b);
  }
}

function rod(mesh, { path, diameter, flats = ROUND, at = [[0, 0]] }) {
  for (const [x, y] of at) {
    const moved = path.map((point) => plus(point, [x, y, 0]));
    tube(mesh, moved, Array(path.length).fill(diameter), flats);
  }
}

function arrow(mesh, { path, diameter }) {
  const [shaft, tip] = [path.slice(0, -1), path.at(-1)];
  const length = HEAD.length * diameter;
  const back = () => minus(shaft.at(-1), tip);
  while (shaft.length > 1 && Math.hypot(...back()) <= length) shaft.pop();
  const neck = plus(tip, scaled(unit(back()), length));
  rod(mesh, { path: [...shaft, neck], diameter });
  tube(mesh, [neck, tip], [HEAD.width * diameter, 0], ROUND);
}

function line(mesh, { path }) {
  for (const [start, end] of sides(path).slice(0, -1)) mesh.line(start, end);
}

function dimension(mesh, { path: [start, end] }) {
  const along = unit(minus(end, start));
  const across = unit(cross(along, Math.abs(along[2]) > 0.5 ? [0, 1, 0] : [0, 0, 1]));
  mesh.line(start, end);
  for (const tick of [across, cross(along, across)]) {
    for (const point of [start, end]) mesh.line(plus(point, tick, -TICK), plus(point, tick, TICK));
  }
}

const BUILDERS = { prism, body, rod, arrow, line, dimension };

export function meshOf(shapes, look) {
  const mesh = Object.assign(new Mesh(), { look });
  for (const shape of shapes) BUILDERS[shape.kind](mesh, shape);
  return mesh;
}
