// @ts-check
// What the drawers of all parts share.
import { make } from "../../../board/web/dom.js";
import { writeMarkdown } from "./markdown.js";

/**
 * @typedef {object} Context
 * @property {string} screen whose board the page shows
 * @property {(key: string, value: unknown) => void} use tells the engine of a press, or of a new value
 */

/**
 * A part on the page. It is kept for as long as its key and its look are, so it does not lose the focus.
 * @template P
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(part: P) => void} show
 */

let ids = 0;
export const newId = () => `part-${++ids}`;

/** Calls `act` only with a value that differs from the last. @template T @param {(value: T) => void} act */
export function onChange(act) {
  let last = "";
  return (/** @type {T} */ value) => {
    const now = JSON.stringify(value);
    if (now !== last) act(value);
    last = now;
  };
}

/** @param {string} tag @param {string} text Markdown @returns {HTMLElement} */
export function labelled(tag, text, attributes = {}) {
  const element = make(tag, attributes);
  writeMarkdown(element, text, true);
  return element;
}

/** A question mark that shows Markdown while it has the pointer or the focus. */
export function helpMark() {
  const tip = make("div", { role: "tooltip", id: newId() });
  const mark = make("button", { type: "button", "aria-label": "Help", "aria-describedby": tip.id }, "?");
  const element = make("div", { class: "help" }, mark, tip);
  const place = () => {
    const { left, bottom } = mark.getBoundingClientRect();
    tip.style.left = `${Math.max(8, Math.min(left - 20, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${Math.max(8, Math.min(bottom, innerHeight - tip.offsetHeight - 8))}px`;
  };
  for (const name of ["pointerenter", "focus"]) mark.addEventListener(name, place);
  mark.addEventListener("click", () => mark.focus()); // Safari does not
  const show = onChange((/** @type {string} */ text) => {
    element.hidden = !text;
    writeMarkdown(tip, text);
  });
  return { element, show };
}

/** A control under its label. @param {string} label @param {HTMLElement} control */
export function field(label, control) {
  control.id ||= newId();
  const help = helpMark();
  const heading = make("div", { class: "heading" }, labelled("label", label, { for: control.id }), help.element);
  return { element: make("div", { class: "field" }, heading, control), heading, showHelp: help.show };
}
