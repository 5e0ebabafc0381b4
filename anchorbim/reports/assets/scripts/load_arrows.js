// A load as arrows: a straight one for each force, and one that turns about its axis for each moment.

import { arrow, part, rod } from "./shapes.js";
import { AXES, plus } from "./vectors.js";

// In lengths of a force's arrow.
const SHAFT = 0.045;
const THIN = 0.012;
const RADIUS = 0.27;
const MOMENT_AT = [1, 1, 0.6]; // along each axis

const ARC = Array.from({ length: 15 }, (_, index) => 20 * index); // degrees
const ARC_STARTS = [-50, -140, -18]; // the gap lies below, or faces the first view

/** The arrows start `above` the plate's top at `over`, clear of the profile. A thin rod leads down to the plate. */
export function loadPart({ title, at, forces, moments }, over, above, length) {
  const origin = [...at, over + above];
  const [shapes, labels] = [[rod([[...at, over], origin], THIN * length)], []];
  const add = ([drawn, place], text) => {
    shapes.push(...drawn);
    labels.push([place, text]);
  };
  for (const axis of [2, 0, 1].filter((each) => forces[each])) {
    const [sign, text] = forces[axis];
    add(force(origin, axis, sign, length), text);
  }
  for (const axis of [0, 1, 2].filter((each) => moments[each])) {
    const [sign, text] = moments[axis];
    const side = axis < 2 && forces[axis]?.[0] > 0 ? -1 : 1; // the half of its axis that the shear leaves free
    add(moment(origin, axis, sign, side, length), text);
  }
  return part("load", title, shapes, labels);
}

/** Its shapes, and the place of its label. Compression comes down from above. Every other force leaves the origin. */
function force(origin, axis, sign, length) {
  const isCompression = axis === 2 && sign < 0;
  const far = moved(origin, axis, isCompression ? length : sign * length);
  return [[arrow(isCompression ? [far, origin] : [origin, far], SHAFT * length)], far];
}

/** By the right-hand rule, a positive moment turns the next axis towards the one after it. */
function moment(origin, axis, sign, side, length) {
  const [centre, radius] = [moved(origin, axis, side * MOMENT_AT[axis] * length), RADIUS * length];
  const angles = ARC.map((degrees) => ((ARC_STARTS[axis] + degrees) * Math.PI) / 180);
  const arc = angles.map((angle) => moved(centre, axis, 0, radius * Math.cos(angle), radius * Math.sin(angle)));
  const end = moved(centre, axis, side * radius);
  const shapes = [arrow(sign > 0 ? arc : arc.reverse(), 0.8 * SHAFT * length), rod([origin, end], THIN * length)];
  return [shapes, axis < 2 ? end : moved(centre, axis, 0, -0.85 * radius, -0.55 * radius)];
}

/** By the first step along the axis, and by the others along the axes that follow it. */
const moved = (point, axis, ...steps) => steps.reduce((at, step, later) => plus(at, AXES[(axis + later) % 3], step), point);
