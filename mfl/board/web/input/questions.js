// @ts-check
// Asks the server what the pointer is wondering about, and keeps the answers for as long as they are true.

/** @import { Answer, Ask, Point, Shade } from "../protocol.js" */
/** @import { Stage } from "../stage.js" */

// Before each question. A tap or a quick click then asks none, and a fast screen stays within the socket's allowance.
const PAUSE_MS = 6;
const NOBODY = { payers: [], amounts: [] };

export class Questions {
  /** Whether the plane is shaded. */
  shading = false;
  /** @type {Ask | null} */
  #wanted = null;
  /** @type {Answer | null} */
  #answer = null;
  /** @type {Shade | null} */
  #shade = null;
  #sent = "";
  #timer = 0;
  #stage;

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
  }

  /** Whenever anything may have changed. */
  update() {
    this.#wanted = this.#question();
    this.#timer ||= setTimeout(() => this.#send(), PAUSE_MS);
  }

  /** @returns {Ask | null} */
  #question() {
    const { picture, playback, pointer, pending, grid, tool } = this.#stage;
    const [panel] = grid.panels;
    if (!picture?.subject || !panel?.run || pending.length || pointer.held || playback.hurrying) return null;
    const { cursor, playing } = playback;
    const facility = pointer.hover?.kind === "facility" ? pointer.hover.index : null;
    const dropping = tool === "client" && !playing && facility === null && !pointer.grip;
    const point = dropping ? (pointer.aim ?? pointer.place ?? null) : null;
    const [width, height] = panel.size;
    const lens = this.shading && panel.board.spatial && width && !pointer.moving && panel.lens().worlds()[0];
    const window = lens ? { low: lens.point(0, height), high: lens.point(width, 0) } : null;
    return { type: "ask", about: `${picture.subject}/${cursor}`, cursor, point, facility, window };
  }

  #send() {
    const [ask, server] = [this.#wanted, this.#stage.server];
    const empty = !(ask?.point || ask?.window || ask?.facility != null);
    const key = empty ? "" : JSON.stringify([ask, server?.connection?.()]);
    this.#timer = 0;
    if (key === this.#sent) return;
    this.#sent = key;
    server?.ask?.(ask ?? { type: "ask", about: "", cursor: 0, point: null, facility: null, window: null });
  }

  /** @param {Answer | Shade} message */
  hear(message) {
    if (message.type === "answer") this.#answer = message;
    else this.#shade = message;
    this.#stage.redraw();
  }

  get #current() {
    return this.#answer && this.#answer.ask.about === this.#wanted?.about ? this.#answer : null;
  }

  /** The client that the pointer would drop, where it was last asked about; without an `arrival`, it is refused. */
  get ghost() {
    const point = this.#wanted?.point && this.#current?.ask.point;
    return point ? { ...point, ...this.#current?.ghost } : null;
  }

  /** The facility under the pointer, in words: its gauge, or once it is open, the arrival that opened it. */
  get reading() {
    const [ask, answer, { board, run }] = [this.#wanted, this.#current, this.#stage.grid.panels[0] ?? {}];
    if (ask?.facility == null || !board.facilities[ask.facility]) return null;
    const { facility } = ask;
    const { name } = board.facilities[facility];
    const gauge = answer?.ask.facility === facility ? answer.reading : null;
    const opener = run.openedBy.get(facility);
    if (!(opener < ask.cursor)) return gauge && { ...gauge, facility, name, words: `Facility ${name}: ${gauge.words}` };
    // A filler's gauge goes on filling, but the board draws no ring around an open facility.
    const paid =
      gauge && opener === ask.cursor - 1 && !run.arrivals[opener].backups.includes(facility) ? gauge : NOBODY;
    return { ...paid, facility, name, words: `Why facility ${name} is open: ${run.sentence(opener + 1)}` };
  }

  /** A `stale` one is of the board before the last change. */
  get shade() {
    const { grid, playback, picture } = this.#stage;
    const board = grid.panels[0]?.board;
    if (!this.shading || !picture?.subject || !board?.spatial || !board.facilities.length || playback.hurrying)
      return null;
    if (!this.#shade) return { regions: [], stale: true, whole: false };
    const stale = this.#shade.about !== this.#wanted?.about;
    const here = JSON.stringify(this.#shade.window) === JSON.stringify(this.#wanted?.window);
    return { regions: this.#shade.regions, stale, whole: this.#shade.whole && here && !stale };
  }

  close() {
    clearTimeout(this.#timer);
    this.#wanted = null;
    this.#send();
  }
}
