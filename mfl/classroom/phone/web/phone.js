// @ts-check
// The students' page: a name, and then whatever the room is doing, on the board's own line and stage.
import { make, write } from "../../../board/web/dom.js";
import { Stage } from "../../../board/web/stage.js";
import { Line } from "../../../board/web/transport/line.js";

/** @import { Edit } from "../../../board/web/protocol.js" */
/** @import { Button, Knock, Task, ToPhone, Update } from "./protocol.js" */

const BROKEN = "No connection. Your taps are kept, and this page will go on by itself.";

const part = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const random = () => Array.from(crypto.getRandomValues(new Uint32Array(5)), (n) => n.toString(36).padStart(7, "0"));

const code = location.pathname.split("/").at(-1)?.toLowerCase() ?? "";
const sender = random()[0];
const known = stored();
const token = known ?? random().join("");
/** @type {string | null} given only until the room has answered, so that a removed student stays out */
let name = null;
/** @type {Update | null} */
let update = null;
let refusal = "";

/** @type {Line<ToPhone>} */
const line = new Line({ hello, hear, broke: showStatus });
const stage = new Stage(part("board"), {
  send,
  pending: () => line.outbox.queue.map(({ edit }) => edit),
  lag: () => line.waited,
  settled,
  trouble: () => "",
});

/** The token is all that a phone keeps. @param {string} [newToken] */
function stored(newToken) {
  try {
    if (newToken) localStorage.setItem("mfl-class", `${code} ${newToken}`);
    const [room, kept] = (localStorage.getItem("mfl-class") ?? "").split(" ");
    return room === code ? kept : null;
  } catch {
    return null; // where storage is forbidden, a reload joins afresh
  }
}

function connect() {
  line.connect(new URL("socket", import.meta.url).href.replace(/^http/, "ws"));
}

/** @returns {Knock} */
function hello() {
  return { type: "knock", code, key: location.hash.slice(1), token, name, sender };
}

/** @param {Edit} edit */
function send(edit) {
  if (update) line.send(update.turn, edit);
  showStatus();
}

function settled() {
  return line.state === "open" && !line.outbox.queue.length;
}

/** @param {ToPhone} message */
function hear(message) {
  if (message.type === "refused") return console.warn(`The server refused a message. ${message.reason}`);
  if (message.type === "update") {
    if (!update) stored(token);
    [update, name, refusal] = [message, null, ""];
  } else {
    line.close();
    line.outbox.acknowledge(line.outbox.made);
    [update, refusal] = [null, message.reason];
  }
  const entering = Boolean(update) && !part("door").hidden;
  part("door").hidden = Boolean(update);
  part("task").hidden = !update;
  write(part("title"), update?.task.title ?? "Join the class");
  write(part("you"), update?.you ?? "");
  if (update) showTask(update.task);
  if (entering) Object.assign(part("words"), { tabIndex: -1 }).focus();
  showStatus();
}

function showStatus() {
  write(part("notice"), refusal || (line.state === "broken" ? BROKEN : (update?.notice ?? "")));
  document.documentElement.dataset.pageSettled = String(Boolean(refusal) || settled());
  stage.showStatus();
}

/** @param {Task} task */
function showTask({ setup, words, picture, prompt, buttons, confirm, ready, table }) {
  write(part("setup"), setup);
  write(part("words"), words);
  write(part("prompt"), prompt);
  part("board").hidden = !picture;
  if (picture) stage.show(picture);
  showButtons(buttons);
  write(part("confirm"), confirm);
  Object.assign(part("confirm"), { hidden: !confirm, ariaDisabled: ready ? null : "true" });
  const row = (/** @type {string[]} */ cells, /** @type {number} */ n) =>
    make("tr", {}, ...cells.map((cell) => make(n ? "td" : "th", {}, cell)));
  part("table").replaceChildren(...table.map(row));
}

/** The elements are kept, and never quite disabled, so that a screen reader keeps its place. @param {Button[]} buttons */
function showButtons(buttons) {
  const host = part("buttons");
  if (host.children.length !== buttons.length) {
    host.replaceChildren(...buttons.map(() => make("button", { type: "button" }, make("span"), " ", make("small"))));
  }
  buttons.forEach(({ index, label, note, pressed, disabled }, n) => {
    const element = /** @type {HTMLElement} */ (host.children[n]);
    write(element.children[0], label);
    write(element.children[1], note);
    element.ariaPressed = pressed === null ? null : String(pressed);
    element.ariaDisabled = disabled ? "true" : null;
    element.onclick = () => disabled || send({ type: "pick", index });
  });
}

part("door").addEventListener("submit", (event) => {
  event.preventDefault();
  [name, refusal] = [/** @type {HTMLInputElement} */ (part("name")).value, ""];
  connect();
  showStatus();
});
// A pick that is still on its way may be the one that makes it ready.
part("confirm").addEventListener("click", () => {
  if (update?.task.ready || line.outbox.queue.at(-1)?.edit.type === "pick") send({ type: "press", action: "connect" });
});
// After a sleep the socket may be dead without knowing it.
document.addEventListener("visibilitychange", () => update && !document.hidden && connect());
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => stage.recolour());

if (known) connect();
else part("door").hidden = false;
