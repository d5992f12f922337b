// The browser's end of the line to the server. Streamlit merges fast messages, so each edit has a number and
// stays in the queue until the server has acknowledged it.
import { unpack } from "./pieces.js";
import { Stage } from "../stage.js";

const RESEND_MS = 2500;
const QUIET_MS = 600;
const POLL_MS = { first: 40, most: 400 };

// Shared by all pages of a tab, so that moving between them sends little again.
let held = new Map();

/**
 * Streamlit gathers changes until a timer fires, and reruns only the board if the first is the board's. A button
 * pressed meanwhile would be lost. So the timer that `change` sets is run here and now.
 */
function unbatched(change) {
  const { setTimeout } = window;
  const due = [];
  window.setTimeout = (action, delay, ...rest) =>
    delay === 0 ? void due.push(action) : setTimeout(action, delay, ...rest);
  try {
    change();
  } finally {
    window.setTimeout = setTimeout;
  }
  for (const action of due) action();
}

export class Channel {
  sender = Math.random().toString(36).slice(2);
  queue = [];
  count = 0;
  quietUntil = 0;
  reported = new Set();
  wait = POLL_MS.first;

  constructor(host) {
    this.stage = new Stage(host, this);
  }

  /** The edits that the server has yet to answer. */
  get pending() {
    return this.queue.filter((edit) => edit.type !== "poll");
  }

  send(edit) {
    this.queue.push({ ...edit, number: ++this.count });
    if (edit.type !== "poll") this.wait = POLL_MS.first;
    this.post();
  }

  /** Tells the server where the cursor is, and thereby asks for news of the optimum. */
  poll({ atOnce = false } = {}) {
    clearTimeout(this.postponed);
    const quiet = this.quietUntil - performance.now();
    if (quiet > 0 && !atOnce) {
      this.postponed = setTimeout(() => this.poll(), quiet);
      return;
    }
    // A poll ahead of an edit stays: it gives the cursor at which the edit was made.
    if (this.queue.at(-1)?.type === "poll") this.queue.pop();
    this.send({ type: "poll", ...this.stage.position });
  }

  /** A poll would hold up the answer to one of Streamlit's own controls, or undo a change of page. */
  keepQuiet() {
    this.quietUntil = performance.now() + QUIET_MS;
  }

  /** Resolves once the server has the cursor, and every edit so far. */
  async flush() {
    this.poll({ atOnce: true });
    const number = this.count;
    await new Promise((resolve) => (this.flushing = { number, resolve }));
    this.keepQuiet();
  }

  post() {
    this.reported = new Set(held.keys());
    const message = { sender: this.sender, edits: [...this.queue], held: [...this.reported], sent: Date.now() };
    unbatched(() => this.component.setStateValue("message", message));
    this.later(RESEND_MS, () => this.post());
  }

  later(delay, action) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delay);
  }

  receive(component) {
    if (!this.stage.root.isConnected) return; // the page has changed since this was sent
    this.component = component;
    const { data } = component;
    const done = data.sender === this.sender ? data.done : 0;
    this.queue = this.queue.filter((edit) => edit.number > done);
    if (done >= this.flushing?.number) this.flushing.resolve();
    const { picture, used, whole } = unpack(data, held);
    // The server leaves out what we last said we hold, so that must stay too.
    held = new Map([...held].filter(([key]) => used.has(key) || this.reported.has(key)));
    if (!whole) return this.poll();
    this.stage.show(picture);
    if (this.queue.length) return;
    const solving = picture.waiting || picture.panels.some((panel) => panel.best && !panel.best.finished);
    const bulky = Object.values(data.pieces).join("").length > 300_000;
    if (solving || bulky) {
      this.later(this.wait, () => this.poll());
      this.wait = Math.min(2 * this.wait, POLL_MS.most);
    } else {
      clearTimeout(this.timer);
      this.wait = POLL_MS.first;
    }
  }

  close() {
    clearTimeout(this.timer);
    clearTimeout(this.postponed);
    this.flushing?.resolve();
    this.stage.close();
  }
}
