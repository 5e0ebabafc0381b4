// One fastening's sheet, from the data of `reports/page_data.py`. Each method makes new nodes, for a `.sheet`.

import { statusBadge, utilisationBar } from "./badges.js";
import { element } from "./dom.js";
import { sceneOf } from "./fastening_scene.js";

const UTILISATION = ["span", "Utilisation = action / resistance = "];
const NO_LOAD = "Without a load, only the resistance is known.";

function rich(content, values) {
  if (typeof content === "string") return content;
  if (typeof content === "number") return values[content].startsWith("-") ? `(${values[content]})` : values[content];
  const [tag, ...children] = content;
  if (tag === "status") return statusBadge(children[0]);
  return element(tag, "", ...children.map((child) => rich(child, values)));
}

function line([symbol, formula, numbers, value, unit, clause, note], values) {
  const working = element("td", "w");
  if (formula) working.append("= ", element("span", "formula", rich(formula)));
  if (numbers) working.append(" ", element("span", "numbers", "= ", rich(numbers, values)));
  if (note) working.append(element("small", "", note));
  const result = [element("td", "n", values[value] ?? "–"), element("td", "unit", unit)];
  return element("tr", "", element("td", "", rich(symbol)), working, ...result, element("td", "quiet", clause));
}

export class Sheet {
  #pool;
  #content;
  #level;

  /** `level` is that of the title among the page's headings. */
  constructor({ pool, sheets }, index = 0, level = 2) {
    const [heading, drawings, tables, calculations, appendix, in3d] = sheets[index];
    this.#content = { heading, drawings, tables, calculations, appendix, in3d };
    this.#pool = pool;
    this.#level = level;
  }

  /** For `FasteningView.show`. Null if no geometry is known. */
  get scene() {
    return this.#content.in3d && sceneOf(this.#content.in3d);
  }

  header() {
    const [id, status, subtitle, verdict, reason] = this.#content.heading;
    return element(
      "header",
      status,
      element(`h${this.#level}`, "title", element("span", "", id), statusBadge(status)),
      element("p", "quiet", subtitle),
      element("p", "", verdict),
      element("p", "", reason),
    );
  }

  drawings() {
    const views = element("div", "drawings");
    views.innerHTML = this.#content.drawings.join(""); // escaped where they are drawn
    return views;
  }

  tables() {
    return element("div", "", ...this.#content.tables.map((each) => this.#table(each)));
  }

  appendix() {
    return element("div", "", ...this.#content.appendix.map((each) => this.#table(each)));
  }

  calculations() {
    const all = this.#content.calculations.map((each) => this.#calculation(each));
    return element("section", "", all.length ? this.#heading("Calculations") : "", ...all);
  }

  #heading(words) {
    return element(`h${this.#level + 1}`, "heading", words);
  }

  #table([layout, rows]) {
    const [title, columns, header, note] = this.#pool[layout];
    const heading = (content, index) => element(content ? "th" : "td", columns[index], rich(content));
    const cell = (content, index) =>
      element("td", columns[index], columns[index] === "u" ? utilisationBar(content) : rich(content));
    const grid = element(
      "table",
      "",
      header.length ? element("thead", "", element("tr", "", ...header.map(heading))) : "",
      element("tbody", "", ...rows.map((cells) => element("tr", "", ...cells.map(cell)))),
    );
    return element("section", "", this.#heading(title), grid, element("p", "quiet", note));
  }

  #calculation([title, context, matters, scheme, numbers, verdict]) {
    const values = numbers.split(" ");
    const node = element(
      "details",
      matters ? "matters" : "",
      element("summary", "", element("b", "", title), element("span", "n", verdict.split("= ").pop())),
      element("p", "quiet", context),
      element("table", "", ...this.#pool[scheme].map((step) => line(step, values))),
      element("p", "verdict", verdict ? rich([...UTILISATION, verdict]) : NO_LOAD),
    );
    node.open = matters;
    return node;
  }
}
