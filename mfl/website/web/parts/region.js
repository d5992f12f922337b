// @ts-check
// Draws a list of parts, as mfl/board/parts.py describes them, and changes only what has changed.
import { make } from "../../../board/web/dom.js";
import * as controls from "./controls.js";
import { editor } from "./editor.js";
import { grid } from "./grid.js";
import * as shown from "./shown.js";
import { labelled } from "./view.js";

/** @import { Box, Columns, Fold, Part } from "../messages.js" */
/** @import { Context, View } from "./view.js" */

/** @type {{[Type in Exclude<Part["type"], "Chart">]: (part: Extract<Part, {type: Type}>, context: Context) => View<Extract<Part, {type: Type}>>}} */
const DRAWERS = {
  Text: shown.text,
  Html: shown.html,
  Link: shown.link,
  Progress: shown.progress,
  Canvas: shown.canvas,
  Choice: controls.choice,
  Several: controls.several,
  Toggle: controls.toggle,
  Number: controls.typed,
  Field: controls.typed,
  Button: controls.button,
  Upload: controls.upload,
  Grid: grid,
  Code: editor,
  Box: box,
  Columns: columns,
  Fold: fold,
};

export class Region {
  /** @type {Map<string, View<any>>} */
  #views = new Map();
  #element;
  #context;

  /** @param {HTMLElement} element @param {Context} context */
  constructor(element, context) {
    this.#element = element;
    this.#context = context;
  }

  /** @param {Part[]} parts */
  draw(parts) {
    const wanted = new Map(parts.map((part) => [this.#name(part), part]));
    for (const [name, { element }] of this.#views) {
      if (wanted.has(name)) continue;
      for (const control of controls.untold.keys()) if (element.contains(control)) controls.untold.delete(control);
      this.#views.delete(name);
      element.remove();
    }
    for (const [index, [name, part]] of [...wanted].entries()) {
      const view = this.#views.get(name) ?? /** @type {any} */ (DRAWERS)[part.type](part, this.#context);
      this.#views.set(name, view);
      // A board that is moved starts afresh, and a control loses the focus.
      const there = this.#element.children[index] ?? null;
      if (there !== view.element) this.#element.insertBefore(view.element, there);
      view.show(part);
    }
  }

  /** @param {Part} part */
  #name(part) {
    return [part.key, "look" in part && part.look, part.type === "Canvas" && this.#context.screen].join();
  }
}

/** @param {Box} part @param {Context} context @returns {View<Box>} */
function box({ name, look }, context) {
  const onsubmit = (/** @type {Event} */ event) => event.preventDefault();
  const element =
    look === "form" ? make("form", { class: "row", novalidate: "", onsubmit }) : make("div", { class: look });
  if (name) element.classList.add(`st-key-${name.replace(/[^\w-]/g, "-")}`);
  const region = new Region(element, context);
  return { element, show: ({ parts }) => region.draw(parts) };
}

/** @param {Columns} _ @param {Context} context @returns {View<Columns>} */
function columns(_, context) {
  const element = make("div", { class: "columns" });
  const region = new Region(element, context);
  return {
    element,
    show({ parts, shares }) {
      element.style.setProperty("--shares", parts.map((_, n) => `minmax(0, ${shares[n] ?? 1}fr)`).join(" "));
      region.draw(parts);
    },
  };
}

/** @param {Fold} part @param {Context} context @returns {View<Fold>} */
function fold({ label, look }, context) {
  const inside = make("div", { class: "stack" });
  const region = new Region(inside, context);
  const element = make("details", { open: look === "open" && "" }, labelled("summary", label), inside);
  return { element, show: ({ parts }) => region.draw(parts) };
}
