// Writes the board into the address bar, in place.
export default function ({ data }) {
  history.replaceState(history.state, "", `${location.pathname}?${data.query}`);
}
