// Writes the board into the address bar, in place. The page and its board both send it, and may arrive out of order.
export default function ({ data }) {
  if (data.time < window.mflAddressTime) return;
  window.mflAddressTime = data.time;
  if (location.search !== `?${data.query}`) history.replaceState(history.state, "", `?${data.query}`);
}

// If a board's message reaches the server while the next page is being made, Streamlit answers it with a blank page.
// Then ask again for the page in the address, as the Back button does.
const IDLE = '.stApp[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]';
let blankLooks = 0;
setInterval(() => {
  const blank = document.querySelector(IDLE) && !document.querySelector(".stMain .stElementContainer");
  blankLooks = blank ? blankLooks + 1 : 0;
  if (blankLooks === 2) dispatchEvent(new PopStateEvent("popstate"));
}, 150);
