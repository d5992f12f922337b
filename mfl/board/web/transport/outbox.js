// @ts-check
// The edits that the server has yet to acknowledge, numbered in the order in which they were made.

/** @import { Edit, Numbered } from "../protocol.js" */

/** Of edits with the same name, only the newest counts. @param {Edit} edit */
const series = (edit) => (edit.type === "drag" ? edit.gesture : edit.type === "seek" ? "seek" : null);

/** More of its series may follow, so it waits its turn. @param {Edit} edit */
const fleeting = (edit) => series(edit) !== null && !(edit.type === "drag" && edit.phase !== "held");

export class Outbox {
  /** @type {Numbered[]} */
  queue = [];
  made = 0;
  #sent = 0; // on this connection
  #everSent = 0;

  /**
   * @param {string} screen
   * @param {Edit} edit
   */
  add(screen, edit) {
    const last = this.queue.at(-1);
    // One that has been sent may have been applied under its number, so it must stay as it is.
    const open = last && last.number > this.#everSent && last.screen === screen && fleeting(last.edit);
    if (open && series(last.edit) === series(edit)) last.edit = edit;
    else this.queue.push({ type: "edit", number: ++this.made, screen, edit });
  }

  /** What to send now. */
  due() {
    const unsent = this.queue.filter(({ number }) => number > this.#sent);
    const last = unsent.at(-1);
    if (last && fleeting(last.edit) && this.queue.length > 1) unsent.pop();
    this.#sent = unsent.at(-1)?.number ?? this.#sent;
    this.#everSent = Math.max(this.#everSent, this.#sent);
    return unsent;
  }

  /** Says whether that answers any edit. @param {number} done */
  acknowledge(done) {
    const before = this.queue.length;
    this.queue = this.queue.filter(({ number }) => number > done);
    return this.queue.length < before;
  }

  /** For a new connection, which has been sent nothing. */
  rewind() {
    this.#sent = 0;
  }
}
