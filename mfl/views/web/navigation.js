// Sees a change of page through. It waits until the server has heard the board out. If a message from the page before
// still comes while the next one is being made, Streamlit answers with a blank page, or the old one. Then ask again.
const IDLE = '.stApp[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]';
const LINKS = 'a[data-testid$="NavLink"]:not([href=""])';
const LOOK_MS = 150;
const LOOKS = { blank: 2, lost: 5 }; // a server that is only slow to start looks idle too
const TRIES = 3;
const HOLD_MS = 5000;

let wanted = null; // the page that was asked for, until it stands
let held = null; // the latest click on a link, while it waits for the board
let blankLooks = 0;

// After Back, the address is no guide: it changes whether the page follows or not.
const shown = () => document.querySelector(`${LINKS}[aria-current]`)?.pathname ?? location.pathname;

function want(path) {
  wanted = { path, looks: 0 };
}

const follow = (path) => [...document.querySelectorAll(LINKS)].find((link) => link.pathname === path)?.click();

async function hold(click) {
  const link = click.target.closest?.(LINKS);
  if (!link || !click.isTrusted || click.ctrlKey || click.metaKey || click.shiftKey) return;
  held = click;
  const awaited = [];
  document.dispatchEvent(new CustomEvent("mfl-leaving", { detail: awaited }));
  if (!awaited.length) return;
  click.preventDefault();
  click.stopImmediatePropagation();
  await Promise.race([Promise.all(awaited), new Promise((resolve) => setTimeout(resolve, HOLD_MS))]);
  if (held !== click) return;
  want(link.pathname);
  follow(link.pathname);
}

function onClick({ target, isTrusted, defaultPrevented }) {
  const link = target.closest?.(LINKS);
  if (link && isTrusted && defaultPrevented) want(link.pathname);
}

function onHistory({ isTrusted }) {
  if (!isTrusted) return;
  held = null;
  want(location.pathname);
}

// Once the page is in use, its own buttons may lead elsewhere.
function onUse() {
  if (wanted?.path === shown()) wanted = null;
}

function look() {
  const idle = document.querySelector(IDLE);
  blankLooks = idle && !document.querySelector(".stMain .stElementContainer") ? blankLooks + 1 : 0;
  if (blankLooks === LOOKS.blank) dispatchEvent(new PopStateEvent("popstate")); // as the Back button does
  // These looks need not be in a row: a board that waits for its optimum is never idle for long.
  if (!idle || !wanted || ++wanted.looks % LOOKS.lost) return;
  if (wanted.path === shown() || wanted.looks > TRIES * LOOKS.lost) wanted = null;
  else follow(wanted.path);
}

setInterval(look, LOOK_MS);

export default function () {
  document.addEventListener("click", hold, true);
  document.addEventListener("click", onClick);
  document.addEventListener("pointerdown", onUse, true);
  document.addEventListener("keydown", onUse, true);
  addEventListener("popstate", onHistory);
}
