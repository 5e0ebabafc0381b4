// The plate with its grout, what is welded to it, the anchors and the bars.

import { bounds } from "./areas.js";
import { part, prism, rod, upright } from "./shapes.js";

// Proportions of a picture, in diameters of the anchor. No check uses them.
const NUT = { width: 1.75, height: 0.8, flats: 6 };
const WASHER = { width: 1.9, height: 0.18 };
const HEAD = { width: 2, height: 0.5 };
const SLEEVE = { width: 1.2, height: 1.3 };
const PROTRUSION = 1.4;
const HOOK = 4;

const STUB = 0.6; // of the attachment's width: how much of an endless member is shown
const TALLEST_STUB = 1.5; // of that width
const MOST_NUMBERED = 16;

export function* plateParts(fastening) {
  const { plate, holes, isGrouted, attachment, key } = fastening;
  const [under, over] = fastening.levels;
  if (plate.length) {
    yield part("plate", "Plate", [prism(plate, under, over, { holes })]);
    if (isGrouted && under > 0) yield part("grout", "Grout", [prism([plate[0]], 0, under)]);
  }
  if (attachment.length) {
    const stub = stubHeight(attachment);
    const shapes = attachment.map(({ rings, height }) => prism(rings, over, over + Math.min(height ?? stub, stub)));
    yield part("attachment", shapes.length > 1 ? "Profile and stiffeners" : "Profile", shapes);
  }
  if (key) yield part("key", "Shear key", [prism(key.rings, under - key.depth, under)]);
}

export const attachmentBox = (attachment) => bounds(attachment.flatMap(({ rings }) => rings.flat()));

/** How much of the attachment is shown: the stiffeners whole, and enough to see that the member goes on. */
export function stubHeight(attachment) {
  if (!attachment.length) return 0;
  const [left, bottom, right, top] = attachmentBox(attachment);
  const width = Math.max(right - left, top - bottom);
  const heights = attachment.map(({ height }) => height ?? 0);
  const highest = Math.max(...heights);
  return Math.min(heights.every(Boolean) ? highest : Math.max(STUB * width, 1.25 * highest), TALLEST_STUB * width);
}

export function* anchorParts(fastening) {
  const { anchors, inTension, diameter, levels, isFlush } = fastening;
  const top = levels[1] + (isFlush ? 0 : PROTRUSION * diameter);
  const others = inTension.includes(true) ? "Other anchors" : "Anchors";
  for (const [name, title, isPulled] of [["pulled", "Anchors in tension", true], ["anchors", others, false]]) {
    const indices = [...anchors.keys()].filter((index) => Boolean(inTension[index]) === isPulled);
    if (!indices.length) continue;
    const shapes = [...anchorShapes(fastening, indices.map((index) => anchors[index]), top)];
    const numbered = anchors.length <= MOST_NUMBERED ? indices : [];
    yield part(name, title, shapes, numbered.map((index) => [[...anchors[index], top], String(index + 1)]));
  }
}

function* anchorShapes(fastening, at, top) {
  const { kind, diameter: d, headArea, hook } = fastening;
  const [tip, under, over] = [-fastening.depth, ...fastening.levels];
  const piece = (from, { width, height, flats }, way = 1) => upright(from, from + way * height * d, width * d, at, flats);
  yield upright(tip, top, d, at);
  if (fastening.isDiameterKnown && !fastening.isFlush) {
    yield piece(over, WASHER);
    yield piece(over + WASHER.height * d, NUT);
  }
  if (!fastening.isGrouted && under >= NUT.height * d) yield piece(under, NUT, -1);
  if (kind === "headed") {
    const width = headArea ? Math.sqrt(1 + ((4 / Math.PI) * headArea) / d ** 2) : HEAD.width;
    yield piece(tip, { ...HEAD, width }, -1);
  } else if (kind === "mechanical") {
    yield piece(tip, SLEEVE);
  } else if (kind === "hooked") {
    const bend = [[0, 0, tip + d / 2], [0.15 * d, 0, tip - 0.2 * d], [d, 0, tip - d / 2]];
    yield rod([...bend, [d / 2 + (hook || HOOK * d), 0, tip - d / 2]], d, at);
  }
}

export function* barParts({ legs, isReinforced }) {
  if (!legs.length) return;
  const bars = new Map(legs.map(({ path, diameter }) => [String([path, diameter]), rod(path, diameter)]));
  yield part("bars", "Bars of the model", [...bars.values()]);
  const counts = isReinforced ? "count" : "would count";
  for (const [name, isCounted, words] of [["legs", true, counts], ["idle", false, "do not count"]]) {
    // A little thicker than its bar, which would otherwise show through.
    const shapes = legs.filter((leg) => leg.counted === isCounted).map((leg) => rod(leg.inside, 1.2 * leg.diameter));
    if (shapes.length) yield part(name, `Length l1 of legs that ${words}`, shapes);
  }
}
