// Sees a change of page through. If a message from the page before reaches the server while the next one is being
// made, Streamlit answers with a blank page, or with the old one. Then ask again.
const IDLE = '.stApp[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]';
const LINKS = 'a[data-testid$="NavLink"]:not([href=""])';
const LOOK_MS = 150;
const LOOKS = { blank: 2, lost: 5 }; // a server that is only slow to start looks idle too
const TRIES = 3;

let wanted = null; // the page that was asked for, until it stands
let blankLooks = 0;

// After Back, the address is no guide: it changes whether the page follows or not.
const shown = () => document.querySelector(`${LINKS}[aria-current]`)?.pathname ?? location.pathname;

function want(path) {
  wanted = { path, looks: 0 };
}

function onClick({ target, isTrusted, defaultPrevented }) {
  const link = target.closest?.(LINKS);
  if (link && isTrusted && defaultPrevented) want(link.pathname);
}

const onHistory = ({ isTrusted }) => isTrusted && want(location.pathname);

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
  else [...document.querySelectorAll(LINKS)].find((link) => link.pathname === wanted.path)?.click();
}

setInterval(look, LOOK_MS);

export default function () {
  document.addEventListener("click", onClick);
  document.addEventListener("pointerdown", onUse, true);
  document.addEventListener("keydown", onUse, true);
  addEventListener("popstate", onHistory);
}
