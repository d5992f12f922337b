// A page's own buttons, each of which does one action, and the pseudocode that some pages show.
import { button, make, write } from "../dom.js";

const isButton = (item) => item.action !== null || item.seek !== null;

export class Commands {
  element = make("div", { class: "mfl-row" });
  items = [];

  constructor(stage) {
    this.stage = stage;
  }

  /** An item has a `label`; with an `action` or a `seek` it is a button, and `keys` press it too. */
  show(items) {
    this.items = items;
    // Buttons are kept while the row has the same shape, so that the focus stays where it is.
    const shape = items.map((item) => isButton(item)).join();
    if (shape !== this.shape) {
      const part = (item, n) => (isButton(item) ? button("", () => this.press(this.items[n])) : make("span"));
      this.element.replaceChildren(...items.map(part));
      this.shape = shape;
    }
    items.forEach((item, n) => {
      const element = this.element.children[n];
      write(element, item.label);
      element.className = item.primary ? "mfl-primary" : "";
      element.ariaDisabled = item.disabled ? "true" : null;
      element.ariaPressed = item.pressed === null ? null : String(item.pressed);
    });
  }

  press(item) {
    // An answer that is on its way may enable it, and the server ignores what it cannot do.
    if (item.action && (!item.disabled || this.stage.pending.length)) this.stage.press(item.action);
    else if (!item.action && !item.disabled) this.stage.playback.jump(item.seek, 0);
  }

  get keys() {
    return Object.fromEntries(this.items.flatMap((item) => item.keys.map((key) => [key, () => this.press(item)])));
  }
}

/** `code` has headed blocks of lines, and names the `lit` one. */
export function showCode(element, code) {
  const line = ([name, text]) => make("li", { "aria-current": name === code.lit && "step" }, text);
  const blocks = Object.entries(code?.blocks ?? {});
  element.replaceChildren(
    ...blocks.flatMap(([heading, lines]) => [
      make("b", {}, heading),
      make("ul", {}, ...Object.entries(lines).map(line)),
    ]),
  );
  // On a screen too low for all the lines, the lit one stays in sight.
  const lit = element.querySelector("[aria-current]");
  if (lit) element.scrollTop = lit.offsetTop + (lit.offsetHeight - element.clientHeight) / 2;
}
