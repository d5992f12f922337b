// @ts-check
// A proof: its claim, the list of its steps with the slack of each, and the inequality on show.
import { make, write } from "../dom.js";

/** @import { Chain as Data, ChainStep } from "../protocol.js" */

export class Chain {
  claim = make("span");
  credit = make("small");
  top = make("p", { class: "mfl-claim" }, this.claim, " ", this.credit);
  list = make("div", { class: "mfl-chain", role: "group", "aria-label": "The steps of the proof" });
  left = { words: make("span"), value: make("b") };
  right = { words: make("span"), value: make("b") };
  sign = make("b");
  bar = make("i");
  slack = make("small");
  inequality = make(
    "div",
    { class: "mfl-inequality", "data-testid": "inequality" },
    this.left.words,
    make("p", {}, this.left.value, " ", this.sign, " ", this.right.value),
    this.right.words,
    make("div", {}, make("span", { class: "mfl-slack" }, this.bar), this.slack),
  );
  remark = make("p", { class: "mfl-remark", "data-testid": "remark" });
  choice = make("select", { "aria-label": "Facility of the optimum" });
  picker = make("label", { class: "mfl-picker" }, make("span", {}, "Facility of the optimum"), this.choice);
  #shape = "";
  #facilities = "";

  /** @param {(action: string) => void} press */
  constructor(press) {
    this.press = press;
    this.choice.addEventListener("change", () => {
      press(`facility ${this.choice.value}`);
      this.choice.blur(); // the arrow keys go back to the steps
    });
  }

  /** What a saved picture says under its panels. */
  get lines() {
    if (this.top.hidden) return [];
    const { left, sign, right, remark, top } = this;
    const sides = [left.value, sign, right.value].map((part) => part.textContent).join(" ");
    return [
      top.textContent,
      `${sides}: ${left.words.textContent}, against ${right.words.textContent}.`,
      remark.textContent,
    ];
  }

  /** @param {Data | null} chain */
  show(chain) {
    for (const part of [this.top, this.list, this.inequality, this.remark]) part.hidden = !chain;
    this.picker.hidden = !chain?.picked;
    this.#showSteps(chain);
    if (!chain) return;
    const { shown } = chain;
    const step = chain.parts.flatMap((part) => part.steps)[chain.lit];
    write(this.claim, chain.claim);
    write(this.credit, chain.credit);
    write(this.left.words, shown.left_words);
    write(this.left.value, shown.left);
    write(this.sign, shown.sign);
    write(this.right.value, shown.right);
    write(this.right.words, shown.right_words);
    write(this.slack, shown.slack);
    write(this.remark, shown.remark);
    fill(this.inequality, this.bar, step);
    const facilities = JSON.stringify(chain.facilities);
    if (facilities !== this.#facilities) {
      this.#facilities = facilities;
      const options = Object.entries(chain.facilities).map(([value, name]) => make("option", { value }, name));
      this.choice.replaceChildren(...options);
    }
    this.choice.value = chain.picked;
  }

  /** The rows are kept while the titles are the same, so that the focus stays where it is. @param {Data | null} chain */
  #showSteps(chain) {
    const parts = chain?.parts ?? [];
    const shape = JSON.stringify(parts.map(({ name, steps }) => [name, steps.map((step) => step.title)]));
    if (shape !== this.#shape) {
      this.#shape = shape;
      let count = 0;
      const blocks = parts.map(({ name, steps }) => {
        const heading = this.#button(count, make("b", {}, name));
        const rows = steps.map(({ title }) => {
          const button = this.#button(count++, title, make("span", { class: "mfl-slack" }, make("i")));
          return make("li", { "data-testid": "proof-step" }, button);
        });
        return make("section", {}, heading, make("ol", {}, ...rows));
      });
      this.list.replaceChildren(...blocks);
    }
    const rows = this.list.querySelectorAll("li");
    parts
      .flatMap((part) => part.steps)
      .forEach((step, n) => {
        Object.assign(rows[n].dataset, { left: step.left, right: step.right });
        fill(rows[n], rows[n].querySelector("i"), step);
        if (n === chain?.lit) rows[n].setAttribute("aria-current", "step");
        else rows[n].removeAttribute("aria-current");
      });
    // Only the part with the lit step is unfolded. On a screen too low for it, that step stays in sight.
    const lit = this.list.querySelector("[aria-current]");
    for (const block of this.list.children) {
      block.firstChild.setAttribute("aria-expanded", block.contains(lit));
      block.lastChild.hidden = !block.contains(lit);
    }
    if (lit) this.list.scrollTop = lit.offsetTop + (lit.offsetHeight - this.list.clientHeight) / 2;
  }

  /**
   * @param {number} position
   * @param {(string | Element)[]} children
   */
  #button(position, ...children) {
    return make("button", { type: "button", onclick: () => this.press(`step ${position}`) }, ...children);
  }
}

/**
 * @param {HTMLElement} element
 * @param {HTMLElement} bar
 * @param {ChainStep} step
 */
function fill(element, bar, { share, standing }) {
  element.dataset.standing = standing;
  bar.style.width = `${100 * share}%`;
}
