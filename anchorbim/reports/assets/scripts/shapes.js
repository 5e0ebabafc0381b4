// The few shapes that a fastening is built of, which `meshes.js` turns into triangles. Lengths are mm in plate axes.

/** What one switch of the legend shows. The view picks its colours by `name`. A label is [point, text]. */
export const part = (name, title, shapes, labels = []) => ({ name, title, shapes, labels });

/**
 * The area inside an odd number of the rings, between two levels.
 * It may have round `holes`, as [x, y, diameter]. Sides that lie on the box `crop` are open: the thing goes on there.
 */
export const prism = (rings, low, high, more) => ({ kind: "prism", rings, low, high, ...more });

/** It starts from the area at `level`, and reaches along z as far as the least of `slopes`, if that is positive. */
export function body(rings, slopes, level = 0, towards = -1) {
  // A slope that came twice would make its face darker.
  const rounded = slopes.map((slope) => slope.map((each, index) => Number(each.toFixed(index ? 5 : 2))));
  const depths = [...new Map(rounded.map((slope) => [String(slope), slope])).values()];
  return { kind: "body", rings, level, towards, depths };
}

/** It is repeated at each point of `at`. One with `flats` is a nut, and `diameter` runs across its corners. */
export const rod = (path, diameter, at, flats) => ({ kind: "rod", path, diameter, at, flats });

/** A rod along z. */
export const upright = (low, high, diameter, at, flats) => rod([[0, 0, low], [0, 0, high]], diameter, at, flats);

/** It points at the last point. */
export const arrow = (path, diameter) => ({ kind: "arrow", path, diameter });

export const line = (path) => ({ kind: "line", path });

/** A line with a tick at each end. */
export const dimension = (start, end) => ({ kind: "dimension", path: [start, end] });
