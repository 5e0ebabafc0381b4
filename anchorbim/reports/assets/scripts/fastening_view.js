// One fastening in 3D, from the scene that `fastening_scene.js` makes.

import { drawLabels } from "./annotations.js";
import { checkbox, element } from "./dom.js";
import { meshOf } from "./meshes.js";
import { Stage } from "./stage.js";
import { AXES, cross, plus, unit } from "./vectors.js";

// The colours follow those of the plan and the section.
const LOOKS = {
  concrete: { fill: "#cfcabd", opacity: 0.16, line: "#6f6a5e" },
  grout: { fill: "#d9cfb4", opacity: 0.55, line: "#8a8068" },
  plate: { fill: "#b9c7d6", line: "#34475c" },
  attachment: { fill: "#8fa3ba", line: "#26364a" },
  anchors: { fill: "#f2f3f5", line: "#59636e" },
  pulled: { fill: "#78828e", line: "#1f2328" },
  key: { fill: "#7fc8a9", line: "#0b5d3b" },
  bars: { fill: "#aab2bb" },
  legs: { fill: "#2e9e4f" },
  idle: { fill: "#b48ad8" },
  neighbours: { fill: "#b9a3d6", line: "#6b3fa0", text: "#6b3fa0" },
  breakout0: { fill: "#f0a030", opacity: 0.24, line: "#a85f00" },
  breakout1: { fill: "#30a0c0", opacity: 0.2, line: "#0a6580" },
  load: { fill: "#e0352b", text: "#b3261e", bold: true },
  dimensions: { line: "#0b57a4", text: "#0b57a4" },
};

export class FasteningView extends Stage {
  #scene = null;
  #asBuilt = false;
  #instead = element("div", "view-instead");

  constructor(container, { inScrollingPage = false } = {}) {
    super(container, ["x", "y", "z"], inScrollingPage);
    this.root.append(this.#instead);
  }

  /** The camera and the switches stay as they are, unless `reset` frames anew. `fallback` stands in without WebGL. */
  show(scene, { reset = false, fallback } = {}) {
    this.#scene = this.is3d ? scene : null;
    this.root.classList.toggle("flat", !this.#scene);
    const why = scene ? "This browser has no WebGL, so there is no 3D view." : "The geometry is not known.";
    this.#instead.replaceChildren(this.#scene ? "" : (fallback ?? element("p", "view-note", why)));
    if (!this.#scene) return;
    const parts = scene.parts.map((part) => ({
      ...part,
      look: LOOKS[part.name],
      meshes: [meshOf(part.shapes, LOOKS[part.name])],
    }));
    const standUp = (isOn) => {
      this.#asBuilt = isOn;
      this.#orient();
      this.reset();
    };
    this.setParts(parts, scene.up ? checkbox(this.#asBuilt, standUp, "Turned as built") : "");
    this.note.textContent = scene.notes.join(" ");
    this.describe(`The fastening in 3D. ${parts.map((part) => part.title).join(", ")}.`);
    this.#orient();
    if (reset) this.fit();
  }

  #orient() {
    const { camera } = this;
    const up = this.#asBuilt && this.#scene.up;
    if (up) {
      // The front view faces a plate on a wall.
      const ahead = Math.abs(up[2]) > 0.99 ? cross(up, AXES[0]) : plus([0, 0, -1], up, up[2]);
      camera.ground = [unit(cross(ahead, up)), unit(ahead), unit(up)];
    } else {
      camera.ground = AXES;
    }
    camera.look(camera.azimuth, camera.elevation);
  }

  inFrame() {
    return this.#scene?.frame ?? [];
  }

  annotate(pen) {
    const labelled = this.shownParts.sort((one, other) => Boolean(other.look.bold) - Boolean(one.look.bold));
    const labels = labelled.flatMap(({ labels, look }) =>
      labels.map(([at, text]) => ({ at, text, colour: look.text, bold: look.bold })),
    );
    drawLabels(pen, this.camera, labels, this.camera.project([0, 0, 0])[0] + 1);
  }
}
