// Everything on the board's part of a page, laid out from one picture. Beside its `panels`, a picture may ask for:
//   tools, actions    the toolbar                     player, autoplay   the player
//   commands          the page's own buttons          score              the scoreboard and charts
//   sentence          fixed words, or false for none  code               pseudocode
//   hint, credit      a line on and under the board   legend, currency   the page's own words
//   headline          words with {online} and {best}  opening            the sentence before the first client
//   columns           how many panels to a row        waiting            keep asking for the optimum
//   locked            the player waits, unusable      fixedFacilities    the tools work on clients alone
//   future            faint clients yet to arrive     reserve            pixels to leave for the rest of the page
import { Commands, showCode } from "./commands.js";
import { make, write } from "./dom.js";
import { Hand } from "./hand.js";
import { inspector } from "./inspector.js";
import { legendWidth, paintLegend, USUAL } from "./legend.js";
import { CanvasPainter } from "./painters.js";
import { Panel } from "./panel.js";
import { Player } from "./player.js";
import { save } from "./saving.js";
import { Score } from "./score.js";
import { Toolbar } from "./toolbar.js";
import { Viewport } from "./viewport.js";

const REPORT_MS = 500;
const CONTROLS = "input, textarea, select, [contenteditable], [role=dialog], [role=listbox], [role=slider], [role=radiogroup]";

// These outlive a page, so that the view and a dismissed hint stay as they were.
const remembered = { grounds: new Map(), hints: new Set(), saved: new Set() };

export class Stage {
  panels = [];
  hand = new Hand(this);
  toolbar = new Toolbar(this);
  commands = new Commands(this);
  player = new Player((resting, inFrame) => this.moved(resting, inFrame));
  score = new Score((count) => this.player.jump(count));
  closing = new AbortController();

  /** Without a `channel`, as in a saved file, the stage only plays. */
  constructor(host, channel) {
    this.channel = channel;
    this.grid = make("div", { class: "mfl-grid" });
    this.code = make("div", { class: "mfl-code" });
    this.hint = make("p", { class: "mfl-hint" });
    this.notice = make("p", { class: "mfl-notice", role: "alert" });
    this.legend = make("canvas", { role: "img" });
    this.credit = make("small");
    this.sentence = make("p", { class: "mfl-sentence", "aria-live": "polite", "data-testid": "sentence" });
    this.spoken = make("p", { class: "mfl-spoken", "aria-live": "polite" });
    this.headline = make("p", { class: "mfl-headline", "data-testid": "headline" });
    this.middle = make("div", { class: "mfl-middle" }, this.code, this.grid, this.score.element, this.notice);
    const top = make("div", { class: "mfl-row mfl-top" }, this.toolbar.element, this.commands.element);
    const key = make("div", { class: "mfl-legend" }, this.legend, this.hint, this.credit);
    this.root = make("div", { class: "mfl" }, this.headline, top, this.middle, key, this.player.element, this.sentence, this.spoken);
    host.append(this.root);
    const { signal } = this.closing;
    document.addEventListener("keydown", (event) => this.key(event), { signal });
    document.addEventListener("pointerdown", (event) => this.pressed(event), { signal, capture: true });
    document.fonts.ready.then(() => this.picture && this.redraw());
    this.resizing = new ResizeObserver(() => this.arrange());
    this.resizing.observe(this.grid);
  }

  get pending() {
    return this.channel?.pending ?? [];
  }

  get tool() {
    return this.toolbar.tool;
  }

  get position() {
    this.reported = this.player.destination;
    return { cursor: this.reported, cue: this.picture?.cue?.id };
  }

  show(picture) {
    const before = this.picture;
    this.picture = picture;
    this.paintWith(picture.palette);
    this.showPanels(picture);
    const { board, run } = this.panels.find((panel) => panel.board) ?? {};
    const last = Math.max(0, ...this.panels.map((panel) => panel.board?.clients.length ?? 0));
    this.toolbar.show(picture, board?.spatial);
    this.commands.show(picture.commands);
    showCode(this.code, picture.code);
    this.player.setLast(last);
    Object.assign(this.player.element, { hidden: !picture.player, inert: Boolean(picture.locked) });
    this.score.element.hidden = !picture.score;
    if (picture.score) this.score.show(run, this.panels[1].best, last, picture.currency);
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
    const [red, green, blue] = getComputedStyle(this.root).color.match(/[\d.]+/g).map(Number);
    const dark = red + green + blue > 384; // light text
    this.colours = Object.fromEntries(Object.entries(palette).map(([role, shades]) => [role, shades[Number(dark)]]));
    for (const [role, colour] of Object.entries(this.colours)) this.root.style.setProperty(`--${role}`, colour);
    this.root.style.colorScheme = dark ? "dark" : "light";
  }

  showPanels({ panels, ground = [], tools }) {
    while (this.panels.length > panels.length) this.panels.pop().close();
    while (this.panels.length < panels.length) {
      const panel = new Panel(this);
      this.hand.attach(panel);
      this.panels.push(panel);
      this.grid.append(panel.element);
    }
    // Edits leave the view alone; only another scenario brings a new one.
    const name = ground.join();
    if (!this.channel || !remembered.grounds.has(name)) remembered.grounds.set(name, { viewport: new Viewport() });
    this.ground = remembered.grounds.get(name);
    this.viewport = this.ground.viewport;
    this.panels.forEach((panel, n) => {
      panel.show(panels[n]);
      panel.extent = tools?.length && panel.board ? (this.ground.extent ??= panel.board.extent) : panel.board?.extent;
      panel.widen.hidden = panels.length < 2;
      const usable = panel.board && tools?.length;
      const keys = "Arrows move the crosshair, F and C go to facilities and clients, Enter uses the tool.";
      panel.canvas.role = usable ? "application" : "img";
      panel.canvas.ariaLabel = `${panels[n].title}. ${usable ? keys : (panels[n].diagram?.description ?? "")}`;
      if (panel.board) panel.canvas.tabIndex = 0;
      else panel.canvas.removeAttribute("tabindex");
    });
    const zoomed = this.panels.find((panel) => panel.board);
    for (const panel of this.panels) if (panel !== zoomed) panel.zoomButtons.remove();
    if (zoomed && !zoomed.zoomButtons.isConnected) zoomed.widen.before(zoomed.zoomButtons);
    this.arrange();
  }

  /** Picks the number of columns that draws the boards largest. */
  arrange() {
    if (!this.panels.includes(this.wide)) this.wide = null;
    const shown = this.panels.filter((panel) => !(panel.element.hidden = Boolean(this.wide) && panel !== this.wide));
    if (!shown.length) return;
    const [[left, bottom], [right, top]] = shown.find((panel) => panel.board?.placed)?.extent ?? [[0, 0], [1, 1]];
    const squeeze = this.root.dataset.backdrop === "map" ? 0.75 : 1;
    const aspect = Math.min(2, (squeeze * (right - left)) / (top - bottom));
    const { clientWidth, clientHeight } = this.grid;
    const trim = shown[0].note.hidden ? 34 : 84;
    const size = (columns) => Math.min(clientWidth / columns / aspect, clientHeight / Math.ceil(shown.length / columns) - trim);
    let columns = shown.map((_, n) => shown.length - n).reduce((best, count) => (size(count) > 1.08 * size(best) ? count : best));
    if (shown.some((panel) => !panel.board)) columns = shown.length;
    if (this.picture.columns && !this.wide) ({ columns } = this.picture);
    const shares = shown.slice(0, columns).map((panel) => `minmax(0, ${panel.data.share ?? 1}fr)`);
    this.grid.style.setProperty("--columns", shares.join(" "));
  }

  widen(panel) {
    this.wide = this.wide ? null : panel;
    for (const each of this.panels) each.widen.ariaPressed = String(each === this.wide);
    this.arrange();
  }

  zoom(panel, factor) {
    this.viewport.zoomAt(panel.lens(), factor);
    this.redraw();
  }

  fit() {
    this.viewport.reset();
    this.ground.extent = null;
    this.showPanels(this.picture);
    this.redraw();
  }

  send(edit) {
    this.player.pause();
    this.dropHint();
    this.report();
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
    this.form = inspector(panel, target, x, y, (edit) => this.send(edit));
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

  report() {
    clearTimeout(this.reporting);
    this.reporting = null;
    if (this.picture.player && this.reported !== this.player.destination) this.channel?.poll();
  }

  pressed({ target }) {
    if (this.form && !this.form.contains(target)) this.form.remove();
    if (this.picture && !this.root.contains(target)) this.report(); // the click may lead to another page
  }

  key(event) {
    const { target } = event;
    if (!this.picture || event.altKey || event.defaultPrevented || document.querySelector("[role=dialog]")) return;
    if (target !== this.player.slider && target.closest(CONTROLS)) return;
    const pressable = target.closest("button, a, summary") && target.matches(":focus-visible");
    if ((event.key === " " && pressable) || (event.key === "Enter" && target.closest("button, a, summary"))) return;
    const first = this.panels.find((panel) => panel.board && !panel.element.hidden);
    const view = first && {
      "+": () => this.zoom(first, 1.5),
      "=": () => this.zoom(first, 1.5),
      "-": () => this.zoom(first, 1 / 1.5),
      0: () => this.fit(),
      b: () => this.hand.enter(first),
    };
    const keys = { ...view, ...(this.picture.player && !this.picture.locked && this.player.keys), ...this.toolbar.keys, ...this.commands.keys };
    const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const chord = event.ctrlKey || event.metaKey ? `Ctrl+${name === "z" && event.shiftKey ? "y" : name}` : name;
    if (!Object.hasOwn(keys, chord)) return;
    event.preventDefault();
    keys[chord]();
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    const { picture, player, colours } = this;
    for (const panel of this.panels) panel.paint();
    if (picture.player) player.paint();
    if (picture.score) this.score.paint(player.cursor, colours);
    this.paintLegend(this.panels.some((panel) => panel.board) ? (picture.legend ?? USUAL) : {});
    // A screen reader could not keep up with fast playback; it hears the arrival at which it stops.
    this.sentence.ariaLive = player.rush || (player.playing && player.speed.value > 1) ? "off" : "polite";
    write(this.headline, picture.headline ? this.panels[0].filled(picture.headline) : "");
    write(this.sentence, picture.sentence || this.told());
    Object.assign(this.root.dataset, { cursor: player.cursor, pending: this.pending.length, playing: player.playing });
  }

  told() {
    const { board, run, count } = this.panels.find((panel) => panel.run) ?? this.panels[0];
    if (count || !board) return run?.sentence(count) ?? "";
    if (!board.facilities.length) return "The board is empty. Choose “+ Facility”, and click to place a few.";
    return this.picture.opening ?? "No client has arrived yet, so every facility is closed.";
  }

  paintLegend(entries) {
    const key = JSON.stringify([entries, this.colours.ink, document.fonts.status]);
    if (key === this.legendKey) return;
    this.legendKey = key;
    const width = legendWidth(entries);
    this.legend.style.width = `${width}px`;
    this.legend.ariaLabel = `Legend: ${Object.values(entries).join("; ")}`;
    paintLegend(new CanvasPainter(this.legend, width, 20), entries, this.colours, 0, 10);
  }

  close() {
    this.closing.abort();
    this.resizing.disconnect();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.reporting);
    for (const part of [this.player, this.score, ...this.panels]) part.close();
    this.root.remove();
  }
}
