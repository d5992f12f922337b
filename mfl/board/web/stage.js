// @ts-check
// Everything on the board's part of a page, laid out from one picture. mfl/board/pictures/picture.py has its parts.
import { Chain } from "./controls/chain.js";
import { Commands, showCode } from "./controls/commands.js";
import { Player } from "./controls/player.js";
import { Score } from "./controls/score.js";
import { Toolbar } from "./controls/toolbar.js";
import { make, write, writeToFit } from "./dom.js";
import { inspector } from "./input/inspector.js";
import { pressKey } from "./input/keys.js";
import { Pointer } from "./input/pointer.js";
import { Questions } from "./input/questions.js";
import { Grid } from "./render/grid.js";
import { Legend } from "./render/legend.js";
import { save } from "./render/saving.js";

/** @import { Ask, Edit, Picture, SavePicture, Target } from "./protocol.js" */
/** @import { Panel } from "./render/panel.js" */

/**
 * What a stage needs of the server.
 * @typedef {object} Server
 * @property {(edit: Edit) => void} send
 * @property {(question: Ask) => void} [ask]
 * @property {() => number} [connection] changes when a break may have lost a question
 * @property {() => Edit[]} pending the edits that it has yet to answer
 * @property {() => number} lag how long its answers take just now, in ms
 * @property {() => boolean} settled
 * @property {() => string} trouble what is wrong with the line, if anything
 */

const REPORT_MS = 500; // how often the server hears of a cursor in motion
const HOLD_MS = 50; // a frame drawn just before a quick answer would only hold that up
const LAG_MS = 120; // past this, the numbers on show no longer pass for those of the board in hand

/** @type {Set<string>} These outlive a page, so that a hint is dismissed only once. */
const dismissedHints = new Set();

export class Stage {
  grid = new Grid(this);
  legend = new Legend();
  pointer = new Pointer(this);
  questions = new Questions(this);
  toolbar = new Toolbar(this);
  commands = new Commands(this);
  player = new Player((inFrame) => this.#moved(inFrame));
  playback = this.player.playback;
  score = new Score((/** @type {number} */ count) => this.playback.jump(count));
  chain = new Chain((action) => this.press(action));
  code = make("div", { class: "mfl-code", role: "group", "aria-label": "Pseudocode", tabindex: 0 });
  hint = make("p", { class: "mfl-hint" });
  notice = make("p", { class: "mfl-notice", role: "alert" });
  credit = make("small");
  sentence = make("p", { class: "mfl-sentence", "aria-live": "polite", "data-testid": "sentence" });
  spoken = make("p", { class: "mfl-spoken", "aria-live": "polite" });
  intro = make("span");
  headline = make("p", { class: "mfl-headline", "data-testid": "headline" });
  middle = make(
    "div",
    { class: "mfl-middle" },
    this.code,
    this.chain.list,
    this.grid.element,
    this.score.element,
    this.notice,
  );
  root = make(
    "div",
    { class: "mfl" },
    make("p", { class: "mfl-intro" }, make("strong", {}, "mfl"), this.intro),
    this.headline,
    this.chain.top,
    make("div", { class: "mfl-row mfl-top" }, this.toolbar.element, this.commands.element, this.chain.picker),
    this.middle,
    make("div", { class: "mfl-legend" }, this.legend.element, this.hint, this.credit),
    this.player.element,
    this.chain.inequality,
    make("div", { class: "mfl-told" }, this.sentence, this.chain.remark),
    this.spoken,
  );
  /** @type {Picture | null} */
  picture = null;
  /** @type {Record<string, string>} */
  colours = {};
  /** @type {HTMLElement | null} */
  #form = null;
  #closing = new AbortController();
  #reported = 0;
  #timers = { frame: 0, report: 0, lag: 0, hold: 0 };

  /**
   * @param {Element} host
   * @param {Server} [server] without one, as in a saved file, the stage only plays
   */
  constructor(host, server) {
    this.server = server;
    this.root.hidden = true;
    host.append(this.root);
    const { signal } = this.#closing;
    document.addEventListener("keydown", (event) => pressKey(this, event), { signal });
    document.addEventListener("pointerdown", (event) => this.#pressed(event), { signal, capture: true });
    document.fonts.ready.then(() => this.redraw());
  }

  /** The changes that the server has yet to answer. */
  get pending() {
    return this.server?.pending().filter((edit) => edit.type !== "seek") ?? [];
  }

  /** The number of a client that is dropped now: it arrives at the cursor. Null where the server alone knows. */
  get nextNumber() {
    return this.picture?.subject ? this.playback.destination + 1 : null;
  }

  get tool() {
    return this.toolbar.tool;
  }

  /** It is drawn with the next frame. @param {Picture} picture */
  show(picture) {
    const before = this.picture;
    this.picture = picture;
    this.root.hidden = false;
    if (!before) this.#takeColours(picture);
    this.grid.show(picture);
    const { board, run } = this.grid.panels.find((panel) => panel.board) ?? {};
    const last = Math.max(0, ...this.grid.panels.map((panel) => panel.board?.clients.length ?? 0));
    this.toolbar.show(picture, board);
    this.commands.show(picture.commands);
    showCode(this.code, picture.code);
    this.chain.show(picture.chain);
    this.root.classList.toggle("mfl-proving", Boolean(picture.chain));
    this.playback.setLast(last);
    Object.assign(this.player.element, { hidden: !picture.player, disabled: picture.player?.locked ?? false });
    this.score.element.hidden = !picture.score;
    if (picture.score) this.score.show(run, this.grid.panels[1].best, board, picture.words.currency);
    this.sentence.hidden = picture.words.sentence === false;
    write(this.intro, picture.words.intro);
    write(this.credit, picture.words.credit);
    write(this.hint, picture.words.hint);
    this.hint.style.visibility = dismissedHints.has(picture.words.hint) ? "hidden" : ""; // it keeps its room, so nothing moves
    this.root.style.setProperty("--reserve", `${picture.reserve}px`);
    const drawn = { facilities: board?.facilities.length ?? 0, clients: last, backdrop: board?.backdrop.kind };
    Object.assign(this.root.dataset, { testid: "board", ...drawn });
    if (before?.cue.name !== picture.cue.name) this.#follow(picture, before);
    if (!before) return this.#paint();
    this.#showNumbers();
    if (!this.pending.length) this.#release();
    this.redraw();
  }

  /**
   * Goes where the server has put the cursor.
   * @param {Picture} picture
   * @param {Picture | null} before
   */
  #follow({ cue: { cursor, rush_from, ground }, player }, before) {
    if (!this.#form?.dataset.sliding || ground !== before?.cue.ground) this.#form?.remove();
    this.#reported = cursor;
    if (rush_from !== null && before) this.playback.rushTo(rush_from, this.#reported);
    else this.playback.jump(this.#reported);
    if (player?.autoplay) this.playback.toggle();
  }

  /** After a change of theme. */
  recolour() {
    if (!this.picture) return;
    this.#takeColours(this.picture);
    this.show(this.picture);
  }

  /** @param {Picture} picture */
  #takeColours({ palette }) {
    const [red, green, blue] = (getComputedStyle(this.root).color.match(/[\d.]+/g) ?? []).map(Number);
    const dark = red + green + blue > 384; // light text
    this.colours = Object.fromEntries(Object.entries(palette).map(([role, shades]) => [role, shades[Number(dark)]]));
    for (const [role, colour] of Object.entries(this.colours)) this.root.style.setProperty(`--${role}`, colour);
    this.root.style.colorScheme = dark ? "dark" : "light";
  }

  /** @param {Edit} edit */
  send(edit) {
    this.playback.pause();
    this.#dropHint();
    this.#report(); // the edit was made at this cursor
    if (edit.type !== "drag") this.#form?.remove(); // after an undo, it would show the cost that was undone
    this.server?.send(edit);
    if (edit.type !== "drag" && (this.server?.lag() ?? Infinity) < HOLD_MS) {
      this.#timers.hold ||= setTimeout(() => this.#paint(), HOLD_MS);
    }
    this.redraw();
  }

  /** Does one of the screen's actions. @param {string} action */
  press(action) {
    this.send({ type: "press", action });
  }

  /** @param {SavePicture["kind"]} kind */
  save(kind) {
    if (this.picture) save(this, kind, () => this.#paint());
  }

  #dropHint() {
    dismissedHints.add(this.picture?.words.hint ?? "");
    this.hint.style.visibility = "hidden";
  }

  /**
   * @param {Panel} panel
   * @param {Target} target
   * @param {number} x
   * @param {number} y
   */
  inspect(panel, target, x, y) {
    this.playback.pause();
    this.#form?.remove();
    this.#form = inspector(panel, target, [x, y], (edit) => this.send(edit), Boolean(this.pointer.aim));
  }

  /** @param {string} text */
  announce(text) {
    write(this.spoken, text);
  }

  /** @param {boolean} inFrame */
  #moved(inFrame) {
    if (this.playback.playing) {
      this.#dropHint();
      this.#timers.report ||= setTimeout(() => this.#report(), REPORT_MS);
    } else this.#report();
    if (inFrame) this.#paintFrame();
    else this.redraw();
  }

  #report() {
    clearTimeout(this.#timers.report);
    this.#timers.report = 0;
    if (!this.picture?.player || this.#reported === this.playback.destination) return;
    this.#reported = this.playback.destination;
    this.server?.send({ type: "seek", cursor: this.#reported, cue: this.picture.cue.name });
  }

  /** @param {Event} event */
  #pressed({ target }) {
    if (target instanceof Node && !this.#form?.contains(target)) this.#form?.remove();
    if (target instanceof Node && !this.root.contains(target)) this.#report(); // a control may need the cursor
  }

  redraw() {
    if (!this.picture || this.#closing.signal.aborted) return;
    this.questions.update();
    this.#timers.frame ||= requestAnimationFrame(() => this.#paintFrame());
    this.showStatus();
  }

  #paintFrame() {
    if (!this.#timers.hold) this.#paint();
  }

  #release() {
    cancelAnimationFrame(this.#timers.frame);
    clearTimeout(this.#timers.hold);
    this.#timers.frame = this.#timers.hold = 0;
  }

  #paint() {
    this.#release();
    const { picture, playback, colours } = this;
    if (!picture) return;
    const { panels } = this.grid;
    this.questions.update();
    for (const panel of panels) panel.paint();
    if (picture.player) this.player.paint();
    if (picture.score) this.score.paint(playback.cursor, colours);
    this.legend.paint(colours, picture, panels);
    // A screen reader could not keep up with fast playback or a drag; it hears the arrival at which that stops.
    this.sentence.ariaLive = playback.hurrying || this.pointer.held ? "off" : "polite";
    write(this.headline, picture.words.headline ? panels[0].filled(picture.words.headline) : "");
    const { reading } = this.questions;
    this.score.payers.show(reading);
    this.sentence.classList.toggle("mfl-reading", Boolean(reading));
    writeToFit(this.sentence, reading?.words || picture.words.sentence || this.#told(picture), playback.hurrying);
    this.#showNumbers();
    this.showStatus();
  }

  #showNumbers() {
    const { dataset } = this.root;
    const [online, offline] = [this.grid.panels.find(({ run }) => run), this.grid.panels.find(({ best }) => best)];
    const best = offline?.best.costAt(offline.count);
    const numbers = { total: online?.run.costAt(online.count).total, best: best?.proved ? best.total : undefined };
    for (const [name, value] of Object.entries(numbers)) {
      if (value === undefined) delete dataset[name];
      else dataset[name] = String(value);
    }
    const { ghost, shade } = this.questions;
    dataset.ghost = ghost?.arrival ? String(ghost.arrival.opening + ghost.arrival.connection) : "";
    dataset.shaded = shade?.whole ? shade.regions.map(({ facility }) => facility).join() || "nothing" : "";
    Object.assign(dataset, { cursor: this.playback.cursor, playing: this.playback.playing });
  }

  /** Says whether what is drawn is the server's last word, and what is wrong if it cannot be. */
  showStatus() {
    const { server, pending, picture } = this;
    const trouble = server?.trouble() ?? "";
    write(this.notice, trouble || (picture?.notice ?? ""));
    const awaited = pending.some((edit) => ["drag", "amend", "erase"].includes(edit.type));
    const behind = awaited && (Boolean(trouble) || (server?.lag() ?? 0) > LAG_MS);
    this.root.classList.toggle("mfl-behind", behind);
    clearTimeout(this.#timers.lag);
    if (awaited && !behind) this.#timers.lag = setTimeout(() => this.showStatus(), LAG_MS / 2);
    const drawn = Boolean(picture) && !this.#timers.frame && !this.playback.rush;
    Object.assign(this.root.dataset, { pending: pending.length, settled: drawn && (server?.settled() ?? true) });
  }

  /** @param {Picture} picture */
  #told({ words: { opening } }) {
    const { board, run, count } = this.grid.panels.find((panel) => panel.run) ?? this.grid.panels[0];
    if (count || !board) return run?.sentence(count) ?? "";
    if (!board.facilities.length) return "The board is empty. Choose “+ Facility”, and click to place a few.";
    return opening ?? "No client has arrived yet, so every facility is closed.";
  }

  close() {
    this.#report();
    this.#closing.abort();
    cancelAnimationFrame(this.#timers.frame);
    clearTimeout(this.#timers.lag);
    clearTimeout(this.#timers.hold);
    for (const part of [this.player, this.score, this.grid, this.questions]) part.close();
    this.root.remove();
  }
}
