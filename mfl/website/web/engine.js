// @ts-check
// The page's end of the worker. To the board it looks like a server, with a socket.
import { Unpacker } from "../../board/web/transport/pieces.js";
import { libraries, settings } from "./settings.js";

/** @import { Drawing, FromPage, Keep, ToPage } from "./messages.js" */

/**
 * @typedef {object} Listener
 * @property {(message: Drawing | Keep) => void} hear
 * @property {() => void} answered the board has been sent something
 * @property {() => void} hung
 * @property {(reason: string) => void} failed
 */

const GRACE_S = 4; // for an algorithm, beyond the time after which the engine itself should have stopped it
const SIGN_OF_LIFE_MS = 1000;
const WORKING = JSON.stringify({ message: { type: "working" }, pieces: {}, drop: [] });

/** @param {string} text */
export const unpacked = (text) => /** @type {ToPage} */ (new Unpacker().unpack(text));

export class Engine {
  /** Whether it has answered the board. */
  live = false;
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /** @type {Socket | null} */
  #socket = null;
  #watchdog = 0;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#worker.onmessage = ({ data: [channel, text] }) => this.#hear(channel, text);
    this.#worker.onerror = ({ message }) => listener.failed(message ?? "");
    this.#worker.postMessage(["new", ""]);
  }

  /** Messages may be sent before this, and wait. */
  load() {
    this.#worker.postMessage({ libraries, late: settings.late });
  }

  /** @param {FromPage} message */
  tell(message) {
    this.#worker.postMessage(["page", JSON.stringify(message)]);
  }

  /** @param {string} [first] a frame to give the board at once */
  socket(first) {
    this.#socket = new Socket((channel, text) => this.#worker.postMessage([channel, text]), first);
    return /** @type {WebSocket} */ (/** @type {unknown} */ (this.#socket));
  }

  end() {
    clearTimeout(this.#watchdog);
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.live = false;
  }

  /** @param {string} channel @param {string} text */
  #hear(channel, text) {
    if (channel === "failed") return this.#listener.failed(text);
    if (channel === "board") {
      this.live = true;
      this.#socket?.onmessage?.({ data: text });
      return this.#listener.answered();
    }
    const message = unpacked(text);
    if (message.type !== "running") return this.#listener.hear(message);
    clearTimeout(this.#watchdog);
    if (message.seconds) this.#watchdog = setTimeout(this.#listener.hung, 1000 * (message.seconds + GRACE_S));
  }
}

/** As much of a WebSocket as a `Line` uses. It cannot break, so it keeps the line patient while the engine is busy. */
class Socket {
  /** @type {(() => void) | null} */
  onopen = null;
  /** @type {((event: {data: string}) => void) | null} */
  onmessage = null;
  #greeted = false;
  #timer = setInterval(() => this.onmessage?.({ data: WORKING }), SIGN_OF_LIFE_MS);
  #post;

  /** @param {(channel: string, text: string) => void} post @param {string} [first] */
  constructor(post, first) {
    this.#post = post;
    queueMicrotask(() => {
      this.onopen?.();
      if (first) this.onmessage?.({ data: first });
    });
  }

  /** @param {string} text */
  send(text) {
    this.#post(this.#greeted ? "board" : "hello", text);
    this.#greeted = true;
  }

  close() {
    clearInterval(this.#timer);
  }
}
