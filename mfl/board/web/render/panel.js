// One panel of the stage: a heading, and a canvas with a board or a diagram.

import { button, iconButton, make, write } from "../dom.js";
import { amount, range, times } from "../words.js";
import { paintDiagram } from "./diagrams/diagrams.js";
import { Gauges } from "./gauges.js";
import { Layers } from "./layers.js";
import { RECENT } from "./links.js";
import { clientSize, facilitySize } from "./markers.js";
import { CanvasPainter } from "./painters.js";
import { Best, Board, NO_SOLUTION, Run } from "./panel_data.js";
import { describe, paintForeground, paintScene } from "./scene.js";

export class Panel {
  layers = new Layers();
  size = [0, 0];

  constructor(stage) {
    this.stage = stage;
    this.title = make("b");
    this.figure = make("span", { class: "mfl-figure" });
    this.note = make("p", { class: "mfl-note" });
    this.problem = make("div", { class: "mfl-problem", role: "alert" });
    this.canvas = make("canvas");
    this.canvas.getContext("2d", { alpha: false });
    const zoom = (factor) => () => stage.grid.zoom(this, factor);
    this.zoomButtons = make(
      "div",
      { class: "mfl-zoom" },
      iconButton("in", "Zoom in", "+", zoom(1.5)),
      iconButton("out", "Zoom out", "−", zoom(1 / 1.5)),
      iconButton("fit", "Show everything", "0", () => stage.grid.fit()),
    );
    this.widen = iconButton("wide", "Fill the width", "", () => stage.grid.widen(this));
    this.frame = make("div", { class: "mfl-frame" }, this.canvas);
    this.header = make("header", {}, this.title, this.figure, this.zoomButtons, this.widen);
    this.element = make("div", { class: "mfl-panel" }, this.header, this.frame, this.problem, this.note);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = [contentRect.width, contentRect.height];
      if (this.data) this.paint(); // in this frame, or the old picture would show stretched
    });
    this.observer.observe(this.frame);
    // In place of a container query. The heading's height follows this, so it cannot wait for the frame's size.
    this.widthObserver = new ResizeObserver(([{ contentRect }]) => {
      this.element.classList.toggle("mfl-narrow", contentRect.width < 400);
      this.element.classList.toggle("mfl-tiny", contentRect.width < 290);
    });
    this.widthObserver.observe(this.element);
  }

  show(data) {
    this.data = data;
    this.board = data.board && new Board(data.board);
    this.run = data.run && new Run(data.run);
    this.best = data.best && new Best(data.best, this.board);
    const needs = (n) => (data.offline ? data.best.chunks[n].needs.join() : "");
    this.sources = (data.board?.clients ?? []).map((piece, n) => [piece.key, data.run?.[n].key, needs(n)].join());
    this.element.dataset.role = data.offline ? "best" : data.diagram ? "diagram" : "online";
    const usable = this.board && this.stage.picture.tools.kinds.length;
    const keys = "Arrows move the crosshair, F and C go to facilities and clients, Enter uses the tool.";
    this.canvas.role = usable ? "application" : "img";
    this.canvas.ariaLabel = `${data.title}. ${usable ? keys : (data.diagram?.description ?? "")}`;
    if (this.board) this.canvas.tabIndex = 0;
    else this.canvas.removeAttribute("tabindex");
    this.note.hidden = data.note === null;
    this.showProblem(data.problem);
  }

  showProblem(problem) {
    if (JSON.stringify(problem) === this.told) return;
    this.told = JSON.stringify(problem);
    const cure = problem?.cure && button(problem.cure.label, () => this.stage.press(problem.cure.action));
    this.problem.replaceChildren(...(problem ? [make("p", {}, problem.text), cure ?? ""] : []));
  }

  get count() {
    return Math.min(this.stage.playback.cursor, this.board?.clients.length ?? Infinity);
  }

  lens([width, height] = this.size) {
    return this.stage.grid.viewport.lens(this.board, this.extent, width, height);
  }

  solution() {
    const { marks, offline } = this.data;
    if (offline) return this.best.solutionAt(this.count);
    const now = this.run?.solutionAt(this.count) ?? NO_SOLUTION;
    if (marks.plain) return { ...now, role: null, linkRole: null };
    if (!marks.partial) return now;
    // The newest client is still deciding.
    const [before, { opened, connected }] = [this.run.solutionAt(this.count - 1), marks.partial];
    return {
      key: before.key,
      isOpen: (j) => before.isOpen(j) || opened.includes(j),
      isNew: (j) => opened.includes(j),
      links: (i) => (i === this.count - 1 ? connected : before.links(i)),
      role: (j) => (marks.partial.backups.includes(j) ? "backup" : "open"),
      linkRole: now.linkRole,
    };
  }

  gaugesAt(count) {
    return this.run ? Gauges.at(this.run.chunks, count, this.board.facilities.length) : null;
  }

  /** What the server has said of this panel's run. */
  answers() {
    const { ghost, shade, reading } = this.run ? this.stage.questions : {};
    return { ghost, shade, reading, asks: Boolean(this.run && this.stage.picture.subject) };
  }

  /** The solution that this one is contrasted with, once the optimum is proved. */
  get other() {
    const [online, offline] = this.stage.grid.panels;
    if (!this.stage.picture.score?.contrast || !online.run || !offline.best.costAt(this.count).proved) return null;
    return (this === online ? offline : online).solution();
  }

  /** All that a painter needs. */
  scene(size) {
    const { stage, board, count } = this;
    const { pending, pointer } = stage;
    // Without positions nothing shows what a link costs, so a small board says it.
    const small = !board.placed && board.clients.length * board.facilities.length <= 6;
    const marks = { ...this.data.marks, priced: this.data.marks.priced || small };
    const moves = pending
      .filter((edit) => edit.type === "drag" && edit.x !== null && edit.phase !== "cancelled")
      .map(({ target, x, y }) => ({ ...target, x, y }))
      .concat(pointer.held ?? []);
    const erased = pending.filter((edit) => edit.type === "erase").map((edit) => edit.target);
    const solution = this.solution();
    const isGone = (kind, index) =>
      erased.some((edit) => edit.kind === kind && edit.index === index) ||
      (kind === "facility" && Boolean(marks.failed) && !solution.isOpen(index)); // a closed facility cannot fail
    const exists = ({ kind, index }) => board.items(kind)[index] && !isGone(kind, index);
    const mine = (item) => (item && item.board === this.clientsKey && exists(item) ? item : null);
    return {
      board,
      count,
      marks,
      pending,
      nextNumber: stage.nextNumber,
      lens: this.lens(size),
      colours: stage.colours,
      colour: stage.colours[this.data.offline ? "best" : "online"],
      solution,
      other: this.other,
      ...this.answers(),
      gauges: this.gaugesAt(count),
      earlier: stage.playback.phase < 1 ? this.gaugesAt(count - 1) : null,
      newest: marks.finished ? -1 : count - 1,
      settled: marks.finished ? count : Math.max(0, count - (marks.quiet ? 1 : RECENT)),
      phase: stage.playback.phase,
      future: stage.picture.future,
      moving: pointer.moving,
      hover: mine(pointer.hover),
      held: moves.findLast((move) => board.items(move.kind)[move.index]),
      aim: pointer.panel === this ? pointer.aim : null,
      region: pointer.region,
      place: moves.length
        ? (kind, index) => moves.findLast((m) => m.kind === kind && m.index === index) ?? board.place(kind, index)
        : (kind, index) => board.place(kind, index),
      isGone,
    };
  }

  /** Equal for panels in which an index means the same item. */
  get clientsKey() {
    return `${this.board.key}/${this.board.chunks[0]?.key}`;
  }

  /** The facility or client at a pixel; a facility wins, being larger. */
  itemAt(x, y, slack = 4, kinds = ["facility", "client"]) {
    const scene = this.scene();
    const reach = { facility: facilitySize(scene) + slack, client: clientSize(scene) + slack + 2 };
    const shown = {
      facility: this.board.facilities.length,
      client: scene.future ? this.board.clients.length : scene.count,
    };
    let [found, least] = [null, 1];
    for (const kind of kinds) {
      for (let index = 0; index < shown[kind]; index++) {
        const [px, py] = scene.lens.pixel(scene.place(kind, index));
        const share = Math.hypot(px - x, py - y) / reach[kind];
        if (share <= least && !scene.isGone(kind, index))
          [found, least] = [{ kind, index, board: this.clientsKey }, share];
      }
    }
    return found;
  }

  describe(item) {
    return describe(this.scene(), item);
  }

  money(value) {
    return `${this.stage.picture.words.currency}${amount(value)}`;
  }

  /** `words`, with the costs at the cursor in place of {online} and {best}. */
  filled(words) {
    if (!this.run || !this.best) return words.includes("{online}") ? "" : words;
    const { lower, total, proved } = this.best.costAt(this.count);
    const best = proved ? this.money(total) : `between ${this.money(lower)} and ${this.money(total)}`;
    const costs = { online: this.money(this.run.costAt(this.count).total), best };
    return words.replace(/\{(online|best)\}/g, (_, name) => costs[name]);
  }

  /** The heading's two parts: what this is, and what it has cost so far. */
  heading() {
    const { data, run, best, count } = this;
    const money = (value) => this.money(value);
    if (data.offline) {
      const { lower, total, proved } = best.costAt(count);
      if (proved) {
        clearTimeout(this.doubting);
        this.doubting = this.doubted = null;
        return [data.title, data.figure ?? money(total)];
      }
      // Most proofs come within a blink, and the title would only flicker. The figure is a range at once.
      this.doubting ??= setTimeout(() => {
        this.doubted = true;
        this.stage.redraw();
      }, 150);
      const solving = this.doubted ? "Best so far, solving…" : data.title;
      return [best.finished ? "Best found in time" : solving, range(lower, total, money)];
    }
    if (!run || data.figure !== null) return [data.title, data.figure ?? ""];
    const { total } = run.costAt(count);
    if (!best || !count) return [data.title, money(total)];
    const [low, high] = best.ratioAt(count, total);
    return [data.title, `${money(total)} · ${best.costAt(count).proved ? times(low) : range(low, high, times)}`];
  }

  paint() {
    const [title, figure] = this.heading();
    write(this.title, title);
    write(this.note, this.data.note === true ? this.run.sentence(this.count) : (this.data.note ?? ""));
    write(this.figure, this.stage.picture.score ? "" : figure);
    if (!this.size[0] || !this.size[1]) return;
    const painter = new CanvasPainter(this.canvas, ...this.size);
    if (!this.board) return this.paintOn(painter, this.size);
    const scene = this.scene();
    this.layers.paint(painter, scene, this.sources);
    paintForeground(painter, scene);
  }

  /** The whole picture, with nothing kept from earlier frames. */
  paintOn(painter, size) {
    if (this.board)
      paintScene(painter, { ...this.scene(size), hover: null, aim: null, ghost: null, reading: null, phase: 1 });
    else paintDiagram(painter, this.data.diagram, { size, colours: this.stage.colours, count: this.count });
  }

  close() {
    this.observer.disconnect();
    this.widthObserver.disconnect();
    this.element.remove();
  }
}
