// Flat areas. A ring is a list of [x, y], and a slope [a, b, c] is the function a + b x + c y.

export const valueAt = ([a, b, c], [x, y]) => a + b * x + c * y;
export const sides = (ring) => ring.map((start, index) => [start, ring[(index + 1) % ring.length]]);

/** The first of the items for which `measure` is greatest. */
export function greatest(items, measure) {
  const sizes = items.map(measure);
  return items[sizes.indexOf(sizes.reduce((most, size) => Math.max(most, size)))];
}

/** Left, bottom, right and top. */
export function bounds(points) {
  return [-1, 1].flatMap((way) => [0, 1].map((axis) => greatest(points, (point) => way * point[axis])[axis]));
}

/** By Andrew's monotone chain. */
export function convexHull(points) {
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const half = (ordered) => {
    const chain = [];
    for (const point of ordered) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.reverse())];
}

export function circle(x, y, diameter, count) {
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  return angles.map((angle) => [x + (diameter / 2) * Math.cos(angle), y + (diameter / 2) * Math.sin(angle)]);
}

/** The area inside an odd number of the rings, as trapezoids. */
export function trapezoids(rings) {
  const rising = rings.flatMap(sides).map(([a, b]) => (a[1] < b[1] ? [a, b] : [b, a]));
  const xAt = ([a, b], y) => a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]);
  const levels = [...new Set(rings.flat().map(([, y]) => y))].sort((a, b) => a - b);
  const found = [];
  const latest = new Map(); // by its left side: a trapezoid grows for as long as it keeps both sides
  for (const [low, high] of sides(levels).slice(0, -1)) {
    const middle = (low + high) / 2;
    const crossed = rising.filter(([a, b]) => a[1] <= low && high <= b[1]);
    crossed.sort((one, other) => xAt(one, middle) - xAt(other, middle));
    for (let index = 0; index + 1 < crossed.length; index += 2) {
      const [left, right, known] = [crossed[index], crossed[index + 1], latest.get(crossed[index])];
      if (known?.right === right && known.high === low) known.high = high;
      else found.push(latest.set(left, { left, right, low, high }).get(left));
    }
  }
  return found.map(({ left, right, low, high }) => [
    [xAt(left, low), low],
    [xAt(right, low), low],
    [xAt(right, high), high],
    [xAt(left, high), high],
  ]);
}

/** The part of a convex polygon where none of the slopes is negative. */
export function clipped(polygon, slopes) {
  const cut = (points, slope) =>
    sides(points).flatMap(([a, b]) => {
      const [here, next] = [valueAt(slope, a), valueAt(slope, b)];
      const share = here / (here - next);
      const crossing = [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
      return [...(here >= 0 ? [a] : []), ...(here * next < 0 ? [crossing] : [])];
    });
  return slopes.reduce(cut, polygon);
}
