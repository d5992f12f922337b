// @ts-check
// The keys that work anywhere on a page with a stage, unless a control or a dialog has a use for them.

/** @import { Stage } from "../stage.js" */

const CONTROLS = "input, textarea, select, [contenteditable], [role=listbox], [role=slider], [role=radiogroup]";
// Only these have an undo of their own.
const TYPED_IN = "input:not([type=range], [type=checkbox], [type=radio]), textarea, [contenteditable]";

/**
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 */
export function pressKey(stage, event) {
  const { target } = event;
  const { picture, grid, player } = stage;
  if (!picture || !(target instanceof Element) || event.altKey || event.defaultPrevented) return;
  if (document.querySelector("[role=dialog], dialog[open]")) return;
  const control = event.ctrlKey || event.metaKey;
  if (target !== player.slider && target.closest(control ? TYPED_IN : CONTROLS)) return;
  if (event.key === " " && target.closest("button, a, summary") && reachedByKeyboard) return;
  const first = grid.panels.find((panel) => panel.board && !panel.element.hidden);
  const view = first && {
    "+": () => grid.zoom(first, 1.5),
    "=": () => grid.zoom(first, 1.5),
    "-": () => grid.zoom(first, 1 / 1.5),
    0: () => grid.fit(),
    b: () => stage.pointer.enter(first),
  };
  /** @type {Record<string, () => void>} */
  const keys = {
    ...view,
    ...(picture.player && !picture.player.locked && player.keys),
    ...stage.toolbar.keys,
    ...stage.commands.keys,
  };
  for (const [key, action] of Object.entries(picture.keys)) keys[key] = () => stage.press(action);
  const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const chord = control ? `Ctrl+${name === "z" && event.shiftKey ? "y" : name}` : name;
  if (!Object.hasOwn(keys, chord)) return;
  event.preventDefault();
  keys[chord]();
}

// Space presses a button that was tabbed to, but plays after one was clicked. :focus-visible cannot tell them
// apart, since the key press itself turns it on.
let reachedByKeyboard = false;
document.addEventListener("pointerdown", () => (reachedByKeyboard = false), true);
document.addEventListener("keydown", ({ key }) => (reachedByKeyboard ||= key === "Tab"), true);
