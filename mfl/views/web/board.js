// @ts-check
// Puts a board in the page. Streamlit calls this again when the theme changes, and the board then takes its colours.

/** @param {{data: {screen: string}, parentElement: HTMLElement}} component */
export default function ({ data, parentElement }) {
  const board = parentElement.querySelector("mfl-board") ?? document.createElement("mfl-board");
  board.setAttribute("screen", data.screen);
  if (!board.parentElement) parentElement.append(board);
}
