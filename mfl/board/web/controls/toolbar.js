// @ts-check
// The row above the board: the tools, and the actions on the scenario. The less used ones are folded away.
import { button, iconButton, make } from "../dom.js";

/** @import { Ground, Picture } from "../protocol.js" */
/** @import { Stage } from "../stage.js" */

/** @type {Record<string, [label: string, tip: string]>} */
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
const SHADE_TIP = "Shade the plane by which facility the next client would open there (S)";
const MOST_UNFOLDED = 2; // of the less used controls

let unfolded = false; // outlives a page

export class Toolbar {
  element = make("div", { class: "mfl-row mfl-toolbar" });
  tool = "";
  /** @type {Map<string, HTMLElement>} */
  #tools = new Map();
  #undo = iconButton("undo", "Undo", "Ctrl+Z", () => this.#stage.press("undo"));
  #redo = iconButton("redo", "Redo", "Ctrl+Y", () => this.#stage.press("redo"));
  #shade = button("What opens next?", () => this.#toggleShade(), SHADE_TIP);
  #more = button(
    "More tools",
    () => this.#unfold(!unfolded),
    "Redo, random clients, clearing, zoom, one wide panel, and keys",
  );
  #ground = "";
  #shape = "";
  #stage;

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#shade.ariaPressed = "false";
    this.#unfold(unfolded);
  }

  /**
   * @param {Picture} picture
   * @param {Ground} [board]
   */
  show({ tools: { kinds: tools, actions, can_undo, can_redo }, cue: { ground } }, board) {
    /** @type {string[]} */
    const usable = tools.filter((tool) => board?.spatial || !["client", "facility"].includes(tool));
    const offered = actions.filter((action) => board?.spatial || !["drop", "shade"].includes(action));
    // Another scenario starts with the tool that it needs first.
    if (!usable.includes(this.tool) || ground !== this.#ground) {
      this.tool = usable.includes("facility") && !board?.facilities.length ? "facility" : (usable[0] ?? "");
    }
    this.#ground = ground;
    const shape = [usable, offered].join();
    if (shape !== this.#shape) this.#build(usable, offered);
    this.#shape = shape;
    this.#choose(this.tool);
    [this.#undo.disabled, this.#redo.disabled] = [!can_undo, !can_redo];
  }

  /**
   * @param {string[]} tools
   * @param {string[]} actions
   */
  #build(tools, actions) {
    const choices = tools.map((tool, n) =>
      button(TOOLS[tool][0], () => this.#choose(tool), `${TOOLS[tool][1]} (${n + 1})`),
    );
    this.#tools = new Map(tools.length > 1 ? tools.map((tool, n) => [tool, choices[n]]) : []);
    const drops = [1, 10, 100].map((count) =>
      button(`+${count}`, () => this.#stage.send({ type: "drop", count }), `Drop ${count} at random`),
    );
    const offered = (/** @type {Record<string, HTMLElement>} */ controls) =>
      Object.entries(controls).flatMap(([action, control]) => (actions.includes(action) ? [control] : []));
    const often = offered({ shade: this.#shade, history: this.#undo });
    const seldom = offered({
      history: this.#redo,
      drop: group("Random clients", drops),
      clear: button("Clear clients", () => this.#stage.press("clear")),
      keys: keysButton(),
    });
    if (this.#tools.size) often.unshift(group("Tool", choices));
    if (seldom.length > MOST_UNFOLDED) often.push(this.#more);
    this.element.replaceChildren(...often, ...seldom);
  }

  /** The style sheet hides what follows the button. @param {boolean} open */
  #unfold(open) {
    unfolded = open;
    this.#more.ariaExpanded = String(open);
  }

  #toggleShade() {
    const { questions } = this.#stage;
    questions.shading = !questions.shading;
    this.#shade.ariaPressed = String(questions.shading);
    this.#stage.redraw();
  }

  /** @param {string} tool */
  #choose(tool) {
    this.tool = tool;
    for (const [name, element] of this.#tools) element.ariaPressed = String(name === tool);
    this.#stage.root.dataset.tool = tool;
  }

  /** @returns {Record<string, () => void>} */
  get keys() {
    const choices = [...this.#tools.keys()].map((tool, n) => [String(n + 1), () => this.#choose(tool)]);
    const history = { "Ctrl+z": () => this.#stage.press("undo"), "Ctrl+y": () => this.#stage.press("redo") };
    return {
      ...Object.fromEntries(choices),
      ...(this.#undo.isConnected && history),
      ...(this.#shade.isConnected && { s: () => this.#toggleShade() }),
    };
  }
}

/** @type {(label: string, buttons: HTMLElement[]) => HTMLElement} */
const group = (label, buttons) => make("div", { class: "mfl-group", role: "group", "aria-label": label }, ...buttons);

function keysButton() {
  const rows = KEYS.flatMap(([keys, what]) => [make("dt", {}, keys), make("dd", {}, what)]);
  /** @type {HTMLDialogElement} */
  const list = make(
    "dialog",
    { class: "mfl-keys", "aria-label": "Keys", onclick: () => list.close() },
    make("dl", {}, ...rows),
    button("Close"),
  );
  return make(
    "div",
    {},
    button("Keys", () => list.showModal()),
    list,
  );
}
