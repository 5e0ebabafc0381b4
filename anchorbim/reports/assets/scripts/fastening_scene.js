// The parts of one fastening in 3D, built from the data of `reports/view3d/fastening.py` when its sheet is opened.

import { bounds, greatest } from "./areas.js";
import { breakoutPart } from "./breakouts.js";
import { loadPart } from "./load_arrows.js";
import { dimension, line, part, prism, upright } from "./shapes.js";
import { anchorParts, attachmentBox, barParts, plateParts, stubHeight } from "./steel.js";

const ARROW = 0.24; // of the picture's size
const STEP = 1.25; // from one length of arrows to the next, so that a small change to the fastening leaves them alone
const CLEAR = 0.5; // of an arrow, from the top of the steel
const DEEPEST_FRAMED = 1.1; // of the picture's size; a thicker member runs out of it
const LOWEST_LABEL = -300; // mm

/** For `FasteningView.show`. `frame` are the points to bring into view. */
export function sceneOf(fastening) {
  const { anchors, plate, attachment, concrete, crop, size, thickness, diameter, depth } = fastening;
  const [, over] = fastening.levels;
  const above = Math.max(stubHeight(attachment), 2 * diameter);
  const deepest = Math.max(depth, concrete.length ? Math.min(thickness, DEEPEST_FRAMED * size) : 0);
  const wanted = ARROW * Math.max(size, 1.5 * (deepest + above));
  const length = Math.round(STEP ** Math.round(Math.log(wanted) / Math.log(STEP)));
  const load = fastening.load && loadPart(fastening.load, over, above + CLEAR * length, length);
  const parts = [
    ...plateParts(fastening),
    ...anchorParts(fastening),
    ...barParts(fastening),
    neighboursPart(fastening),
    ...fastening.breakouts.map((each, index) => breakoutPart(`breakout${index}`, each, thickness)),
    concrete.length && part("concrete", "Concrete", [prism(concrete, -thickness, 0, { crop })]),
    load,
    dimensionsPart(fastening),
  ].filter(Boolean);

  const plan = bounds(concrete.length ? concrete.flat() : [...anchors, ...(plate[0] ?? [])]);
  const frame = boxCorners(plan, -deepest, over + (fastening.isDiameterKnown ? diameter : 0));
  if (attachment.length) frame.push(...boxCorners(attachmentBox(attachment), over + above));
  if (load) {
    const highest = greatest(load.shapes.flatMap((shape) => shape.path), (point) => point[2]);
    frame.push(...load.labels.map(([at]) => at), highest);
  }
  return { parts, frame, up: fastening.up, notes: [...notes(fastening)] };
}

function boxCorners([left, bottom, right, top], ...levels) {
  return [left, right].flatMap((x) => [bottom, top].flatMap((y) => levels.map((z) => [x, y, z])));
}

/** A case holds their anchors and their plate's outline, but nothing of their height. */
function neighboursPart({ neighbours, levels, diameter }) {
  const top = levels[1] + diameter;
  const shapes = neighbours.flatMap((each) => [
    upright(-each.depth, top, each.diameter ?? diameter, each.anchors),
    ...(each.plate?.length ? [line([...each.plate, each.plate[0]].map((point) => [...point, 0]))] : []),
  ]);
  const labels = neighbours.map((each) => [[...greatest(each.anchors, (at) => Math.hypot(...at)), top], each.label]);
  return shapes.length ? part("neighbours", "Neighbours", shapes, labels) : null;
}

/** The depth, the member's thickness and the edge distances. A label is part of the way down, or at the edge. */
function dimensionsPart(fastening) {
  const { anchors, diameter, depth, concrete, thickness } = fastening;
  const [shapes, labels] = [[], []];
  const downwards = (at, length, text) => {
    shapes.push(dimension([...at, 0], [...at, -length]));
    labels.push([[...at, Math.max(-length / 2, LOWEST_LABEL)], text]);
  };
  if (depth && anchors.length) {
    const [x, y] = greatest(anchors, (at) => -at[0] - at[1]);
    downwards([x - 1.5 * diameter, y], depth, fastening.depthLabel);
  }
  if (thickness && concrete.length) {
    downwards(greatest(concrete.flat(), ([x, y]) => x + y), thickness, fastening.thicknessLabel);
  }
  for (const { anchor, edge, label } of fastening.edgeDistances) {
    shapes.push(dimension([...anchor, 0], [...edge, 0]));
    labels.push([[...edge, 0], label]);
  }
  return shapes.length ? part("dimensions", "Dimensions", shapes, labels) : null;
}

function* notes({ concrete, crop, thickness, anchors, isDiameterKnown, load, kind, stated }) {
  const isCropped = (point) => crop.some((at, side) => point[side % 2] === at);
  if (!concrete.length) yield "The concrete's outline is not known.";
  if (concrete.flat().some(isCropped)) yield "The concrete goes on beyond a dashed line.";
  if (concrete.length && !thickness) yield "The thickness is not known.";
  if (anchors.length && !isDiameterKnown) yield "The anchors' diameter is not known.";
  if (load) yield "The load acts on the plate, and is drawn above it.";
  if (kind === "hooked") yield "The hooks may point another way.";
  yield* stated.map((words) => `${words}.`);
}
