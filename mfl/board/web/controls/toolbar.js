// The row above the board: the tools, the actions on the scenario, and a page's own buttons.
import { button, iconButton, make } from "../dom.js";

const TOOLS = {
  client: ["+ Client", "Click to drop a client"],
  facility: ["+ Facility", "Click to place a facility, or on one to edit it"],
  move: ["Move or edit", "Drag to move, click to edit"],
  erase: ["Erase", "Click to erase"],
  pick: ["Click to fail", "Click again to repair"],
  region: ["Fail a region", "Drag a circle from its centre"],
};

const KEYS = [
  ["Space", "play or pause"],
  ["← →", "previous and next; also Page Up and Page Down"],
  ["Home, End", "first and last client"],
  ["[ ]", "slower and faster"],
  ["1 2 3 4", "choose a tool"],
  ["S", "shade where the next client would open a facility"],
  ["Ctrl+Z, Ctrl+Y", "undo and redo"],
  ["+ − 0", "zoom in, out, and to everything"],
  ["B", "go to the board, and then:"],
  ["Arrows", "move the crosshair; with Shift, finely"],
  ["F, C", "go to the next facility or client"],
  ["Enter", "use the tool"],
  ["M", "pick up; Enter puts down"],
  ["Delete, Esc", "erase; leave the board"],
];

export class Toolbar {
  element = make("div", { class: "mfl-row mfl-toolbar" });
  tools = new Map();

  constructor(stage) {
    this.stage = stage;
  }

  show({ tools, actions, can_undo, can_redo, ground }, board) {
    const spatial = board?.spatial;
    const usable = tools.filter((tool) => spatial || !["client", "facility"].includes(tool));
    const offered = actions.filter((action) => spatial || !["drop", "shade"].includes(action));
    // Another scenario starts with the tool that it needs first.
    if (!usable.includes(this.tool) || ground !== this.ground) {
      this.tool = usable.includes("facility") && !board.facilities.length ? "facility" : usable[0];
    }
    this.ground = ground;
    const shape = [usable, offered].join();
    if (shape !== this.shape) this.build(usable, offered);
    this.shape = shape;
    this.choose(this.tool);
    if (this.undo) [this.undo.disabled, this.redo.disabled] = [!can_undo, !can_redo];
  }

  build(tools, actions) {
    const send = (edit) => () => this.stage.send(edit);
    const press = (action) => () => this.stage.press(action);
    const group = (label, ...buttons) =>
      make("div", { class: "mfl-group", role: "group", "aria-label": label }, ...buttons);
    const choice = (tool, n) => button(TOOLS[tool][0], () => this.choose(tool), `${TOOLS[tool][1]} (${n + 1})`);
    this.tools = new Map(tools.length > 1 ? tools.map((tool, n) => [tool, choice(tool, n)]) : []);
    const parts = this.tools.size ? [group("Tool", ...this.tools.values())] : [];
    if (actions.includes("drop")) {
      const drop = (count) => button(`+${count}`, send({ type: "drop", count }), `Drop ${count} at random`);
      parts.push(group("Random clients", ...[1, 10, 100].map(drop)));
    }
    this.undo = null;
    if (actions.includes("history")) {
      this.undo = iconButton("undo", "Undo", "Ctrl+Z", press("undo"));
      this.redo = iconButton("redo", "Redo", "Ctrl+Y", press("redo"));
      parts.push(group("History", this.undo, this.redo));
    }
    if (actions.includes("clear")) parts.push(button("Clear clients", press("clear")));
    const tip = "Shade the plane by which facility the next client would open there (S)";
    this.shade = actions.includes("shade") ? button("What opens next?", () => this.toggleShade(), tip) : null;
    this.shade?.setAttribute("aria-pressed", this.stage.questions.shading);
    if (this.shade) parts.push(this.shade);
    if (actions.includes("keys")) parts.push(keysButton());
    this.element.replaceChildren(...parts);
  }

  toggleShade() {
    const { questions } = this.stage;
    questions.shading = !questions.shading;
    this.shade.ariaPressed = String(questions.shading);
    this.stage.redraw();
  }

  choose(tool) {
    this.tool = tool;
    for (const [name, element] of this.tools) element.ariaPressed = String(name === tool);
    this.stage.root.dataset.tool = tool ?? "";
  }

  get keys() {
    const choices = [...this.tools.keys()].map((tool, n) => [String(n + 1), () => this.choose(tool)]);
    const history = this.undo && {
      "Ctrl+z": () => this.stage.press("undo"),
      "Ctrl+y": () => this.stage.press("redo"),
    };
    return { ...Object.fromEntries(choices), ...history, ...(this.shade && { s: () => this.toggleShade() }) };
  }
}

function keysButton() {
  const rows = KEYS.flatMap(([keys, what]) => [make("dt", {}, keys), make("dd", {}, what)]);
  const list = make("div", { popover: "auto", class: "mfl-keys" }, make("dl", {}, ...rows));
  const opener = button("Keys", () => {});
  opener.popoverTargetElement = list;
  return make("div", {}, opener, list);
}
