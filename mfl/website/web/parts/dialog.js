// @ts-check
// The one dialog that may be open.
import { make } from "../../../board/web/dom.js";
import { Region } from "./region.js";
import { newId } from "./view.js";

/** @import { Window } from "../messages.js" */
/** @import { Context } from "./view.js" */

export class Dialog {
  /** @type {{key: string, element: HTMLDialogElement, region: Region} | null} */
  #open = null;
  #context;
  #dismissed;

  /** @param {Context} context @param {() => void} dismissed */
  constructor(context, dismissed) {
    this.#context = context;
    this.#dismissed = dismissed;
  }

  /** @param {Window | null} wanted */
  draw(wanted) {
    if (this.#open?.key !== wanted?.key) this.#close();
    if (!wanted) return;
    this.#open ??= this.#made(wanted);
    this.#open.region.draw(wanted.parts);
    if (!this.#open.element.open) this.#open.element.showModal();
  }

  /** @param {Window} wanted */
  #made({ key, title, width }) {
    const dismiss = () => {
      this.#close();
      this.#dismissed();
    };
    const [heading, inside] = [make("h2", { id: newId() }, title), make("div", { class: "stack" })];
    const close = make("button", { type: "button", "aria-label": "Close", onclick: dismiss }, "×");
    const top = make("div", { class: "heading" }, heading, close);
    const element = make("dialog", { class: width, "aria-labelledby": heading.id, oncancel: dismiss }, top, inside);
    document.body.append(element);
    return { key, element, region: new Region(inside, this.#context) };
  }

  #close() {
    this.#open?.region.draw([]);
    this.#open?.element.close(); // which gives the focus back
    this.#open?.element.remove();
    this.#open = null;
  }
}
