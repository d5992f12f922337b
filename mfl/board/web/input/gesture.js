// @ts-check
// One drag of an item, or one slide of a cost. The server follows it live, and makes one undo of it.

/** @import { Drag, Target } from "../protocol.js" */

export class Gesture {
  #send;
  /** @type {Drag} */
  #drag;

  /**
   * @param {Target} target
   * @param {(drag: Drag) => void} send
   */
  constructor(target, send) {
    const gesture = Math.random().toString(36).slice(2);
    this.#send = send;
    this.#drag = { type: "drag", gesture, target, phase: "held", x: null, y: null, cost: null };
  }

  /** @param {{x: number, y: number} | {cost: number}} change */
  move(change) {
    this.#drag = { ...this.#drag, ...change };
    this.#send(this.#drag);
  }

  /** @param {"dropped" | "cancelled"} phase */
  end(phase) {
    this.#send({ ...this.#drag, phase });
  }
}
