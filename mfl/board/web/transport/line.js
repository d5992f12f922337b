// @ts-check
// A WebSocket that mends itself. Edits wait in the outbox until they are acknowledged, and a break loses none.
import { Outbox } from "./outbox.js";
import { Unpacker } from "./pieces.js";

/** @import { Edit } from "../protocol.js" */

const RETRY_MS = { first: 100, most: 2000 };
const PATIENCE_MS = 5000; // a line that dies in silence shows only by giving no answer

/**
 * @template {object} Message one with a number `done` acknowledges the edits up to that
 * @typedef {object} Ends
 * @property {() => object} hello the first message of each connection
 * @property {(message: Message) => void} hear
 * @property {(code: number) => void} broke
 * @property {(url: string) => WebSocket} [open]
 */

/** @template {object} Message */
export class Line {
  outbox = new Outbox();
  /** @type {"connecting" | "open" | "broken"} A broken line stays so until the server has answered again. */
  state = "connecting";
  /** How long the last answer took, in ms. */
  roundTrip = 0;
  /** How many connections have been answered. */
  greetings = 0;
  /** @type {WebSocket | null} */
  #socket = null;
  #url = "";
  #greeted = false;
  #retry = RETRY_MS.first;
  #patience = PATIENCE_MS;
  /** @type {number | null} */
  #waitingSince = null;
  #timer = 0;
  #ends;

  /** @param {Ends<Message>} ends */
  constructor(ends) {
    this.#ends = ends;
  }

  /** How long an answer has been due, in ms. */
  get waited() {
    return this.#waitingSince === null ? 0 : performance.now() - this.#waitingSince;
  }

  /** @param {string} url */
  connect(url = this.#url) {
    this.close();
    this.#url = url;
    const [socket, unpacker] = [this.#ends.open?.(url) ?? new WebSocket(url), new Unpacker()];
    this.#socket = socket;
    socket.onopen = () => socket.send(JSON.stringify(this.#ends.hello()));
    socket.onmessage = ({ data }) => this.#hear(/** @type {Message} */ (unpacker.unpack(data)));
    socket.onclose = ({ code }) => this.#break(code);
    this.#expectAnswer();
  }

  /** Ends the line until the next `connect`. */
  close() {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.#socket = this.#waitingSince = null;
    this.#greeted = false;
    this.outbox.rewind();
  }

  /**
   * @param {string} screen
   * @param {Edit} edit
   */
  send(screen, edit) {
    this.outbox.add(screen, edit);
    this.#flush();
  }

  /** Sends what needs no receipt. A break loses it. @param {object} message */
  tell(message) {
    if (this.#greeted) this.#socket?.send(JSON.stringify(message));
  }

  /** Nothing is sent before the server has said how far it got, or a long queue would be sent again and again. */
  #flush() {
    if (!this.#greeted) return;
    for (const message of this.outbox.due()) this.#socket?.send(JSON.stringify(message));
    if (this.outbox.queue.length && this.#waitingSince === null) this.#expectAnswer();
  }

  #expectAnswer() {
    this.#waitingSince = performance.now();
    this.#bePatient();
  }

  #bePatient() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#patience *= 2; // the server may only be slow
      this.#break(0);
    }, this.#patience);
  }

  /** @param {Message} message */
  #hear(message) {
    if ("done" in message && typeof message.done === "number") {
      const answers = this.outbox.acknowledge(message.done);
      if (answers) this.roundTrip = this.waited;
      if (answers || !this.#greeted) {
        this.#waitingSince = null;
        if (!this.outbox.queue.length) this.#patience = PATIENCE_MS;
        clearTimeout(this.#timer);
      }
      if (!this.#greeted) this.greetings++;
      this.#greeted = true;
      this.#retry = RETRY_MS.first;
      this.state = "open";
      this.#flush();
    } else if ("type" in message && message.type === "working" && this.#waitingSince !== null) this.#bePatient();
    this.#ends.hear(message);
  }

  /** @param {number} code */
  #break(code) {
    this.close();
    this.state = "broken";
    this.#timer = setTimeout(() => this.connect(), this.#retry);
    this.#retry = Math.min(2 * this.#retry, RETRY_MS.most);
    this.#ends.broke(code);
  }
}
