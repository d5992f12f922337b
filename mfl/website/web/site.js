// @ts-check
// A page of the static site. It draws what the engine says, and tells the engine what the visitor does.
import { make } from "../../board/web/dom.js";
import acceptCommas from "../../board/web/page/comma.js";
import keepAnswers from "../../board/web/page/progress.js";
import { host, pageRan } from "../../board/web/tab.js";
import { recall } from "../../board/web/transport/memory.js";
import { Engine, unpacked } from "./engine.js";
import { Dialog } from "./parts/dialog.js";
import { loadMarkdown } from "./parts/markdown.js";
import { Region } from "./parts/region.js";
import { settings } from "./settings.js";
import { keepForReload, keptDraft, keptForReload, NOTHING } from "./storage.js";

/** @import { Drawing, FromPage, Keep } from "./messages.js" */
/** @import { Stage } from "../../board/web/stage.js" */

const LOADING = "Loading the engine: 12 MB, the first time.";
const RESTARTING = "Starting the engine again…";
const BUSY = "Working…";
const FAILED =
  "The engine could not run. Check the connection, and reload. It needs Safari or iOS 16.4, Chrome 112, " +
  "Firefox 121, or later, with WebAssembly allowed.";
const BROKE = "The engine has stopped, perhaps for lack of memory. Reload: the address holds your board.";
const BUSY_AFTER_MS = 600;
const TOLD_MS = 10_000;
const UNDRAWN = 0; // a run that no frame has, so that nothing counts as settled

const find = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
const [status, links] = [find("#status"), [...find("nav").querySelectorAll("a")]];
const embedded = settings.page === "embed";
const memory = embedded ? null : recall();
const context = { screen: "", use };
const [sidebar, body] = ["aside", "main"].map((name) => new Region(find(`${name} > .stack`), context));
const dialog = new Dialog(context, () => tell({ type: "dismiss", number: ++sent }));

let page = settings.page;
let kept = memory ? keptForReload() : NOTHING;
/** @type {Engine} */
let engine;
let engines = 0;
let sent = 0;
let busyTimer = 0;

/** @param {string} query @param {boolean} stopped @param {string} [firstFrame] */
function start(query, stopped, firstFrame) {
  engine = new Engine({ hear, answered: showLife, hung, failed });
  engines++;
  host.open = () => engine.socket(firstFrame);
  /** @type {unknown} */
  let answers = {};
  keepAnswers({ data: { answers: {}, forget: false }, setTriggerValue: (_, all) => (answers = all) });
  const root = links[0].href;
  tell({ type: "start", number: ++sent, page, query, root, answers, draft: keptDraft(), kept, stopped });
  say(stopped ? RESTARTING : LOADING);
}

/** @param {FromPage} message */
function tell(message) {
  engine.tell(message);
  pageRan(String(engines), UNDRAWN, () => {});
  if (engine.live) busyTimer ||= setTimeout(() => say(BUSY), BUSY_AFTER_MS);
}

/** @param {string} key @param {unknown} value */
function use(key, value) {
  tell({ type: "use", number: ++sent, key, value });
}

/** @param {Drawing | Keep} message */
function hear(message) {
  if (message.type === "keep") {
    kept = message;
    return keepForReload(kept);
  }
  for (const text of message.told) toast(text, TOLD_MS);
  if (message.warning) toast(message.warning);
  keepAnswers({ data: message, setTriggerValue: () => {} });
  if (message.done < sent) return; // it would undo, for a moment, what the visitor has done since
  clearTimeout(busyTimer);
  busyTimer = 0;
  say("");
  draw(message);
  pageRan(String(engines), message.run, () => {});
}

/** @param {Drawing} drawing */
function draw(drawing) {
  if (drawing.page !== page) enter(drawing.page, true);
  context.screen = drawing.screen;
  sidebar.draw(drawing.sidebar);
  body.draw(drawing.body);
  dialog.draw(drawing.dialog);
  showLife();
}

function showLife() {
  for (const board of document.querySelectorAll(".mfl")) board.setAttribute("data-live", String(engine.live));
}

/** The student's code may be the cause, so it is not run again unasked. */
function endEngine() {
  engine.end();
  kept = { ...kept, code: null };
  if (!embedded) keepForReload(kept);
}

function hung() {
  endEngine();
  start(location.search, true);
  engine.load();
  showLife();
}

/** @param {string} reason */
function failed(reason) {
  console.error(reason);
  clearTimeout(busyTimer);
  say(engine.live ? BROKE : FAILED, "error");
  endEngine();
  showLife();
}

/** @param {string} text */
function say(text, look = "busy") {
  Object.assign(status, { textContent: text, className: look });
}

/** @param {string} text @param {number} [lasting] ms */
function toast(text, lasting) {
  const close = make("button", { type: "button", "aria-label": "Close", onclick: () => note.remove() }, "×");
  const note = make("p", { role: "alert", class: "toast" }, make("span", {}, text), close);
  status.before(note);
  if (lasting) setTimeout(() => note.remove(), lasting);
}

/** @param {string} name @param {boolean} isNew whether it gets an entry in the browser's history */
function enter(name, isNew) {
  page = document.documentElement.dataset.page = name;
  for (const link of links) {
    link.setAttribute("aria-current", link.dataset.page === name ? "page" : "false");
    if (link.dataset.page !== name) continue;
    document.title = link.text;
    if (isNew) history.pushState(null, "", link.href + location.search);
  }
  for (const region of ["aside", "main"]) find(region).scrollTop = 0;
}

/** @param {HTMLAnchorElement} link @param {boolean} isNew */
function visit({ dataset: { page: name = "" } }, isNew) {
  if (name === page) return;
  enter(name, isNew);
  tell({ type: "visit", number: ++sent, page: name });
}

for (const link of links) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (event.detail) link.blur(); // or Space would not play
    if (engine.live) visit(link, true);
    else location.assign(link.href + location.search); // that page has a first picture of its own
  });
}
addEventListener("popstate", () => {
  const here = location.pathname.replace(/index\.html$/, "");
  for (const link of links) if (link.pathname === here) visit(link, false);
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const board of document.querySelectorAll("mfl-board")) {
    /** @type {Element & {stage?: Stage}} */ (board).stage?.recolour();
  }
});

async function main() {
  acceptCommas();
  enter(page, false);
  const query = memory?.address ?? location.search;
  const [given, usual] = [query, settings.first.query].map((text) => new URLSearchParams(text));
  const isOther = (given.has("s") || given.has("kept")) && String(given) !== String(usual);
  if (!embedded) keepForReload(kept);
  await Promise.all([loadMarkdown(), document.fonts.load('1em "Source Sans"')]); // the board measures its words
  // The first picture is of the usual board, and must not pass for another that a link holds.
  start(query, false, isOther ? undefined : settings.first.board);
  if (!isOther) draw(/** @type {Drawing} */ (unpacked(settings.first.page)));
  if (document.hidden) engine.load();
  else requestAnimationFrame(() => setTimeout(() => engine.load()));
}

main().catch((error) => {
  console.error(error);
  say(FAILED, "error");
});
