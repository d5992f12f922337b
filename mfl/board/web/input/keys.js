// The keys that work anywhere on a page with a stage, unless a control or a dialog has a use for them.
const CONTROLS = "input, textarea, select, [contenteditable], [role=listbox], [role=slider], [role=radiogroup]";

export function pressKey(stage, event) {
  const { target } = event;
  const { picture, grid, player } = stage;
  if (!picture || event.altKey || event.defaultPrevented || document.querySelector("[role=dialog]")) return;
  if (target !== player.slider && target.closest(CONTROLS)) return;
  if (event.key === " " && target.closest("button, a, summary") && reachedByKeyboard) return;
  const first = grid.panels.find((panel) => panel.board && !panel.element.hidden);
  const view = first && {
    "+": () => grid.zoom(first, 1.5),
    "=": () => grid.zoom(first, 1.5),
    "-": () => grid.zoom(first, 1 / 1.5),
    0: () => grid.fit(),
    b: () => stage.pointer.enter(first),
  };
  const keys = {
    ...view,
    ...(picture.player && !picture.locked && player.keys),
    ...stage.toolbar.keys,
    ...stage.commands.keys,
  };
  for (const [key, action] of Object.entries(picture.keys)) keys[key] = () => stage.press(action);
  const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const chord = event.ctrlKey || event.metaKey ? `Ctrl+${name === "z" && event.shiftKey ? "y" : name}` : name;
  if (!Object.hasOwn(keys, chord)) return;
  event.preventDefault();
  keys[chord]();
}

// Space presses a button that was tabbed to, but plays after one was clicked. :focus-visible cannot tell them
// apart, since the key press itself turns it on.
let reachedByKeyboard = false;
document.addEventListener("pointerdown", () => (reachedByKeyboard = false), true);
document.addEventListener("keydown", ({ key }) => (reachedByKeyboard ||= key === "Tab"), true);
