// @ts-check
// A table to edit. Its rows are made as they are scrolled to, since there may be thousands.
import { make } from "../../../board/web/dom.js";
import { untold } from "./controls.js";
import { labelled } from "./view.js";

/** @import { Grid } from "../messages.js" */
/** @import { Context, View } from "./view.js" */

const ROWS_AT_ONCE = 40;
/** @type {Record<string, string>} */
const INPUTS = { boolean: "checkbox", string: "text" };

/** @param {Grid} part @param {Context} context @returns {View<Grid>} */
export function grid({ key, label, columns }, context) {
  /** @type {Record<number, Record<string, unknown>>} */
  const edits = {};
  const count = columns[0][1].length;

  /** @param {number} row @param {string} heading @param {unknown} value */
  function cell(row, heading, value) {
    const type = INPUTS[typeof value] ?? "number";
    function tell() {
      if (!untold.delete(input)) return;
      const values = { checkbox: input.checked, text: input.value, number: input.valueAsNumber };
      edits[row] = { ...edits[row], [heading]: values[/** @type {keyof typeof values} */ (type)] };
      context.use(key, edits);
    }
    const name = `${label}, row ${row + 1}: ${heading}`;
    const oninput = () => untold.set(input, tell);
    const input = make("input", { type, step: "any", "aria-label": name, oninput, onchange: tell });
    return make("td", {}, Object.assign(input, type === "checkbox" ? { checked: value } : { value: value ?? "" }));
  }

  function extend() {
    const end = Math.min(count, body.rows.length + ROWS_AT_ONCE);
    for (let row = body.rows.length; row < end; row++) {
      const cells = columns.map(([heading, values]) => cell(row, heading, values[row]));
      body.append(make("tr", {}, make("th", { scope: "row" }, String(row + 1)), ...cells));
    }
  }

  const head = make("tr", {}, make("td"), ...columns.map(([heading]) => make("th", { scope: "col" }, heading)));
  const body = make("tbody");
  const onscroll = () => frame.scrollHeight - frame.scrollTop < 2 * frame.clientHeight && extend();
  const frame = make("div", { class: "grid", onscroll }, make("table", {}, make("thead", {}, head), body));
  extend();
  return { element: make("div", { class: "field" }, labelled("strong", label), frame), show() {} };
}
