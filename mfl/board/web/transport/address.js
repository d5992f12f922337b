// Writes the board into the address bar, in place. The page and its board both send it, and may arrive out of order.
export default function ({ data }) {
  if (data.time < window.mflAddressTime) return;
  window.mflAddressTime = data.time;
  if (location.search !== `?${data.query}`) history.replaceState(history.state, "", `?${data.query}`);
}
