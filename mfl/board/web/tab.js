// @ts-check
// The browser's end of a tab: one socket that outlives every page, and the board that is on show now.
import "./old_browser.js";
import { GONE } from "./constants.js";
import { download } from "./dom.js";
import { Stage } from "./stage.js";
import { AddressBar } from "./transport/address.js";
import { Line } from "./transport/line.js";
import { recall, remember } from "./transport/memory.js";
import { Reruns } from "./transport/reruns.js";

/** @import { Frame, FromServer, Hello } from "./protocol.js" */

const BROKEN = "No answer from the server. Your clicks are kept, and the board will go on by itself.";

/** A host that has no server puts its own kind of socket here. */
export const host = { open: (/** @type {string} */ url) => new WebSocket(url) };

const sender = Math.random().toString(36).slice(2);
const address = new AddressBar(changed);
const reruns = new Reruns();
/** @type {Line<FromServer>} */
const line = new Line({ hello, hear, broke, open: (url) => host.open(url) });
/** @type {Set<BoardElement>} */
const boards = new Set();
/** @type {Frame | null} */
let frame = null;
let token = "";
let gone = false; // the server knows no tab of that token
/** @type {{token: string, address: string | null} | null} the last tab that answered, from which a new one goes on */
let last = recall();

/**
 * The host has begun a run of the page. A new token means that the server has made the tab anew.
 * @param {string} newest
 * @param {number} run
 * @param {(gone: boolean) => void} rerun
 */
export function pageRan(newest, run, rerun) {
  reruns.ran(run, () => rerun(gone), newest !== token);
  if (newest !== token) {
    [token, gone] = [newest, false];
    line.connect(new URL(`../../board/${token}`, import.meta.url).href.replace(/^http/, "ws"));
  }
  address.write();
  changed();
}

/** @returns {Hello} */
function hello() {
  const made = line.outbox.made;
  return { type: "hello", sender, made, previous: last?.token ?? null, address: last?.address ?? null };
}

/** @param {FromServer} message */
function hear(message) {
  if (message.type === "frame") {
    frame = message;
    for (const board of boards) board.show();
    reruns.judged(message.run, message.stale);
    address.wanted = message.address ?? address.wanted;
    afterDrawing(() => {
      address.write();
      changed();
    });
    last = { token, address: address.wanted };
    changed();
  } else if (message.type === "answer" || message.type === "shade") {
    for (const board of boards) board.stage?.questions.hear(message);
  } else if (message.type === "picture") for (const board of boards) board.stage?.save(message.kind);
  else if (message.type === "file") {
    download(new Blob([Uint8Array.from(atob(message.content), (letter) => letter.charCodeAt(0))]), message.name);
  } else if (message.type === "refused") console.warn(`The server refused a message. ${message.reason}`);
}

/** A change of address keeps the browser busy for longer than a picture does. @param {() => void} act */
function afterDrawing(act) {
  if (document.hidden) act();
  else requestAnimationFrame(() => setTimeout(act));
}

/** @param {number} code */
function broke(code) {
  if (code === GONE) {
    gone = true;
    reruns.judged(reruns.run, true); // the next run makes a new tab
  }
  changed();
}

/** Whether the server has every edit, and the page and the address show what follows from them. */
function settled() {
  const shown = frame?.run === reruns.run && !frame.stale && !frame.waiting && last?.token === token;
  return line.state === "open" && !line.outbox.queue.length && shown && address.current;
}

function changed() {
  Object.assign(document.documentElement.dataset, { pageSettled: settled(), pageRun: reruns.run });
  for (const board of boards) board.stage?.showStatus();
}

/** Where a page has a board. Streamlit adds and removes it as it likes. */
class BoardElement extends HTMLElement {
  static observedAttributes = ["screen"];
  /** @type {Stage | null} */
  stage = null;

  get screen() {
    return this.getAttribute("screen") ?? "";
  }

  connectedCallback() {
    const board = this;
    this.stage = new Stage(this, {
      send(edit) {
        line.send(board.screen, edit);
        changed();
      },
      ask: (question) => line.tell(question),
      connection: () => line.greetings,
      pending: () => line.outbox.queue.filter(({ screen }) => screen === board.screen).map(({ edit }) => edit),
      lag: () => Math.max(line.roundTrip, line.waited),
      settled: () => settled() && frame?.screen === board.screen,
      trouble: () => (line.state === "broken" ? BROKEN : ""),
    });
    boards.add(this);
    this.show();
  }

  attributeChangedCallback() {
    this.stage?.recolour();
  }

  disconnectedCallback() {
    boards.delete(this);
    this.stage?.close();
    this.stage = null;
  }

  show() {
    if (frame?.picture && frame.screen === this.screen) this.stage?.show(frame.picture);
  }
}

customElements.define("mfl-board", BoardElement);
addEventListener("pagehide", () => last && remember({ ...last, shown: location.search }));
addEventListener("popstate", () => reruns.leave());
// Streamlit has taken the click on a link for a change of page if it has kept the browser from following it.
addEventListener("click", ({ target, defaultPrevented }) => {
  if (defaultPrevented && target instanceof Element && target.closest("a[href]")) reruns.leave();
});
