// @ts-check
// Who fills the gauge under the pointer, and by how much. It lies over the charts, so that it covers no client.
import { make } from "../dom.js";
import { counted, together } from "../words.js";

/** @import { Reading } from "../protocol.js" */

const ROW = 21; // pixels, as in the style sheet
const HEADING = 30;
const LEAST_ROWS = 4;

/**
 * The largest parts first, with the smallest as one if they are too many, and then the sum.
 * @param {Reading} reading
 * @param {number} room for so many rows
 * @returns {string[][]}
 */
export function payerRows({ payers, amounts }, room) {
  const parts = payers.map((i, n) => ({ who: `Client ${i + 1}`, part: amounts[n] })).sort((a, b) => b.part - a.part);
  if (parts.length > room - 1) {
    const rest = parts.splice(room - 2);
    parts.push({ who: counted(rest.length, "other"), part: rest.reduce((sum, { part }) => sum + part, 0) });
  }
  const total = amounts.reduce((sum, part) => sum + part, 0);
  const written = together(total);
  // Each part is the step between two rounded running sums, so that the parts add up.
  let sum = 0;
  const rows = parts.map(({ who, part }) => {
    sum += part;
    return [who, written.parts(sum - part, sum)[1]];
  });
  return rows.length > 1 ? [...rows, ["Together", written(total)]] : rows;
}

export class Payers {
  element = make("div", { class: "mfl-payers", "data-testid": "payers", hidden: "" });
  /** @type {number[] | undefined} */
  #shown;

  /** @param {(Reading & {name: string}) | null} reading */
  show(reading) {
    if (reading?.amounts === this.#shown) return;
    this.#shown = reading?.amounts;
    this.element.hidden = !reading?.amounts.length;
    if (!reading?.amounts.length) return;
    const room = Math.max(LEAST_ROWS, Math.floor((this.element.clientHeight - HEADING) / ROW));
    const rows = payerRows(reading, room).map(([who, part]) => make("p", {}, make("span", {}, who), part));
    this.element.replaceChildren(make("b", {}, `Who fills the ring of ${reading.name}`), ...rows);
  }
}
