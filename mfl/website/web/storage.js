// @ts-check
// What the browser keeps: a student's code for good, and a tab's large board until the tab is closed.

/** @import { Keep } from "./messages.js" */

const [CODE, KEPT] = ["mfl-code", "mfl-kept"];
/** @type {Keep} */
export const NOTHING = { type: "keep", board: null, code: null };

/** Storage may be forbidden, or full. @template T @param {() => T} use @returns {T | null} */
function tried(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

let draft = tried(() => localStorage.getItem(CODE));

export const keptDraft = () => draft;

/** Says whether it is stored. @param {string} text */
export function keepDraft(text) {
  draft = text;
  return tried(() => localStorage.setItem(CODE, text)) !== null;
}

/** @returns {Keep} */
export const keptForReload = () => tried(() => JSON.parse(sessionStorage.getItem(KEPT) ?? "")) ?? NOTHING;

/** @param {Keep} kept */
export function keepForReload(kept) {
  tried(() => sessionStorage.removeItem(KEPT)); // an older board must not stand in for one that does not fit
  tried(() => sessionStorage.setItem(KEPT, JSON.stringify(kept)));
}
