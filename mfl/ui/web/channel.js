// The browser's end of the line to the server. Streamlit merges fast messages, so each edit has a number and
// stays in the queue until the server has acknowledged it.
import { unpack } from "./pieces.js";
import { Stage } from "./stage.js";

const RESEND_MS = 2500;
const POLL_MS = { first: 40, most: 400 };

// Shared by all pages of a tab, so that moving between them sends little again.
let held = new Map();

export class Channel {
  sender = Math.random().toString(36).slice(2);
  queue = [];
  count = 0;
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
  poll() {
    // Streamlit would merge this with a press of one of its own controls, and then rerun only the board.
    const quiet = this.stage.busyUntil - performance.now();
    if (quiet > 0) return this.later(quiet, () => this.poll());
    this.queue = this.queue.filter((edit) => edit.type !== "poll");
    this.send({ type: "poll", ...this.stage.position });
  }

  post() {
    this.reported = new Set(held.keys());
    this.component.setStateValue("message", {
      sender: this.sender,
      edits: [...this.queue],
      held: [...this.reported],
      sent: Date.now(),
    });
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
    if (data.sender === this.sender) this.queue = this.queue.filter((edit) => edit.number > data.done);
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
    this.stage.close();
  }
}
