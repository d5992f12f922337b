// Everything on the board's part of a page, laid out from one picture. Beside its `panels`, a picture may ask for:
//   tools, actions    the toolbar                     player, autoplay   the player
//   commands          the page's own buttons          score              the scoreboard and charts
//   sentence          fixed words, or false for none  code               pseudocode
//   hint, credit      a line on and under the board   legend, currency   the page's own words
//   headline          words with {online} and {best}  opening            the sentence before the first client
//   columns           how many panels to a row        waiting            keep asking for the optimum
//   locked            the player waits, unusable      fixedFacilities    the tools work on clients alone
//   keys              edits to send, by key
//   future            faint clients yet to arrive     reserve            pixels to leave for the rest of the page
import { Commands, showCode } from "./controls/commands.js";
import { make, write } from "./dom.js";
import { Grid } from "./render/grid.js";
import { Hand } from "./input/pointer.js";
import { inspector } from "./input/inspector.js";
import { pressKey } from "./input/keys.js";
import { Legend } from "./render/legend.js";
import { Player } from "./controls/player.js";
import { save } from "./render/saving.js";
import { Score } from "./controls/score.js";
import { Toolbar } from "./controls/toolbar.js";

const REPORT_MS = 500;

// These outlive a page, so that a hint is dismissed, and a picture saved, only once.
const remembered = { hints: new Set(), saved: new Set() };

export class Stage {
  grid = new Grid(this);
  legend = new Legend();
  hand = new Hand(this);
  toolbar = new Toolbar(this);
  commands = new Commands(this);
  player = new Player((resting, inFrame) => this.moved(resting, inFrame));
  score = new Score((count) => this.player.jump(count));
  closing = new AbortController();

  /** Without a `channel`, as in a saved file, the stage only plays. */
  constructor(host, channel) {
    this.channel = channel;
    this.code = make("div", { class: "mfl-code" });
    this.hint = make("p", { class: "mfl-hint" });
    this.notice = make("p", { class: "mfl-notice", role: "alert" });
    this.credit = make("small");
    this.sentence = make("p", { class: "mfl-sentence", "aria-live": "polite", "data-testid": "sentence" });
    this.spoken = make("p", { class: "mfl-spoken", "aria-live": "polite" });
    this.headline = make("p", { class: "mfl-headline", "data-testid": "headline" });
    this.middle = make("div", { class: "mfl-middle" }, this.code, this.grid.element, this.score.element, this.notice);
    const top = make("div", { class: "mfl-row mfl-top" }, this.toolbar.element, this.commands.element);
    const key = make("div", { class: "mfl-legend" }, this.legend.element, this.hint, this.credit);
    this.root = make(
      "div",
      { class: "mfl" },
      this.headline,
      top,
      this.middle,
      key,
      this.player.element,
      this.sentence,
      this.spoken,
    );
    host.append(this.root);
    const { signal } = this.closing;
    document.addEventListener("keydown", (event) => pressKey(this, event), { signal });
    document.addEventListener("pointerdown", (event) => this.pressed(event), { signal, capture: true });
    document.addEventListener("mfl-leaving", ({ detail }) => this.leaving(detail), { signal });
    document.fonts.ready.then(() => this.picture && this.redraw());
  }

  get pending() {
    return this.channel?.pending ?? [];
  }

  get tool() {
    return this.toolbar.tool;
  }

  get position() {
    this.reported = this.player.destination;
    return this.picture?.player ? { cursor: this.reported, cue: this.picture.cue.id } : {};
  }

  show(picture) {
    const before = this.picture;
    this.picture = picture;
    this.paintWith(picture.palette);
    this.grid.show(picture);
    const { board, run } = this.grid.panels.find((panel) => panel.board) ?? {};
    const last = Math.max(0, ...this.grid.panels.map((panel) => panel.board?.clients.length ?? 0));
    this.toolbar.show(picture, board);
    this.commands.show(picture.commands);
    showCode(this.code, picture.code);
    this.player.setLast(last);
    Object.assign(this.player.element, { hidden: !picture.player, inert: Boolean(picture.locked) });
    this.score.element.hidden = !picture.score;
    if (picture.score) this.score.show(run, this.grid.panels[1].best, last, picture.currency);
    this.sentence.hidden = picture.sentence === false;
    write(this.notice, picture.notice ?? "");
    write(this.credit, picture.credit ?? "");
    write(this.hint, remembered.hints.has(picture.hint) ? "" : (picture.hint ?? ""));
    this.root.style.setProperty("--reserve", `${picture.reserve ?? 0}px`);
    this.root.dataset.testid = "board";
    const drawn = { facilities: board?.facilities.length ?? 0, clients: last, backdrop: board?.backdrop.kind };
    Object.assign(this.root.dataset, drawn);
    if (!before || String(before.cue?.id) !== String(picture.cue?.id)) this.follow(picture, !before);
    this.paint();
    const { saving } = picture;
    if (saving && before && !remembered.saved.has(saving.id)) save(this, saving.kind);
    remembered.saved.add(saving?.id);
  }

  /** Goes where the server has put the cursor. */
  follow({ cursor, cue = {}, autoplay }, first) {
    this.form?.remove();
    this.reported = cursor;
    this.following = true;
    if (cue.rush_from !== undefined && !first) this.player.rushTo(cue.rush_from, cursor);
    else this.player.jump(cursor);
    if (autoplay) this.player.toggle();
    this.following = false;
  }

  paintWith(palette) {
    const [red, green, blue] = getComputedStyle(this.root)
      .color.match(/[\d.]+/g)
      .map(Number);
    const dark = red + green + blue > 384; // light text
    this.colours = Object.fromEntries(Object.entries(palette).map(([role, shades]) => [role, shades[Number(dark)]]));
    for (const [role, colour] of Object.entries(this.colours)) this.root.style.setProperty(`--${role}`, colour);
    this.root.style.colorScheme = dark ? "dark" : "light";
  }

  send(edit) {
    this.player.pause();
    this.dropHint();
    this.report({ atOnce: true });
    this.channel.send(edit);
    this.redraw();
  }

  dropHint() {
    remembered.hints.add(this.picture.hint);
    write(this.hint, "");
  }

  inspect(panel, target, x, y) {
    this.player.pause();
    this.form?.remove();
    this.form = inspector(panel, target, x, y, (edit) => this.send(edit), Boolean(this.hand.aim));
  }

  announce(text) {
    write(this.spoken, text);
  }

  moved(resting, inFrame) {
    if (inFrame) this.paint();
    else this.redraw();
    if (this.following) return;
    if (this.player.playing) this.dropHint();
    // At rest the server hears at once, unless it is still answering; in motion, now and then.
    if (resting && !this.channel?.queue.length) this.report();
    else this.reporting ??= setTimeout(() => this.report(), resting ? 100 : REPORT_MS);
  }

  get unreported() {
    return this.picture?.player && this.reported !== this.player.destination;
  }

  report(how) {
    clearTimeout(this.reporting);
    this.reporting = null;
    if (this.unreported) this.channel?.poll(how);
  }

  pressed({ target }) {
    if (this.form && !this.form.contains(target)) this.form.remove();
    if (!this.root.contains(target)) this.channel?.keepQuiet();
  }

  /** Once the page has changed, nobody hears this board. So navigation.js waits for what is put in `awaited`. */
  leaving(awaited) {
    if (!this.root.isConnected) return;
    if (this.unreported || this.channel.queue.length) awaited.push(this.channel.flush());
    else this.channel.keepQuiet();
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    const { picture, player, colours } = this;
    for (const panel of this.grid.panels) panel.paint();
    if (picture.player) player.paint();
    if (picture.score) this.score.paint(player.cursor, colours);
    this.legend.paint(colours, this.grid.panels.some((panel) => panel.board) ? picture.legend : {});
    // A screen reader could not keep up with fast playback; it hears the arrival at which it stops.
    this.sentence.ariaLive = player.rush || (player.playing && player.speed.value > 1) ? "off" : "polite";
    write(this.headline, picture.headline ? this.grid.panels[0].filled(picture.headline) : "");
    write(this.sentence, picture.sentence || this.told());
    Object.assign(this.root.dataset, { cursor: player.cursor, pending: this.pending.length, playing: player.playing });
  }

  told() {
    const { board, run, count } = this.grid.panels.find((panel) => panel.run) ?? this.grid.panels[0];
    if (count || !board) return run?.sentence(count) ?? "";
    if (!board.facilities.length) return "The board is empty. Choose “+ Facility”, and click to place a few.";
    return this.picture.opening ?? "No client has arrived yet, so every facility is closed.";
  }

  close() {
    this.closing.abort();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.reporting);
    for (const part of [this.player, this.score, this.grid]) part.close();
    this.root.remove();
  }
}
