// A page's own buttons, each of which sends one edit, and the pseudocode that some pages show.
import { button, make, write } from "../dom.js";

export class Commands {
  element = make("div", { class: "mfl-row" });
  items = [];

  constructor(stage) {
    this.stage = stage;
  }

  /** An item has a `label`; with an `edit` or a `seek` it is a button, and `keys` press it too. */
  show(items = []) {
    this.items = items;
    // Buttons are kept while the row has the same shape, so that the focus stays where it is.
    const shape = items.map((item) => "edit" in item || "seek" in item).join();
    if (shape !== this.shape) {
      const part = (item, n) =>
        "edit" in item || "seek" in item ? button("", () => this.press(this.items[n])) : make("span");
      this.element.replaceChildren(...items.map(part));
      this.shape = shape;
    }
    items.forEach((item, n) => {
      const element = this.element.children[n];
      write(element, item.label);
      element.className = item.primary ? "mfl-primary" : "";
      element.ariaDisabled = item.disabled ? "true" : null;
      element.ariaPressed = item.pressed === undefined ? null : String(item.pressed);
    });
  }

  press(item) {
    if (item.edit && (!item.disabled || this.stage.pending.length)) this.stage.send(item.edit);
    else if (!item.edit && !item.disabled) this.stage.player.jump(item.seek, 0);
  }

  get keys() {
    return Object.fromEntries(
      this.items.flatMap((item) => (item.keys ?? []).map((key) => [key, () => this.press(item)])),
    );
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
}
