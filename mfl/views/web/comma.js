// Where decimals take a point, a number field swallows a comma, and 0,35 becomes 35. So a comma is typed as a point,
// until three digits after it show that it marks thousands.
const THOUSANDS = /^-?[1-9]\d*\.\d{3}$/;
let withComma; // the field whose point was typed as a comma

const type = (text) => document.execCommand("insertText", false, text); // unlike `value`, React hears of this

function beforeInput(event) {
  if (event.target.type !== "number") return;
  if (event.data?.includes(",")) {
    event.preventDefault();
    const pasted = /\d,\d{3}[,.]/.test(event.data); // with thousands for certain
    type(event.data.replaceAll(",", pasted ? "" : "."));
    withComma = pasted ? null : event.target;
    afterInput(event);
  } else if (event.data?.includes(".")) withComma = null;
}

function afterInput({ target }) {
  if (target !== withComma || !THOUSANDS.test(target.value)) return;
  withComma = null;
  target.select();
  type(target.value.replace(".", ""));
}

export default function () {
  if ((0.5).toLocaleString().includes(",")) return;
  document.addEventListener("beforeinput", beforeInput);
  document.addEventListener("input", afterInput);
}
