// The stage's panels: how they are arranged, and the one viewport that they share.
import { make } from "../dom.js";
import { Panel } from "./panel.js";
import { Viewport } from "./viewport.js";

// The view of each scenario outlives a page. Edits leave it alone; only another scenario brings a new one.
const views = new Map();

export class Grid {
  /** @type {Panel[]} */
  panels = [];
  element = make("div", { class: "mfl-grid" });

  constructor(stage) {
    this.stage = stage;
    this.observer = new ResizeObserver(() => this.arrange());
    this.observer.observe(this.element);
  }

  get viewport() {
    return this.view.viewport;
  }

  show({ panels, cue: { ground }, tools: { kinds: tools } }) {
    while (this.panels.length > panels.length) this.panels.pop().close();
    while (this.panels.length < panels.length) {
      const panel = new Panel(this.stage);
      this.stage.pointer.attach(panel);
      this.panels.push(panel);
      this.element.append(panel.element);
    }
    const name = ground || this;
    if (!views.has(name)) views.set(name, { viewport: new Viewport() });
    this.view = views.get(name);
    for (const [n, panel] of this.panels.entries()) {
      panel.show(panels[n]);
      panel.widen.hidden = panels.length < 2;
      // A board that can be edited keeps its first extent, or each new point could shift the picture.
      if (tools.length) this.view.extent ??= panel.board.extent;
      panel.extent = tools.length ? this.view.extent : panel.board?.extent;
    }
    this.arrange();
  }

  arrange() {
    if (!this.panels.includes(this.wide)) this.wide = null;
    for (const panel of this.panels) {
      panel.element.hidden = Boolean(this.wide) && panel !== this.wide;
      panel.widen.ariaPressed = String(panel === this.wide);
    }
    const shown = this.panels.filter((panel) => !panel.element.hidden);
    if (!shown.length) return;
    const first = shown.find((panel) => panel.board);
    for (const panel of this.panels) panel.zoomButtons.hidden = panel !== first;
    const columns = this.wide ? 1 : (this.stage.picture.columns ?? this.bestColumns(shown));
    this.element.classList.toggle("mfl-rows", columns < shown.length);
    const shares = shown.slice(0, columns).map((panel) => `minmax(0, ${panel.data.share}fr)`);
    this.element.style.setProperty("--columns", shares.join(" "));
  }

  /** The number of columns that draws the boards largest; a single row, unless another is clearly better. */
  bestColumns(shown) {
    const [{ board, extent, note }] = shown;
    if (shown.some((panel) => !panel.board)) return shown.length;
    const [[left, bottom], [right, top]] = extent;
    const aspect = Math.min(2.5, ((board.backdrop.kind === "map" ? 0.75 : 1) * (right - left)) / (top - bottom));
    const { clientWidth, clientHeight } = this.element;
    const trim = note.hidden ? 34 : 84;
    const size = (columns) =>
      Math.min(clientWidth / columns / aspect, clientHeight / Math.ceil(shown.length / columns) - trim);
    return shown
      .map((_, n) => shown.length - n)
      .reduce((best, count) => (size(count) > 1.08 * size(best) ? count : best));
  }

  widen(panel) {
    this.wide = this.wide ? null : panel;
    this.arrange();
  }

  zoom(panel, factor) {
    this.viewport.zoomAt(panel.lens(), factor);
    this.stage.redraw();
  }

  fit() {
    this.viewport.reset();
    this.view.extent = null;
    this.show(this.stage.picture);
    this.stage.redraw();
  }

  close() {
    this.observer.disconnect();
    for (const panel of this.panels) panel.close();
  }
}
