// The idealised body that a check's breakout area stands for (EN 1992-4, Figures 7.3 and 7.12).

import { convexHull, greatest, sides } from "./areas.js";
import { body, part, prism } from "./shapes.js";

/** In plan the bodies cover the check's areas, so edges and openings cut them as they cut those. */
export function breakoutPart(name, { title, areas, wedge, cones, angle, isPunching }, thickness) {
  const face = isPunching ? [-thickness, 1] : [0, -1]; // punching breaks out of the far one
  const shapes = areas.flatMap((rings, index) => {
    if (wedge) return body(rings, wedgeSlopes(wedge, areas.map(([outline]) => outline), thickness));
    if (cones) return cones[index].map((cone) => body(rings, coneSlopes(cone, angle), ...face));
    return prism(rings, 0, 0);
  });
  return part(name, title, shapes);
}

/** Flat between the tips, and rising from them to the sides of their squares, whose half side is `reach`. */
function coneSlopes({ tips, depth, reach }, degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  const directions = [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos], ...normals(convexHull(tips))];
  const rising = directions.map(([x, y]) => {
    const fall = depth / (reach * (Math.abs(x * cos + y * sin) + Math.abs(y * cos - x * sin)));
    return [depth + fall * farthest(tips, x, y), -fall * x, -fall * y];
  });
  return [[depth, 0, 0], ...rising];
}

/** From the row at the face down to `spread` times c1 at the edge, or to the far face. */
function wedgeSlopes({ row, c1, spread }, outlines, thickness) {
  const whole = outlines.flat();
  // The area starts at the row and ends c1 ahead of it. Of equal sides, the longest is the edge.
  const misfit = ([x, y, length]) => {
    const start = farthest(row, x, y);
    const [behind, ahead] = [start + farthest(whole, -x, -y), farthest(whole, x, y) - start];
    return Math.abs(behind) + (c1 ? Math.abs(ahead - c1) : 0) - 1e-3 * length;
  };
  const [x, y] = greatest(outlines.flatMap(normals), (normal) => -misfit(normal));
  const slope = [-spread * farthest(row, x, y), spread * x, spread * y];
  return thickness ? [slope, [thickness, 0, 0]] : [slope];
}

/** Both directions across each side, as [x, y, the side's length]. */
function normals(ring) {
  return sides(ring).flatMap(([[x0, y0], [x1, y1]]) => {
    const length = Math.hypot(x1 - x0, y1 - y0);
    return length ? [1, -1].map((way) => [(way * (y1 - y0)) / length, (way * (x0 - x1)) / length, length]) : [];
  });
}

const farthest = (points, dx, dy) => points.reduce((most, [x, y]) => Math.max(most, x * dx + y * dy), -Infinity);
