// @ts-check
// The parts that are only shown.
import { make } from "../../../board/web/dom.js";
import { writeMarkdown } from "./markdown.js";
import { helpMark, onChange } from "./view.js";

/** @import * as parts from "../messages.js" */
/** @import { Context, View } from "./view.js" */

/** @type {Record<string, string>} */
const HEADINGS = { title: "h1", heading: "h2" };
const ALERTS = ["info", "success", "warning", "error"];

/** @param {parts.Text} part @returns {View<parts.Text>} */
export function text({ look }) {
  if (look === "code") return copyable((part) => part.text);
  const [words, help] = [make(HEADINGS[look] ?? "div"), helpMark()];
  const role = ALERTS.includes(look) ? "alert" : undefined;
  const show = onChange((/** @type {parts.Text} */ part) => {
    if (part.markdown) writeMarkdown(words, part.text, look in HEADINGS);
    else words.replaceChildren(look in HEADINGS ? part.text : make("p", {}, part.text));
    help.show(part.help);
  });
  return { element: make("div", { class: `text ${look}`, role }, words, help.element), show };
}

/** @returns {View<parts.Link>} */
export const link = () => copyable((part) => `${location.origin}${location.pathname}?${part.query}`);

/** @template P @param {(part: P) => string} content @returns {View<P>} */
function copyable(content) {
  const code = make("code");
  async function copy() {
    getSelection()?.selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(code.textContent);
    } catch {
      document.execCommand("copy"); // plain http has no clipboard, and a frame may not use it
    }
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  }
  const button = make("button", { type: "button", onclick: copy }, "Copy");
  const element = make("div", { class: "copyable" }, make("pre", { tabindex: 0 }, code), button);
  return { element, show: onChange((/** @type {P} */ part) => (code.textContent = content(part))) };
}

/** The engine has escaped all that a user wrote. @returns {View<parts.Html>} */
export function html() {
  const element = make("div", { class: "html" });
  return { element, show: onChange((/** @type {parts.Html} */ part) => (element.innerHTML = part.html)) };
}

/** @returns {View<parts.Progress>} */
export function progress() {
  const [bar, words] = [make("progress"), make("span")];
  return {
    element: make("label", { class: "field" }, words, bar),
    show: (part) => ([bar.value, words.textContent] = [part.share, part.text]),
  };
}

/** @param {parts.Canvas} _ @param {Context} context @returns {View<parts.Canvas>} */
export const canvas = (_, context) => ({ element: make("mfl-board", { screen: context.screen }), show() {} });
